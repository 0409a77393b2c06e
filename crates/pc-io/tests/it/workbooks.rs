use pc_testkit::files::{self, Sheet};

use crate::*;

const PARTS: Sheet =
    ("Parts", &["Cut list", "", "name|material|width|height", "shelf|oak|600|40.125", "door|^|7|8"]);
const NOTES: Sheet = ("Notes", &["Ask about the grain"]);

fn both(sheets: &[Sheet]) -> [(&'static str, Vec<u8>); 2] {
    [("a.xlsx", files::zipped(&files::xlsx(sheets))), ("a.ods", files::zipped(&files::ods(sheets)))]
}

#[test]
fn the_one_sheet_with_a_table_is_read_with_its_merged_cells() {
    for (name, bytes) in both(&[NOTES, PARTS]) {
        let records = read_with(name, bytes, &with_id("material")).unwrap();
        let outlines: Vec<_> = records.iter().map(sketch).collect();
        assert_eq!(outlines, ["0 0,600 0,600 40.125,0 40.125", "0 0,7 0,7 8,0 8"], "{name}");
        assert_eq!(ids(&records), ["oak", "oak"], "{name}");
    }
}

#[test]
fn of_two_tables_one_must_be_named_unless_the_other_is_hidden() {
    let stock = ["width|height", "9|9"];
    for (name, bytes) in both(&[PARTS, ("Stock", &stock)]) {
        assert!(refusal(name, &bytes).contains("`Parts`, `Stock`; choose one"), "{name}");
        assert_eq!(sketches(&format!("{name}#stock"), &bytes), ["0 0,9 0,9 9,0 9"], "{name}");
    }
    assert_eq!(read("a.xlsx", files::zipped(&files::xlsx(&[(".old", &stock), PARTS]))).len(), 2);
}

#[test]
fn a_format_gives_a_unit_and_a_formula_with_no_value_is_an_error_row() {
    let records =
        read("a.xlsx", files::zipped(&files::xlsx(&[("A", &["width|height", "1.125#mm|2#mm", "3#mm|="])])));
    assert_eq!(sketch(&records[0]), "0 0,1.125 0,1.125 2,0 2");
    assert_eq!(records[0].unit, Some(pc_crs::Unit::MILLIMETRE));
    assert!(
        message(&records[1]).contains("line 3") && message(&records[1]).contains("formula"),
        "{}",
        message(&records[1])
    );
}

#[test]
fn a_sheet_that_repeats_its_cells_past_the_limit_is_refused() {
    let mut members = files::ods(&[PARTS]);
    let content = String::from_utf8_lossy(&members[2].1);
    members[2].1 = content
        .replace("<table:table-row>", r#"<table:table-row table:number-rows-repeated="9000000">"#)
        .into();
    assert!(refusal("a.ods", files::zipped(&members)).contains("cells"));
}
