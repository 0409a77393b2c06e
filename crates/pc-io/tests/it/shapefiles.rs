use pc_testkit::convex::rectangle;
use pc_testkit::files::{self, Geometry, Members};
use pc_testkit::transform::{moved, reversed};

use crate::*;

const COLUMNS: [(&str, u8, u8, u8); 5] = [
    ("name", b'C', 6, 0),
    ("id", b'N', 20, 0),
    ("area", b'N', 8, 2),
    ("sold", b'D', 8, 0),
    ("built", b'L', 1, 0),
];

/// A yard with a pond that is listed first, a deleted lot, a feature with no geometry, and a triangle.
fn lots(stem: &str, others: &[(&str, &str)]) -> Members {
    let pond = moved(&rectangle(1.0, 1.0), [2.0, 2.0]);
    let shapes = [
        Geometry::Rings(vec![pond, reversed(&rectangle(9.0, 6.0))]),
        Geometry::Rings(vec![rectangle(5.0, 5.0)]),
        Geometry::Null,
        Geometry::Rings(vec![vec![[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]]]),
    ];
    let rows = [
        "pr\u{e9}|12345678901234567890|53.00|20260102|T",
        "*gone||||",
        "none|2|********|00000000|?",
        "end|3|6||F",
    ];
    let mut members = files::shapefile(stem, &shapes);
    members.push((format!("{stem}.dbf"), files::dbase(&COLUMNS, &rows, 0x57)));
    members.extend(others.iter().map(|&(extension, text)| (format!("{stem}.{extension}"), text.into())));
    members
}

fn properties(record: &Record) -> String {
    serde_json::to_string(&record.properties.iter().map(|own| &own.value).collect::<Vec<_>>()).unwrap()
}

#[test]
fn shapes_keep_their_rows_past_a_deleted_one() {
    let records = read("a.zip", files::zipped(&lots("in/a", &[])));
    let outlines: Vec<_> = records.iter().map(sketch).collect();
    assert_eq!(outlines, ["0 6,9 6,9 0,0 0/2 2,3 2,3 3,2 3", "not-a-polygon", TRIANGLE]);
    assert_eq!(
        records.iter().map(properties).collect::<Vec<_>>(),
        [
            r#"["pré",12345678901234567890,53.0,"2026-01-02",true]"#,
            r#"["none",2,null,null,null]"#,
            r#"["end",3,6,null,false]"#
        ]
    );
}

#[test]
fn loose_files_are_found_in_any_letter_case() {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in lots("a", &[("prj", "EPSG:2154")]) {
        let name = if name.ends_with("shp") { name } else { name.to_uppercase() };
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let records =
        crate::records(&Input::open(folder.path().join("a.shp"), &with_id("name")).unwrap()).unwrap();
    assert_eq!(ids(&records), ["pré", "none", "end"]);
    assert_eq!(records[0].crs.as_ref().unwrap().name(), "EPSG:2154");
}

#[test]
fn a_code_page_is_followed_or_refused() {
    let name = |page| read_with("a.zip", files::zipped(&lots("a", &[("cpg", page)])), &with_id("name"));
    assert_eq!(ids(&name("ANSI 1251").unwrap())[0], "prй");
    assert!(name("437").unwrap_err().to_string().contains("code page `437`"));
}

#[test]
fn a_zip_of_several_gives_the_one_with_polygons_or_the_one_named() {
    let streets = [Geometry::Lines(vec![vec![[0.0, 0.0], [9.0, 0.0]]])];
    let others =
        [files::shapefile("streets", &streets), files::shapefile("trees", &[Geometry::Point([1.0, 2.0])])];
    let archive = files::zipped(&[others.concat(), lots("lots", &[])].concat());
    assert_eq!(read("a.zip", &archive).len(), 3);
    assert!(
        read("a.zip#Streets", &archive)[0].geometry.polygons().err().unwrap().to_string().contains("a line")
    );
    assert!(
        read("a.zip#trees.shp", &archive)[0]
            .geometry
            .polygons()
            .err()
            .unwrap()
            .to_string()
            .contains("a point")
    );
    assert!(refusal("a.zip#roads", &archive).contains("`streets`, `trees`, `lots`"));
}

#[test]
fn files_that_disagree_or_are_missing_are_named() {
    let changed = |change: fn(&mut Members)| {
        let mut members = lots("a", &[]);
        change(&mut members);
        refusal("a.zip", files::zipped(&members))
    };
    assert!(changed(|members| drop(members.remove(1))).contains("`a.shx` is missing"));
    assert!(changed(|members| members[0].1.truncate(200)).contains("its .shp has 200 of"));
    assert!(
        changed(|members| members[2].1 = files::dbase(&COLUMNS, &["a||||"], 0))
            .contains("1 rows for 4 shapes")
    );
}
