//! Layers of obstacles.

use serde_json::json;

use crate::*;

/// The side of the largest level square in a lot of 100 by 40, among the obstacles in `text`.
fn side(text: &str, distance: &str) -> Value {
    let run = jsonl(&format!("largest 1x1 100x40 --rotate none --avoid -{distance}"), text);
    assert_eq!((run.status, run.err.as_str()), (0, ""), "{text}");
    run.rows()[0]["scale"].take()
}

#[test]
fn points_lines_and_polygons_block_in_every_spelling() {
    for text in [
        "POINT (30 20)\nPOINT (70 20)",
        "MULTIPOINT (30 20, 70 20)",
        "name,wkt\noak,POINT (30 20)\nash,POINT (70 20)",
        "GEOMETRYCOLLECTION (LINESTRING (30 0, 30 40), POLYGON ((70 0, 72 0, 70 40)))",
        r#"{"type":"MultiPoint","coordinates":[[30,20],[70,20]]}"#,
        r#"{"type":"MultiLineString","coordinates":[[[30,0.5],[30,39.5]],[[70,0.5],[70,39.5]]]}"#,
        r#"{"type":"Feature","geometry":{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[30,20]},
            {"type":"Polygon","coordinates":[[[70,0],[72,0],[70,40]]]}]}}"#,
        r#"{"features":[{"geometry":{"x":30,"y":20}},{"geometry":{"paths":[[[70,0],[70,40]]]}}]}"#,
    ] {
        assert_near(&side(text, ":5"), 30.0, 1e-4);
    }
}

#[test]
fn a_closed_line_and_a_courtyard_are_hollow_and_a_polygon_that_crosses_itself_is_not() {
    let (outer, inner) = ("-9 -9, 109 -9, 109 50, -9 50, -9 -9", "10 10, 30 10, 30 30, 10 30, 10 10");
    for (text, expected) in [
        (format!("LINESTRING ({outer})"), 40.0),
        (format!("POLYGON (({outer}))"), 0.0),
        (format!("POLYGON (({outer}), ({inner}))"), 20.0),
        (format!("POLYGON (({outer}, {outer}))"), 0.0),
        // Between the lobes of the bow tie are two wedges of slope 0.88.
        ("POLYGON ((-200 -200, 300 240, 300 -200, -200 240))".into(), 20.0 / 1.44),
        ("POLYGON ((-9 10, 109 10, 50 10))".into(), 30.0),
    ] {
        assert_near(&side(&text, ""), expected, 1e-4);
    }
}

#[test]
fn a_long_line_and_a_large_polygon_block_as_short_ones_do() {
    let points = (0..=300).map(|step| format!("{} 10", step - 100)).collect::<Vec<_>>().join(", ");
    assert_near(&side(&format!("LINESTRING ({points})"), ":2"), 28.0, 1e-4);
    assert_near(&side(&format!("POLYGON (({points}, 50 -500))"), ":2"), 28.0, 1e-4);
}

/// The curves reach y = 10 at x = 50, which a square of 28 in a lot 30 wide must pass.
#[test]
fn the_copy_and_the_bound_are_true_of_curved_obstacles() {
    let lot = Folder::with(&[("lot.wkt", "POLYGON ((35 0, 65 0, 65 40, 35 40))")]);
    for curve in
        ["CIRCULARSTRING (2 -26, 36 8, 100 -40)", "CURVEPOLYGON (CIRCULARSTRING (2 -26, 98 -54, 2 -26))"]
    {
        let row = lot.jsonl("largest 1x1 lot.wkt --rotate none --avoid -:2", curve).rows().remove(0);
        let [scale, bound] = ["scale", "upper_bound"].map(|name| number(&row[name]));
        assert!(27.9 < scale && scale <= 28.0 && (28.0..28.1).contains(&bound), "{curve}: {scale}..{bound}");
    }
}

#[test]
fn a_contact_names_the_layer_and_the_record() {
    let folder =
        Folder::with(&[("a.wkt", "POINT (900 900)"), ("b.wkt", "POINT (900 0)\nLINESTRING (-50 0, 150 0)")]);
    let row =
        folder.jsonl("largest 1x1 100x40 --margin 1.5 --avoid a.wkt --avoid b.wkt:6", "").rows().remove(0);
    assert_near(&row["scale"], 32.5, 1e-4);
    let (of_street, others): (Vec<_>, Vec<_>) =
        row["contacts"].as_array().unwrap().iter().partition(|contact| contact.get("container").is_none());
    assert!(!of_street.is_empty() && !others.is_empty());
    assert!(of_street.iter().all(|contact| contact["obstacle"] == json!({"input": 1, "index": 1})), "{row}");
}

#[test]
fn a_no_says_whether_the_obstacles_are_its_cause() {
    let folder =
        Folder::with(&[("lots.csv", "width,height\n20,20\n5,5\n90,20"), ("tree.wkt", "POINT (10 10)")]);
    let line = "fit 12x12 lots.csv --avoid tree.wkt:1";
    let expected = json!([[false, true], [false, false], [true, null]]);
    assert_eq!(folder.jsonl(line, "").table(&["fits", "fits_without_margin"]), expected);
    assert!(folder.run(line, "").out.contains("no    it would without the obstacles"));
}

#[test]
fn lengths_are_in_the_containers_unit_unless_they_name_one() {
    for (line, expected) in [
        ("largest 1x1in 48x48in --avoid 24x48in:1ft", 12.0),
        ("largest 1x1in 48x48in --avoid 2x4ft:6", 18.0),
        ("largest 1x1in 48x48in --avoid 2x4:0.5 --units ft", 18.0),
    ] {
        assert_near(&jsonl(&format!("{line} --rotate none"), "").rows()[0]["scale"], expected, 1e-4);
    }
}

/// On the equator a thousandth of a degree is 111.319 m along it, and 110.574 m across.
#[test]
fn obstacles_are_brought_to_the_ground_from_any_system() {
    let north = 6_378_137.0 * 0.0002_f64.to_radians();
    let mercator = format!("SRID=3857;LINESTRING (1100000 {north}, 1130000 {north})");
    let folder =
        Folder::with(&[("plot.wkt", "SRID=4326;POLYGON ((10 0, 10.002 0, 10.002 0.001, 10 0.001))")]);
    for street in [
        "LINESTRING (9 0.0002, 11 0.0002)",
        "POLYGON ((-60 0.0002, 100 0.0002, 100 -70, -60 -70))",
        r#"{"type":"LineString","coordinates":[[9.99,0.0002],[10.01,0.0002]]}"#,
        &mercator,
    ] {
        let run = folder.jsonl("largest 1x1 plot.wkt --rotate none --avoid -:6", street);
        assert_eq!((run.status, run.err.as_str()), (0, ""), "{street}");
        assert_near(&run.rows()[0]["scale"], 0.8 * 110.574 - 6.0, 5e-3);
    }
}

#[test]
fn obstacles_reach_across_the_antimeridian_and_never_from_one_part_to_another() {
    let plot = "SRID=4326;POLYGON ((179.999 0, 180 0, 180 0.002, 179.999 0.002))";
    let folder = Folder::with(&[
        ("fence.wkt", "LINESTRING (-179.9999 -1, -179.9999 1)"),
        ("mast.wkt", "POINT (10 0.005)"),
    ]);
    let row = folder.jsonl("largest 1x1 - --rotate none --avoid fence.wkt:30", plot).rows().remove(0);
    assert_near(&row["scale"], 1.1 * 111.319 - 30.0, 5e-3);

    // The mast takes all of the first part. The second is 100 km away.
    let parts = "SRID=4326;MULTIPOLYGON (((10 0, 10.001 0, 10.001 0.001, 10 0.001)), ((11 0, 11.001 0, 11.001 0.0005, 11 0.0005)))";
    let row = folder.jsonl("largest 1x1 - --rotate none --avoid mast.wkt:2km", parts).rows().remove(0);
    assert_eq!(row["part"], 1);
    assert_near(&row["scale"], 0.5 * 110.574, 5e-3);
}

#[test]
fn a_layer_that_cannot_be_read_or_placed_ends_the_run() {
    let lot = "POLYGON ((652000 6862000, 652030 6862000, 652000 6862040))";
    let folder = Folder::with(&[
        ("bare.wkt", lot),
        ("map.wkt", &format!("SRID=2154;{lot}")),
        ("globe.wkt", "SRID=4326;POLYGON ((2 48, 2.001 48, 2 48.001))"),
    ]);
    for (lots, layer, cause) in [
        ("map.wkt", "POINT (1000 1000)\nPOLYGON ((3 5, 6 oops, 3 4))", "obstacle at line 2"),
        ("map.wkt", r#"{"type":"Feature","geometry":null}"#, "no geometry"),
        ("map.wkt", r#"{"type":"LineString","coordinates":[[1,2],[3,null]]}"#, "not a finite number"),
        ("map.wkt", "x,y\n652001,6862001\n652005,6862009\n652009,6862002", "separate points"),
        ("map.wkt", "POINT (2.3458 48.8571)", "looks like lon/lat"),
        ("map.wkt", r#"{"type":"Polygon","coordinates":[[[2,48],[3,48],[2,49]]]}"#, "looks like lon/lat"),
        ("map.wkt", "SRID=99999;POINT (652001 6862001)", "no way is known"),
        ("bare.wkt", r#"{"type":"Point","coordinates":[2.3458,48.8571]}"#, "give --crs"),
        ("globe.wkt", "POINT (652001 6862001)", "not a longitude"),
    ] {
        let run = folder.run(&format!("fit 1x1 {lots} --avoid -:3"), layer);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(cause), "{layer}: {}", run.err);
    }
}

#[test]
fn a_table_of_named_points_and_an_empty_layer_are_obstacles() {
    assert_near(&side("name,x,y\noak,30,20\nash,70,20", ":5"), 30.0, 1e-4);
    for empty in [r#"{"type":"FeatureCollection","features":[]}"#, "name,wkt\n"] {
        assert_near(&side(empty, ":5"), 40.0, 1e-9);
    }
}

const SWISS_PRJ: &str = r#"PROJCS["CH1903_LV03",GEOGCS["GCS_CH1903",DATUM["D_CH1903",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Hotine_Oblique_Mercator_Azimuth_Center"],PARAMETER["False_Easting",600000.0],PARAMETER["False_Northing",200000.0],PARAMETER["Scale_Factor",1.0],PARAMETER["Azimuth",90.0],PARAMETER["Longitude_Of_Center",7.43958333333333],PARAMETER["Latitude_Of_Center",46.9524055555556],UNIT["Meter",1.0]]"#;

const WEB_MERCATOR_PRJ: &str = r#"PROJCS["P",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Mercator_1SP"],UNIT["metre",1],EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs"]]"#;

/// A plot of 10 cm about a place in the system `crs`, and a tree to be kept at `distance`.
fn plot_by_tree(crs: &str, [x, y]: [f64; 2], tree: &str, distance: f64) -> Run {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    let ring = corners.map(|[dx, dy]| format!("{} {}", x + dx / 20.0, y + dy / 20.0)).join(",");
    let folder = Folder::with(&[("plot.wkt", &format!("POLYGON (({ring}))")), ("plot.prj", crs)]);
    folder.run(&format!("fit 1x1mm plot.wkt --avoid -:{distance}"), tree)
}

/// The places are from PROJ 9.5.
#[test]
fn a_datum_is_shifted_by_the_operation_for_the_place() {
    for (crs, lonlat, place) in [
        ("EPSG:21781", "7.43883 46.95117", [600_015.0, 200_009.7]),
        (SWISS_PRJ, "7.43883 46.95117", [600_015.0, 200_009.7]),
        ("EPSG:27572", "2.35 48.85", [600_990.9, 2_427_961.5]),
        ("EPSG:4547", "114.1 30.5", [509_599.9, 3_375_546.0]),
        ("EPSG:3003", "9.19 45.46", [1_514_882.6, 5_034_090.2]),
        ("EPSG:3003", "9.1 39.3", [1_508_653.6, 4_350_079.0]),
        ("EPSG:28992", "4.9 52.37", [121_819.4, 487_013.8]),
        (WEB_MERCATOR_PRJ, "3 46", [333_958.5, 5_780_349.2]),
        ("+proj=utm +zone=31 +ellps=WGS84", "3 0", [500e3, 0.0]),
        ("EPSG:27700", "-1.5 52.5", [434_039.5, 289_239.3]),
    ] {
        let run = plot_by_tree(crs, place, &format!("SRID=4326;POINT ({lonlat})"), 3.0);
        assert_eq!(run.status, 1, "{crs}: {}", run.err);
    }
}

/// The places are from PROJ 9.5 too.
#[test]
fn the_datums_of_today_are_taken_for_wgs_84_without_a_note() {
    for (crs, lonlat, place) in [
        ("EPSG:26918", "-74 40.7", [584_482.35, 4_505_935.87]),
        ("EPSG:28356", "151.2 -33.8", [333_374.82, 6_258_562.96]),
        ("EPSG:7856", "151.2 -33.8", [333_374.82, 6_258_562.96]),
    ] {
        let run = plot_by_tree(crs, place, &format!("SRID=4326;POINT ({lonlat})"), 0.1);
        assert_eq!((run.status, run.err.as_str()), (1, ""), "{crs}");
    }
}

#[test]
fn a_shift_that_may_be_many_metres_off_is_refused() {
    let run = plot_by_tree("EPSG:32040", [1_567_532.8, 718_599.3], "SRID=4326;POINT (-100.364 29.803)", 3.0);
    assert!(run.status == 2 && run.err.contains("reproject"), "{}", run.err);
}

/// The tree is on a corner of the plot, and a square of 1 mm in the far corner is 140.007 mm from it.
#[test]
fn two_definitions_of_one_system_need_no_shift() {
    let tree = "SRID=21781;POINT (650000.05 210000.05)";
    let runs = [0.1399, 0.1401].map(|distance| plot_by_tree(SWISS_PRJ, [650e3, 210e3], tree, distance));
    assert_eq!(runs.map(|run| (run.status, run.err)), [(0, String::new()), (1, String::new())]);
}

#[test]
fn containers_with_no_system_cannot_be_on_two_maps() {
    let folder = Folder::with(&[
        ("lot.wkt", "POLYGON ((652000 6862000, 652030 6862000, 652030 6862020, 652000 6862020))"),
        ("oak.wkt", "SRID=2154;POINT (652015 6862010)"),
        ("ash.wkt", "SRID=32631;POINT (452000 5411000)"),
    ]);
    let call = "fit 5x5 lot.wkt --avoid oak.wkt --avoid ash.wkt";
    let run = folder.run(call, "");
    assert!(run.status == 2 && run.err.contains("EPSG:32631") && run.err.contains("--crs"), "{}", run.err);
    assert_eq!(folder.run(&format!("{call} --crs EPSG:2154"), "").status, 0);
}

/// An arch of radius 5 over the middle of a 10 by 5 lot, as a line. A box of 6 by 4 just passes under it.
#[test]
fn a_copy_may_come_as_near_to_a_curved_line_as_to_a_straight_one() {
    let row = |call: &str| {
        let call = format!("{call} 10x5 --rotate none --avoid -");
        jsonl(&call, "CIRCULARSTRING (0 0, 5 5, 10 0)").rows().remove(0)
    };
    for (shape, fits) in
        [("5.9999x3.99995", true), ("5.9x3.9", true), ("6.01x4.01", false), ("10.001x0.01", false)]
    {
        assert_eq!(row(&format!("fit {shape}"))["fits"], fits, "{shape}");
    }
    let corners = row("fit 5.9999x3.99995")["polygon"].take();
    assert_near(&json!(number(&corners[2][0]) - number(&corners[0][0])), 5.9999, 1e-12);
    for (call, size, best) in [("largest 6x4", "scale", 1.0), ("rectangle", "area", 25.0)] {
        let row = row(call);
        let [found, bound] = [size, "upper_bound"].map(|name| number(&row[name]));
        assert!(0.999 * best < found && found <= best && best <= bound && row["optimal"] == true, "{row}");
    }
}

/// Each circle has its top at (0, 0), which leaves a band 3 high across the lot.
#[test]
fn a_curve_of_any_radius_is_followed_as_finely_as_the_container_needs() {
    let lot = Folder::with(&[("lot.wkt", "POLYGON ((-10 -1, 10 -1, 10 3, -10 3))")]);
    for power in 1..=12 {
        let radius = 10_f64.powi(power) * 2.0;
        // The sides of a right triangle, so that all three points are on the circle exactly.
        let arc = format!("{} {}, 0 0, {} {1}", -0.6 * radius, -0.2 * radius, 0.6 * radius);
        for curve in [
            format!("CIRCULARSTRING ({arc})"),
            format!("CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING ({arc})))"),
        ] {
            for distance in [0.0, 1e-6, 0.5] {
                let call = |task: &str| {
                    let run =
                        lot.jsonl(&format!("{task} lot.wkt --rotate none --avoid -:{distance}"), &curve);
                    run.rows().remove(0)
                };
                let (row, side) = (call("largest 6x1"), 3.0 - distance);
                assert!(
                    number(&row["scale"]) <= side && side <= number(&row["upper_bound"]),
                    "{curve}: {row}"
                );
                let fits =
                    [2.99, 3.01].map(|height| call(&format!("fit 20x{}", height - distance))["fits"].take());
                assert!(
                    fits[0] != false && (power > 9 || fits == [true, false]),
                    "{curve}:{distance}: {fits:?}"
                );
            }
        }
    }
}
