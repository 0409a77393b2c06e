use crate::*;

#[test]
fn every_wrapping_gives_the_same_records() {
    let one = feature("");
    for text in [
        collection(&[one.clone(), one.clone()]),
        format!("{one}\n{one}\n"),
        format!("\x1e{one}\n\x1e{}\n", one.replace(',', ",\n  ")),
        format!("[{one}, {GEOMETRY}]"),
        format!("{GEOMETRY}{GEOMETRY}"),
        format!("{0}\n\u{feff}{0}", collection(std::slice::from_ref(&one))),
        format!(
            r#"{{"bbox":[0,0,4,3],"features":[{one},{one}],"name":{{"a":[]}},"TYPE":"featurecollection"}}"#
        ),
    ] {
        assert_eq!(sketches("a.geojson", &text), [TRIANGLE; 2], "{text}");
        assert_eq!(sketches("", &text), [TRIANGLE; 2], "{text}");
    }
}

#[test]
fn geometries_are_read_in_any_order_of_members() {
    let ring = "[[0,0,7],[4,0],[0,3,7,1]]";
    for (geometry, expected) in [
        (format!(r#"{{"coordinates":[{ring}],"type":"Polygon"}}"#), TRIANGLE.to_owned()),
        (format!(r#"{{"coordinates":[{ring},[],{ring}],"type":"polygon"}}"#), [TRIANGLE; 2].join("/")),
        (
            format!(r#"{{"coordinates":[[],[{ring}],[{ring}]],"type":"MultiPolygon"}}"#),
            [TRIANGLE; 2].join("|"),
        ),
        (
            format!(
                r#"{{"geometries":[{{"type":"Point","coordinates":[1,2]}},{GEOMETRY}],"type":"GeometryCollection"}}"#
            ),
            TRIANGLE.to_owned(),
        ),
    ] {
        assert_eq!(sketches("a.json", &geometry), [expected], "{geometry}");
    }
}

#[test]
fn a_bad_feature_keeps_its_place_and_hides_no_other() {
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    let spoilt = |from, to: &str| feature(r#""id":"bad","#).replace(from, to);
    for (bad, code) in [
        (spoilt(GEOMETRY, "null"), "not-a-polygon"),
        (spoilt("Polygon", "MultiLineString"), "not-a-polygon"),
        (spoilt("Polygon", "Polgon"), "malformed"),
        (spoilt("Polygon", "MultiPolygon"), "malformed"),
        (spoilt("[4,0]", "[4,NaN]"), "bad-coordinate"),
        (spoilt("[4,0]", "[4,1e999]"), "bad-coordinate"),
        (spoilt("[4,0]", r#"[4,"0"]"#), "bad-coordinate"),
        (spoilt("[4,0]", "[4]"), "bad-coordinate"),
        (spoilt("[4,0]", "[4,0,0,3,0,0]"), "bad-coordinate"),
        (spoilt("[4,0]", "[]"), "malformed"),
        (spoilt("[4,0]", "null"), "malformed"),
        (spoilt("[4,0]", "[4,0"), "malformed"),
        (spoilt("[4,0]", "[4 0]"), "malformed"),
        (spoilt("[4,0]", "[4,0x10]"), "malformed"),
        (spoilt("[4,0]", &deep), "too-large"),
        (spoilt("[[[0,0],[4,0],[0,3],[0,0]]]", "[]"), "degenerate"),
    ] {
        let records = read("a.geojson", collection(&[feature(""), bad.clone(), feature("")]));
        assert_eq!(records.iter().map(sketch).collect::<Vec<_>>(), [TRIANGLE, code, TRIANGLE], "{bad:.99}");
        assert_eq!(ids(&records), ["0", "bad", "2"]);
        assert!(message(&records[1]).starts_with("it at line 3: "), "{}", message(&records[1]));
    }
}

#[test]
fn a_broken_line_of_a_sequence_is_one_error() {
    let whole = feature(r#""id":"x","#);
    for length in 1..whole.len() {
        let text = format!("{whole}\n{}\n{whole}\n{whole}\n", &whole[..length]);
        assert_eq!(sketches("a.jsonl", &text), [TRIANGLE, "malformed", TRIANGLE, TRIANGLE], "{text}");
    }
}

#[test]
fn a_cut_text_does_not_take_the_next_one_with_it() {
    let whole = feature(r#""id":"x","#);
    for length in 1..whole.len() {
        let text = format!("\x1e{whole}\n\x1e{}\x1e{whole}\n", &whole[..length]);
        assert_eq!(sketches("a.geojsons", &text), [TRIANGLE, "malformed", TRIANGLE], "{text}");
    }
}

#[test]
fn an_exact_name_comes_before_one_in_another_case() {
    for members in [r#""Type":"house","ID":1,"id":"a","#, r#""id":"a","Id":1,"GEOMETRY":null,"Features":[],"#]
    {
        let records = read("a.json", feature(members));
        assert_eq!((ids(&records), sketch(&records[0])), (vec!["a"], TRIANGLE.to_owned()), "{members}");
    }
    assert_eq!(sketches("a.json", feature("").to_uppercase()), [TRIANGLE]);
}

#[test]
fn what_common_writers_add_to_json_is_taken() {
    let odd = feature("\"properties\":{\"a\":NaN,\"b\":-Infinity,\"name\":\"C:\\d\t\\\\ NaN\"},");
    let text = collection(&[odd]).replacen('{', r#"{"bbox":[NaN,NaN,NaN,NaN],"#, 1);
    let records = read_with("a.json", text, &with_id("name")).unwrap();
    assert_eq!((ids(&records), sketch(&records[0])), (vec!["C:\\d\t\\ NaN"], TRIANGLE.to_owned()));
}

#[test]
fn bare_arrays_and_esri_rings_are_polygons() {
    let [outer, hole, island] = ["[[0,0],[0,9],[9,0]]", "[[1,1],[5,1],[1,5]]", "[[2,2],[2,3],[3,2]]"];
    let esri = format!(
        r#"{{"features":[{{"attributes":{{"lot":7}},"geometry":{{"rings":[{hole},{outer},{island}]}}}}],"spatialReference":{{"wkid":27700}}}}"#
    );
    for (text, expected) in [
        (outer, "0 0,0 9,9 0"),
        (&format!("[{outer},{hole}]"), "0 0,0 9,9 0/1 1,5 1,1 5"),
        (&esri, "0 0,0 9,9 0/1 1,5 1,1 5|2 2,2 3,3 2"),
    ] {
        assert_eq!(sketches("", text), [expected], "{text}");
    }
    let input = Input::from_bytes(
        "",
        esri.as_bytes(),
        &ReadOptions { id: Some("lot".into()), ..ReadOptions::containers() },
    )
    .unwrap();
    assert_eq!(ids(&records(&input).unwrap()), ["7"]);
    assert_eq!(input.metadata().crs.as_ref().unwrap().name(), "EPSG:27700");
}

#[test]
fn a_collection_cut_anywhere_is_cut_short() {
    let whole = collection(&[feature(r#""properties":{"a":[true,null,1.5e3,"\u00e9"]},"#), feature("")]);
    for length in 1..whole.len() {
        let refusal = refusal("a.geojson", &whole[..length]);
        assert!(refusal.contains("cut short"), "{}: {refusal}", &whole[..length]);
    }
}

#[test]
fn a_lost_brace_is_reported_where_it_shows() {
    let text = collection(&[feature("").replace("}}", "}"), feature("")]);
    assert_eq!(refusal("a.json", text), "it is not valid GeoJSON: key must be a string (line 3)");
}

#[test]
fn ids_come_from_the_property_then_the_feature_then_the_index() {
    let text = collection(&[
        feature(r#""id":7,"properties":{"lot":"a","lot":"\u00e9\ud83d\ude00\n"},"#),
        feature(r#""id":"own","properties":{"lot":null},"#),
        feature(r#""properties":{"Lot":9007199254740993},"#),
        feature(r#""id":null,"properties":null,"#),
    ]);
    assert_eq!(ids(&read("a.json", &text)), ["7", "own", "2", "3"]);
    let by = |field| read_with("a.json", &text, &ReadOptions { skips_properties: true, ..with_id(field) });
    assert_eq!(ids(&by("lot").unwrap()), ["é😀\n", "own", "9007199254740993", "3"]);
    assert_eq!(by("lto").unwrap_err().to_string(), "no record has the property `lto`; there are `lot`");
}

#[test]
fn numbers_are_read_to_the_nearest_double() {
    let ring = "[[0.1,2.2250738585072011e-308],[9007199254740993,1E+2],[-0.30000000000000004,1e23]]";
    let points = outer(&read("a.json", format!(r#"{{"type":"Polygon","coordinates":[{ring}]}}"#))[0]);
    let expected = [[0.1, f64::MIN_POSITIVE.next_down()], [2_f64.powi(53), 100.0], [-(0.1 + 0.2), 1e23]];
    assert_eq!(points, expected.map(Point::from));
}

#[test]
fn thousands_of_esri_rings_are_nested_however_their_boxes_overlap() {
    let diamond = |r: usize| format!("[[-{r},0],[0,{r}],[{r},0],[0,-{r}]]");
    let sliver =
        |x: usize| format!("[[{0},0],[{1},99999],[{2},99999]]", 2 * x, 2 * x + 99_999, 2 * x + 100_000);
    let crossing = |x: usize| format!("[[{x},{x}],[{0},{x}],[{0},{0}],[{x},{0}]]", x + 99_999);
    let parts = |ring: &dyn Fn(usize) -> String| {
        let rings = (1..=20_000).map(ring).collect::<Vec<_>>().join(",");
        let record = read("a.json", format!(r#"{{"rings":[{rings}]}}"#)).remove(0);
        record
            .geometry
            .polygons()
            .map(|polygons| polygons.parts().map(|(_, holes)| holes.count()).collect())
            .map_err(|error| error.code())
    };
    assert_eq!(parts(&diamond), Ok(vec![1; 10_000]));
    assert_eq!(parts(&sliver), Ok(vec![0; 20_000]));
    assert_eq!(parts(&crossing), Err("too-large"));
}
