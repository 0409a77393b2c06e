//! GeoPackages, and the other files with layers. `xtask/interop.py` has those that other programs write.

use std::fs;

use serde_json::json;

use crate::*;

const LOTS: &str = r#"{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:2154"}},"features":[
{"type":"Feature","properties":{"fid":"x","Name":"a","name":1.5,"\"); DROP TABLE t; --":true,"big":9007199254740993},
 "geometry":{"type":"Polygon","coordinates":[[[650000,6860000],[650020.1,6860000],[650000,6860030],[650000,6860000]]]}},
{"type":"Feature","properties":{"name":2},"geometry":null}]}"#;

fn names(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path()).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn town() -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../samples/town.gpkg")).unwrap()
}

#[test]
fn a_geopackage_keeps_the_geometry_the_system_and_the_types() {
    let folder = Folder::with(&[("lots.geojson", LOTS)]);
    assert_eq!(folder.run("fit 6x9 lots.geojson --geometry container -o it's?%41.gpkg", "").status, 3);
    let [first, again] = ["lots.geojson", "it's?%41.gpkg"]
        .map(|file| folder.run(&format!("fit 6x9 {file} --format geojsonl"), "").rows());
    assert_eq!((&first[0]["geometry"], &first[0]["crs"]["type"]), (&again[0]["geometry"], &json!("name")));
    let own = ["fid", "Name", "name_2", "\"); DROP TABLE t; --", "big", "in_pc_fits", "pc_crs"];
    let expected = json!(["x", "a", 1.5, true, 9_007_199_254_740_993_u64, true, "EPSG:2154"]);
    assert_eq!(own.iter().map(|name| again[0]["properties"][name].clone()).collect::<Value>(), expected);
    assert_eq!(again[1]["properties"]["pc_error"], "not-a-polygon");
    assert_eq!(names(&folder), ["it's?%41.gpkg", "lots.geojson"]);
}

#[test]
fn a_geopackage_with_no_system_keeps_its_unit() {
    let folder = Folder::with(&[]);
    folder.run("largest 2x1 40x30in --rotate none -o a.gpkg", "");
    assert_eq!(
        folder.jsonl("largest 1x1ft a.gpkg#A --rotate none", "").table(&["unit", "container_area"]),
        json!([["in", 800.0]])
    );
}

#[test]
fn layers_are_listed_and_nothing_is_written_beside_the_input() {
    let (folder, mut bytes) = (Folder::with(&[]), town());
    // These two bytes put the database in write-ahead mode.
    bytes[18..20].fill(2);
    fs::write(folder.path().join("town.gpkg"), &bytes).unwrap();
    fs::write(folder.path().join("short.gpkg"), &bytes[..bytes.len() / 2]).unwrap();
    let refusal = |call: &str| {
        Some(folder.run(&format!("fit 6x9 {call}"), "")).filter(|run| run.status == 2).unwrap().err
    };
    assert!(refusal("town.gpkg").contains("`parcels`, `buildings`; choose one"));
    assert!(
        refusal("town.gpkg#lots").contains("no layer `lots`; there are `parcels`, `buildings`, `streets`")
    );
    assert!(refusal("short.gpkg#parcels").contains("short.gpkg#parcels: it is cut short"));
    assert!(refusal("town.gpkg#parcels -o town.gpkg").contains("also an input"));
    assert_eq!(folder.jsonl("fit 6x9 town.gpkg#Parcels", "").rows().len(), 24);
    assert_eq!(names(&folder), ["short.gpkg", "town.gpkg"]);
}

#[test]
fn formats_that_cannot_be_written_or_read_say_what_to_do() {
    let folder =
        Folder::with(&[("a.kml", "<?xml version='1.0'?><kml/>"), ("a.fgb", "fgb\x03fgb\0"), ("a.wkt", ELL)]);
    for (call, words) in [
        ("2x2 -o a.shp", ".gpkg"),
        ("2x2 -o a.PNG", ".svg"),
        ("a.kml", "ogr2ogr"),
        ("a.fgb", "ogr2ogr"),
        ("a.wkt#lots", "no layer `lots`"),
    ] {
        let run = folder.run(&format!("fit 1x1 {call}"), "");
        assert!(run.status == 2 && run.err.contains(words), "{call}: {}", run.err);
    }
    assert_eq!(names(&folder), ["a.fgb", "a.kml", "a.wkt"]);
}

#[test]
fn a_point_in_geojson_has_its_two_numbers_beside_it() {
    let properties = run("fit 1x1 3x3 --format geojsonl", "").rows()[0]["properties"].clone();
    assert_eq!(
        properties["pc_translation"],
        json!([properties["pc_translation_x"], properties["pc_translation_y"]])
    );
}

#[test]
fn a_geopackage_is_not_replaced_under_its_journal_nor_written_as_a_layer() {
    let folder = Folder::with(&[("a.gpkg", "old"), ("a.gpkg-wal", "edits"), ("b.gpkg-journal", "edits")]);
    for (output, words) in [("a.gpkg", "a.gpkg-wal"), ("b.gpkg", "b.gpkg-journal"), ("c.gpkg#out", "#NAME")] {
        let run = folder.run(&format!("fit 1x1 2x2 -o {output}"), "");
        assert!(run.status == 2 && run.err.contains(words), "{output}: {}", run.err);
    }
    assert_eq!(names(&folder), ["a.gpkg", "a.gpkg-wal", "b.gpkg-journal"]);
    assert_eq!(fs::read(folder.path().join("a.gpkg")).unwrap(), b"old");
}

#[test]
fn a_name_that_is_not_text_is_damage_and_no_panic() {
    let (folder, bytes) = (Folder::with(&[]), town());
    for name in ["organization ", "column_name ", "geometry_type_name "] {
        let (mut damaged, name) = (bytes.clone(), name.as_bytes());
        let space = bytes.windows(name.len()).position(|word| word == name).unwrap() + name.len() - 1;
        damaged[space] = 0xdf;
        fs::write(folder.path().join("a.gpkg"), damaged).unwrap();
        let run = folder.run("fit 1x1 a.gpkg#parcels", "");
        assert!(
            run.status == 2 && run.err.lines().count() == 1 && run.err.contains("damaged"),
            "{}",
            run.err
        );
    }
}
