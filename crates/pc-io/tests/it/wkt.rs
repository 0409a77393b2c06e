use crate::*;

#[test]
fn dialects_give_the_same_triangle() {
    for text in [
        "polygon((0 0,4 0,0 3))",
        "Polygon Z ((0 0 1, 4 0 1, 0 3 1, 0 0 1))",
        "POLYGONZM((0 0 1 2, 4 0 1 2, 0 3 1 2, 0 0 1 2))",
        "POLYGON ((0 0 NaN, 4 0 NaN, 0 3 NaN))",
        "# a comment\r\nsrid=2154; POLYGON\r\n(\r\n\t( +0.0 0e0 ,\r\n4. 0,\u{a0}0 .3e1 )\r\n);\r\n",
        "MULTIPOLYGON (EMPTY, ((0 0, 4 0, 0 3, 0 0), EMPTY))",
        "GEOMETRYCOLLECTION (POINT (1 2), GEOMETRYCOLLECTION (LINESTRING EMPTY, TRIANGLE ((0 0, 4 0, 0 3))))",
        "GEOMETRYCOLLECTION (\nCOMPOUNDCURVE (CIRCULARSTRING (0 0, 1 1, 2 0)),\nPOLYGON ((0 0, 4 0, 0 3))\n)",
    ] {
        assert_eq!(sketches("a.WKT", text), [TRIANGLE], "{text}");
        assert_eq!(sketches("a", text), [TRIANGLE], "{text}");
    }
}

#[test]
fn geometries_may_be_separated_in_several_ways() {
    for separator in ["\n", "\r", "\r\n\r\n", " ", ";\n", ",\n", ", ", " # one\n"] {
        assert_eq!(sketches("a.txt", [WKT; 3].join(separator)), [TRIANGLE; 3], "{separator:?}");
    }
}

#[test]
fn a_bad_geometry_keeps_its_place_and_hides_no_other() {
    let nested = format!("{}POINT (0 0){}", "GEOMETRYCOLLECTION (".repeat(100_000), ")".repeat(100_000));
    for (bad, code) in [
        ("POLYGON EMPTY", "degenerate"),
        ("POLYGON (EMPTY, (0 0, 4 0, 0 3))", "degenerate"),
        ("LINESTRING (0 0, 1 1)", "not-a-polygon"),
        ("LINESTRING (0 0, 1 1", "malformed"),
        ("GEOMETRYCOLLECTION (POLYGON ((0 0, 1 0, 0 1)), TIN (((0 0, 9 0, 0 9))))", "not-a-polygon"),
        ("POLYGON ((0 0, 4 inf, 0 3))", "bad-coordinate"),
        ("POLYGON ((0 0, 4 0 4 4, 0 4))", "malformed"),
        ("POLYGON ((0 0, 4,5 0, 0 3))", "malformed"),
        ("POLYGON ((0 0, 4-1, 0 3))", "malformed"),
        ("POLYGON ((0 0, 4 0,", "malformed"),
        ("POLYGON ((0 0, 4 x,\n  0 3,\n  0 0)\n)", "malformed"),
        ("POLYGON ((0 0, 9 0, 0 9)), (1 1, 2 1, 1 2))", "malformed"),
        ("POLYGON ((0 0, 9 0, 0 9)),\n(1 1, 2 1, 1 2))", "malformed"),
        ("POLYGON ((0 0, 9 0, 0 9)) and so on", "malformed"),
        ("POLYGON ((0 0, 9 0, 0 9)))", "malformed"),
        ("and so on", "malformed"),
        ("0103000020E6100000", "malformed"),
        (&nested, "too-large"),
    ] {
        let text = format!("{WKT}\n{bad}\n{bad}\n{WKT}\n");
        assert_eq!(sketches("a.wkt", text), [TRIANGLE, code, code, TRIANGLE], "{bad:.99}");
    }
}

#[test]
fn a_fault_says_where_it_is() {
    let records = read("a.wkt", format!("{WKT}\r\n\r\nPOLYGON ((0 0,\r\n  4 O, 0 3))"));
    assert_eq!(message(&records[1]), "it at line 3: expected a second number, found `O` (line 4, column 5)");
}

#[test]
fn a_geometry_cut_after_its_keyword_is_cut_short() {
    for length in "POLYGON".len()..WKT.len() {
        let refusal = refusal("a.wkt", format!("{WKT}\n{}", &WKT[..length]));
        assert!(refusal.contains("cut short"), "{}: {refusal}", &WKT[..length]);
    }
}
