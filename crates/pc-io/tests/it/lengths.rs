use pc_crs::Unit;
use pc_io::Length;

#[test]
fn lengths_are_read_as_people_write_them() {
    for (text, value, unit) in [
        ("720 mm", 720.0, "mm"),
        ("412,5MM", 412.5, "mm"),
        ("1e3mm", 1000.0, "mm"),
        ("2 Metres", 2.0, "m"),
        ("3 us-ft", 3.0, "us-ft"),
        ("6 in.", 6.0, "in"),
        ("~ 600 mm", 600.0, "mm"),
        ("23 1/2", 23.5, ""),
        ("23-1/2", 23.5, ""),
        ("3/4", 0.75, ""),
        ("¾", 0.75, ""),
        ("23½\"", 23.5, "in"),
        ("23 ⅝″", 23.625, "in"),
        ("8'", 8.0, "ft"),
        ("1' 11-5/8\"", 23.625, "in"),
        ("5'-6\"", 66.0, "in"),
        ("5 ft 6 in", 66.0, "in"),
        ("5'6", 66.0, "in"),
        ("1'250", 1250.0, ""),
    ] {
        let length: Length = text.parse().expect(text);
        assert_eq!((length.value, length.unit.map_or("", Unit::name)), (value, unit), "{text}");
    }
    for text in [
        "mm", "3 kg", "3 ms x", "1/0", "01/02", "1/2/2024", "2 3/2", "-1/2", "5' 13\"", "5' 6 mm", "3 4",
        "1,250",
    ] {
        assert!(text.parse::<Length>().is_err(), "{text}");
    }
}
