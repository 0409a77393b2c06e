use std::collections::HashMap;

use serde_json::{Value, json};

use crate::*;

/// It fills the triangle of most tests, but only when it is mirrored.
const MIRROR_IMAGE: &str = "POLYGON ((0 0, 0 3, -4 0))";

fn copies(text: &str, format: &str) -> String {
    Run::new(&format!("largest --mirror --rotate=none --format={format}"), MIRROR_IMAGE, text)
        .unwrap()
        .written()
}

fn containers(text: &str, format: &str) -> String {
    Run::new(&format!("largest --geometry=container --format={format}"), "1x1", text).unwrap().written()
}

fn parsed(containers: &str, format: &str) -> Value {
    serde_json::from_str(&copies(containers, format)).unwrap()
}

fn awkward() -> String {
    let first =
        r#""id":"<b>&\u0001","properties":{"PC_scale":1,"in_PC_scale":2,"big":9007199254740993,"none":NaN},"#;
    let second = r#""id":"=1+1","properties":{"@at":" +SUM(A1)","big":"-5","list":[1, "a\"b"]},"#;
    collection(&[feature(first), feature(second).replace(GEOMETRY, "null")])
}

#[test]
fn parts_and_rings_are_numbered_as_in_the_input() {
    let row = &parsed("MULTIPOLYGON (EMPTY, ((0 0, 4 0, 0 3)))", "json")[0];
    assert_eq!(row["part"], 1);
    let contacts = row["contacts"].as_array().unwrap();
    assert!(contacts.len() >= 3 && contacts.iter().all(|contact| contact["container"]["part"] == 1));
}

#[test]
fn geojson_keeps_every_property_and_winds_counter_clockwise() {
    let features = &parsed(&awkward(), "geojson")["features"];
    let names = ["in_PC_scale_2", "in_PC_scale", "big", "none", "pc_scale", "pc_container"];
    let values = names.map(|name| features[0]["properties"].get(name).unwrap());
    assert_eq!(json!(values), json!([1, 2, 9_007_199_254_740_993_u64, null, 1.0, "<b>&\u{1}"]));
    let ring = json!([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0], [0.0, 0.0]]);
    assert_eq!(features[0]["geometry"]["coordinates"][0], ring);
    assert_eq!(
        (&features[1]["geometry"], &features[1]["properties"]["list"]),
        (&Value::Null, &json!([1, "a\"b"]))
    );
}

#[test]
fn geojson_keeps_ids_and_winds_holes_clockwise() {
    let rings = "[[[0,0],[0,300],[400,0]],[[1,1],[2,1],[1,2]]]";
    let text =
        format!(r#"{{"type":"Feature","id":7,"geometry":{{"type":"Polygon","coordinates":{rings}}}}}"#);
    let map = containers(&text, "geojson");
    assert_eq!(serde_json::from_str::<Value>(&map).unwrap()["features"][0]["id"], 7);
    assert_eq!(parts(&map), parts("POLYGON ((0 0, 400 0, 0 300), (1 1, 1 2, 2 1))"));
}

#[test]
fn geojson_is_in_the_crs_of_the_input() {
    let name = |srid| parsed(&format!("SRID={srid};{WKT}"), "geojson")["crs"]["properties"]["name"].take();
    assert_eq!([name(2154), name(4326)], [json!("urn:ogc:def:crs:EPSG::2154"), Value::Null]);
}

#[test]
fn csv_has_the_columns_of_all_rows_and_no_formula() {
    let text = copies(&awkward(), "csv");
    let rows: Vec<HashMap<String, String>> =
        csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect();
    let cells = |row: usize, names: [&str; 4]| names.map(|name| rows[row][name].as_str());
    assert_eq!(
        cells(0, ["in_PC_scale_2", "list", "pc_translation_y", "pc_mirrored"]),
        ["1", "", "0.0", "true"]
    );
    assert_eq!(
        cells(1, ["'@at", "big", "list", "pc_container"]),
        ["' +SUM(A1)", "-5", r#"[1,"a\"b"]"#, "'=1+1"]
    );
    assert_eq!(rows[0]["pc_wkt"], "POLYGON ((0 0, 0 3, 4 0, 0 0))");
}

#[test]
fn containers_come_back_bit_for_bit_in_every_format() {
    let text = "MULTIPOLYGON (((0 0, 1e300 0.1, 0 9), (1e-300 1, 1 2, 2 1)), ((-1 0, -0.30000000000000004 0, -1 1)))";
    for format in ["wkt", "csv", "geojson"] {
        let again = containers(text, format);
        assert_eq!(parts(&again), parts(text), "{format}");
    }
}

#[test]
fn svg_has_y_up_a_panel_a_row_and_ids_as_text() {
    let text = copies(&awkward(), "svg");
    let document = roxmltree::Document::parse(&text).unwrap();
    let named = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    assert_eq!((named("title").count(), named("b").count()), (2, 0));
    let class = |name| document.descendants().find(|node| node.attribute("class") == Some(name)).unwrap();
    assert_eq!(class("contacts").attribute("d").unwrap().matches('M').count(), 3);
    assert_eq!(class("headline").text().map(str::trim), Some("<b>&\\u{1}: scale 1 at 0.0°"));
    // The triangle's right angle is at the bottom left.
    assert_eq!(class("container").attribute("d"), Some("M36,232 324,232 36,16Z"));
}

#[test]
fn text_has_a_line_a_row_and_a_summary() {
    let expected = "\
container  scale            angle  centre
<b>&\\u{1}  1               0.000°  (1.333, 1)  mirrored
=1+1       error (not-a-polygon): container at line 3: the feature has no geometry

2 rows: 1 optimal, 1 error
";
    assert_eq!(copies(&awkward(), "text"), expected);
}

#[test]
fn a_picture_of_one_row_is_sized_for_a_screen_and_has_names_of_its_own() {
    let pictures = ["40x30m", "50x30m"].map(|lot| first("fit --margin=1", "15x8", lot).picture());
    let documents = pictures.each_ref().map(|text| roxmltree::Document::parse(text).unwrap());
    assert_eq!(documents[0].root_element().attribute("width"), Some("540"));
    let [one, other] =
        documents.each_ref().map(|own| own.descendants().find_map(|node| node.attribute("id")).unwrap());
    assert_ne!(one, other);
}
