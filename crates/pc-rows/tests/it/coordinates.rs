use approx::assert_relative_eq;
use pc_solver::Feature;

use crate::*;

/// Metres in a thousandth of a degree east at 60 degrees, from the radii of curvature of WGS 84.
const EAST: f64 = 55.800_00;

fn corners(x: f64, y: f64, size: f64) -> [[f64; 2]; 4] {
    [[x, y], [x + size, y], [x + size, y + size], [x, y + size]]
}

fn wkt(ring: [[f64; 2]; 4]) -> String {
    format!("POLYGON (({}))", ring.map(|[x, y]| format!("{x} {y}")).join(", "))
}

fn json(ring: [[f64; 2]; 4]) -> String {
    format!(r#"{{"type":"Polygon","coordinates":[{ring:?}]}}"#)
}

fn crs(name: &str) -> String {
    format!(r#""crs":{{"type":"name","properties":{{"name":"{name}"}}}}"#)
}

/// How the first container in `text` is solved, or `refused`. None of these files may draw a notice.
fn verdict(text: &str, options: &str) -> String {
    judged(Run::new(&format!("largest{options}"), "1x1", text), |row| {
        let unit = row.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        format!("{}{unit}", if row.coordinates == Some("lonlat") { "ground" } else { "planar" })
    })
}

/// The same for a shape. One that names a unit or is on the ground gives that to a container which has none.
fn verdict_as_shape(text: &str, options: &str) -> String {
    let run = Run::new(&format!("fit{options}"), text, "1x1");
    let is_on_ground = run.as_ref().is_ok_and(|run| run.solved().next().unwrap().distortion() > 0.0);
    judged(run, |row| {
        let unit = row.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        format!("{}{unit}", if is_on_ground { "ground" } else { "planar" })
    })
}

fn judged(run: Result<Run, Refusal>, words: impl Fn(&Row) -> String) -> String {
    match run {
        Ok(run) => {
            assert!(run.shapes.notices().is_empty() && run.containers.notices().is_empty());
            words(&run.solved().next().unwrap().rows[0])
        }
        Err(refusal) => if remedies(refusal).contains(&Remedy::Planar) { "refused" } else { "stuck" }.into(),
    }
}

#[test]
fn undeclared_coordinates_follow_their_format_unless_they_look_like_the_other_kind() {
    let (plot, region, country) =
        (corners(10.0, 60.0, 0.001), corners(10.5, 60.5, 4.0), corners(-60.12345, -30.54321, 25.0));
    let (drawing, projected) = (corners(0.0, 0.0, 0.01), corners(500.0, 60.0, 0.01));
    for (text, as_container, as_shape) in [
        (json(plot), "ground m", "ground m"),
        (json(region), "ground m", "refused"),
        (json(corners(5.5, 47.5, 9.5)), "ground m", "refused"),
        (json(corners(5.0, 5.0, 4.0)), "refused", "refused"),
        (json(corners(250.0, 40.0, 0.001)), "refused", "refused"),
        (json(corners(1.0, 1.0, 11.5)), "refused", "refused"),
        (json(corners(20.3, 20.3, 11.5)), "refused", "refused"),
        (json(corners(1.27, 1.27, 11.43)), "refused", "refused"),
        (json(corners(2.67, 4.24, 11.43)), "ground m", "refused"),
        (json(drawing), "planar", "planar"),
        (json(projected), "planar", "planar"),
        (wkt(plot), "refused", "refused"),
        (wkt(region), "refused", "refused"),
        (wkt(country), "refused", "refused"),
        (wkt(corners(10.0, 60.0, 4.0)), "planar", "planar"),
        (wkt(corners(10.0625, 12.5, 24.0)), "planar", "planar"),
        (wkt(corners(0.123_456, 0.234_567, 0.05)), "planar", "planar"),
        (format!("SRID=0;{}", wkt(plot)), "refused", "refused"),
        (format!("{plot:?}"), "refused", "refused"),
        ("lat,lon\n46,5\n46,6\n47,6".into(), "ground m", "ground m"),
        ("x (m),y (m)\n46.1,5\n46,5.1\n46.1,5.1".into(), "planar m", "planar m"),
        (json(plot) + &json(projected), "refused", "refused"),
        (json(plot) + &json(projected).repeat(2), "planar", "planar"),
    ] {
        assert_eq!(verdict(&text, ""), as_container, "{text:.99}");
        assert_eq!(verdict_as_shape(&text, ""), as_shape, "{text:.99}");
    }
    assert_eq!(verdict(&wkt(plot), " --coordinates=lonlat"), "ground m");
    assert_eq!(verdict(&json(plot), " --units=ft"), "ground ft");
    let beside_planar = |text: String| verdict_as_shape(&text, " --coordinates=planar");
    assert_eq!([wkt(plot), json(region)].map(beside_planar), ["planar", "refused"]);
}

#[test]
fn a_stray_record_is_an_error_row_and_does_not_make_the_rest_planar() {
    for stray in [corners(650_000.0, 6_840_000.0, 20.0), corners(200.0, 60.0, 5.0)] {
        let text = json(stray) + &json(corners(10.0, 60.0, 0.001)).repeat(2);
        let rows = Run::new("largest", "1x1", text).unwrap().rows();
        assert_eq!((rows[0].error, rows[1].coordinates), (Some("bad-coordinate"), Some("lonlat")));
    }
}

#[test]
fn a_declared_crs_is_followed_wherever_it_stands() {
    let plot = corners(10.0, 60.0, 0.001);
    for (name, ring, expected) in [
        ("urn:ogc:def:crs:OGC:1.3:CRS84", plot, "ground m"),
        ("urn:ogc:def:crs,crs:OGC::CRS84,crs:EPSG::5773", plot, "ground m"),
        ("epsg:10284", plot, "ground m"),
        ("http://www.opengis.net/def/crs/EPSG/0/7844", plot, "ground m"),
        ("urn:ogc:def:crs:EPSG:6.6:2154", corners(650e3, 684e4, 20.0), "planar m"),
        ("EPSG:2154", corners(0.0, 0.0, 20.0), "planar m"),
        ("EPSG:2154", corners(650e3, 9e6, 20.0), "ground m"),
        ("EPSG:3395", corners(1e6, 1e5, 20.0), "planar m"),
        ("EPSG:3395", corners(1e6, 8e6, 20.0), "ground m"),
        ("EPSG:3031", corners(0.0, 0.0, 20.0), "ground m"),
        ("EPSG:900913", corners(1e6, 8e6, 20.0), "ground m"),
        ("urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701", corners(4e5, 3e5, 20.0), "planar m"),
        ("EPSG:2263", corners(1e6, 2e5, 20.0), "planar us-ft"),
        ("EPSG:4807", plot, "refused"),
        ("EPSG:4087", corners(4e6, 4e6, 20.0), "refused"),
        ("EPSG:43260", plot, "refused"),
        ("site grid", plot, "refused"),
    ] {
        let (crs, features) = (crs(name), vec![json(ring); 1100].join(","));
        for text in
            [format!(r#"{{{crs},"features":[{features}]}}"#), format!(r#"{{"features":[{features}],{crs}}}"#)]
        {
            assert_eq!(verdict(&text, ""), expected, "{name}");
        }
    }
}

#[test]
fn a_definition_in_wkt_is_understood_without_a_code() {
    let esri = |projection: &str, parameters: &str| {
        let globe = r#"GEOGCS["GCS",DATUM["D",SPHEROID["S",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;
        format!(
            r#"PROJCS["P",{globe},PROJECTION["{projection}"],{parameters},UNIT["Meter",1.0,AUTHORITY["EPSG","9001"]]]"#
        )
    };
    let strip = |scale| {
        format!(
            r#"PARAMETER["False_Easting",500000.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",{scale}]"#
        )
    };
    // On the central meridian a map's metre is 1 / k on the ground.
    for (definition, side) in [
        (esri("Gauss_Kruger", &strip(1.0)), 20.0),
        (esri("Gauss_Kruger", &strip(0.8)), 25.0),
        (esri("Transverse_Mercator", &strip(0.8)), 25.0),
    ] {
        let row = row(&format!("largest --crs={definition}"), "1x1", &wkt(corners(5e5, 4e6, 20.0)));
        assert_relative_eq!(row.scale.unwrap(), side, max_relative = 1e-6);
        assert!(row.polygon.unwrap().iter().all(|p| (p.x - 500_010.0).abs() < 10.000_01));
    }
}

#[test]
fn a_mirrored_map_is_solved_on_the_ground() {
    let in_system = |definition: &str| format!(" --crs={definition}");
    let ring = wkt(corners(1e3, 4e6, 20.0));
    for (axes, expected) in [("enu", "planar m"), ("wnu", "ground m")] {
        assert_eq!(
            verdict(&ring, &in_system(&format!("+proj=tmerc +lon_0=9 +ellps=GRS80 +axis={axes}"))),
            expected
        );
    }
    let unread = r#"PROJCS["P",GEOGCS["G",DATUM["D",SPHEROID["S",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],UNIT["metre",1],AXIS["Y",WEST],AXIS["X",NORTH]]"#;
    assert_eq!(verdict(&ring, &in_system(unread)), "refused");
}

#[test]
fn headings_that_say_lonlat_contradict_a_projected_system() {
    assert_eq!(verdict("lon,lat\n5.1,46\n5.1003,46\n5.1,46.0002", " --crs=EPSG:2154"), "refused");
}

#[test]
fn a_record_in_another_crs_is_an_error() {
    let text = format!("SRID=2154;{WKT}\nSRID=4326;{WKT}\n{WKT}");
    let errors = Run::new("largest", "1x1", text).unwrap().rows().iter().map(|row| row.error).collect_vec();
    assert_eq!(errors, [None, Some("unsupported"), None]);
}

fn on_ground(shape: &str, rotation: &str, wkt: &str) -> Row {
    row(&format!("largest --rotate={rotation}"), shape, &format!("SRID=4326;{wkt}"))
}

#[test]
fn halves_cut_at_the_antimeridian_are_joined_and_the_copy_is_cut_again() {
    let halves = "MULTIPOLYGON (((179.9995 59.9995, 180 59.9995, 180 60.0005, 179.9995 60.0005)), \
                  ((-180 59.9995, -179.9995 59.9995, -179.9995 60.0005, -180 60.0005)))";
    let row = on_ground("1x1", "none", halves);
    assert_relative_eq!(row.scale.unwrap(), EAST, max_relative = 1e-4);
    assert_eq!(row.repaired, Some(false));

    let map = Run::new("largest --format=geojson", "1x1", format!("SRID=4326;{halves}")).unwrap().written();
    let sides = parts(&map)[0].iter().map(|part| part[0].iter().all(|p| p.x > 179.0)).collect_vec();
    assert_eq!(sides, [true, false]);
    let again = crate::row("largest --rotate=none", "1x1", &map);
    assert_relative_eq!(again.scale.unwrap(), EAST, max_relative = 1e-4);
}

#[test]
fn each_part_has_a_plane_of_its_own() {
    let body = |ring| wkt(ring).replace("POLYGON", "");
    let parts = [corners(-53.0, 4.0, 0.0001), corners(10.0, 59.9995, 0.001), corners(150.0, -30.0, 0.0001)];
    let row = on_ground("1x1", "none", &format!("MULTIPOLYGON ({})", parts.map(body).join(",")));
    assert_relative_eq!(row.scale.unwrap(), EAST, max_relative = 1e-4);
    assert_relative_eq!(row.origin.unwrap().x, 10.0005, max_relative = 1e-12);
    assert_relative_eq!(row.translation.unwrap().x, -EAST / 2.0, max_relative = 1e-4);
    assert!(row.part == Some(1) && row.distortion.unwrap() < 1e-10);
    assert!(row.polygon.unwrap().iter().all(|p| (p.x - 10.0005).abs() < 0.000_501));
}

#[test]
fn an_edge_is_straight_on_the_map_and_keeps_its_index() {
    let row = on_ground("1x1", "none", "POLYGON ((-109 37, -102 37, -102 41, -109 41))");
    assert!(row.polygon.unwrap().iter().all(|p| (36.99999..41.00001).contains(&p.y)));
    let touched: Vec<_> = row
        .contacts
        .unwrap()
        .iter()
        .map(|contact| match contact.touched {
            pc_rows::Touched::Container { feature, .. } => feature,
            other => panic!("{other:?}"),
        })
        .collect();
    assert!(touched.contains(&Feature::Edge(0)) && touched.contains(&Feature::Edge(2)), "{touched:?}");
    assert!(touched.iter().all(|feature| matches!(feature, Feature::Edge(..4))), "{touched:?}");
}

#[test]
fn a_hole_that_touches_the_middle_of_an_edge_stays_valid() {
    for (y, inward) in [(60.0, 1.0), (60.001, -1.0)] {
        let [near, far] = [y, y + inward * 0.0001];
        let hole = format!("(10.0005 {near}, 10.0006 {far}, 10.0004 {far})");
        let row = on_ground(
            "1x1",
            "none",
            &format!("POLYGON ((10 60, 10.001 60, 10.001 60.001, 10 60.001), {hole})"),
        );
        assert_eq!((row.message, row.repaired), (None, Some(false)));
        assert_relative_eq!(row.scale.unwrap(), EAST, max_relative = 1e-4);
    }
}

#[test]
fn a_ring_round_a_pole_is_centred_on_it() {
    // The last degree of a meridian is 111,694 m long.
    for cap in ["0 -89, 90 -89, 180 -89, -90 -89", "-180 -89, -60 -89, 60 -89, 180 -89, 180 -90, -180 -90"] {
        let row = on_ground("1x1", "none", &format!("POLYGON (({cap}))"));
        assert_eq!(row.repaired, Some(false));
        assert_relative_eq!(row.scale.unwrap(), 111_694.0 * 2_f64.sqrt(), max_relative = 1e-5);
    }
}

#[test]
fn polygons_that_no_plane_holds_are_error_rows() {
    assert_eq!(on_ground("1x1", "any", "POLYGON ((10 0, 56 -1, 102 0, 56 1))").error, Some("too-large"));
    assert_eq!(on_ground("1x1", "any", "POLYGON ((10 89, 11 89, 11 91))").error, Some("bad-coordinate"));
}

#[test]
fn a_solver_for_plain_lengths_takes_no_record_with_a_system_or_a_unit() {
    let solver = RowSolver::new(Task::Fit, pc_solver::Solver::new());
    let record =
        |word: &str| Input::from_word(word, &Default::default()).unwrap().unwrap().records().unwrap().next();
    let error =
        |word: &str| solver.container(record(word).unwrap().unwrap()).error().map(|error| error.code());
    assert_eq!(
        [WKT, &format!("SRID=4326;{WKT}"), "4x3ft"].map(error),
        [None, Some("unsupported"), Some("unsupported")]
    );
}
