use approx::assert_relative_eq;
use pc_rows::Touched;
use pc_solver::Feature;

use crate::*;

const SQUARE: &str = "(0 0, 10 0, 10 10, 0 10)";

fn solved(wkt: &str, is_forced: bool) -> Solved {
    first(&format!("largest --rotate=none --coordinates=planar --repair={is_forced}"), "1x1", wkt)
}

fn row(wkt: &str, is_forced: bool) -> Row {
    solved(wkt, is_forced).rows.remove(0)
}

#[test]
fn what_has_one_reading_is_the_outline_less_the_holes() {
    for (wkt, area, side) in [
        ("POLYGON ((0 0, 10 0, 10 5, 13 5, 10 5, 10 10, 0 10))".to_owned(), 100.0, 10.0),
        ("POLYGON ((0 0, 10 0, 10 5, 3 5, 10 5, 10 10, 0 10))".into(), 100.0, 10.0),
        ("POLYGON ((0 0, 10 0, 10 10, 13 10.3, 11 10.1, 10 10, 0 10))".into(), 100.0, 10.0),
        ("POLYGON ((0 0, 4 0, 4 2, 6 2, 6 0, 11 0, 11 5, 6 5, 6 2, 4 2, 4 4, 0 4))".into(), 41.0, 5.0),
        ("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0, 1 1, 1 2, 2 2, 2 1, 1 1))".into(), 99.0, 8.0),
        (format!("POLYGON ({SQUARE}, (2 5, 8 5, 2 5, 2 5))"), 100.0, 10.0),
        (format!("POLYGON ({SQUARE}, (2 5, 4 5, 6 5), (8 4, 12 4, 12 6, 8 6))"), 96.0, 8.0),
        (format!("POLYGON ({SQUARE}, (8 4, 12 4, 12 6, 8 6))"), 96.0, 8.0),
        (format!("POLYGON ({SQUARE}, (8 4, 10 4, 10 6, 8 6))"), 96.0, 8.0),
        (format!("POLYGON ({SQUARE}, (3 -1, 4 -1, 4 11, 3 11))"), 90.0, 6.0),
        (format!("POLYGON ({SQUARE}, (1 1, 3 1, 3 3, 1 3), (2 2, 2 4, 4 4, 4 2))"), 93.0, 6.0),
    ] {
        let row = row(&wkt, false);
        assert_eq!((row.repaired, row.message), (Some(true), None), "{wkt}");
        assert_relative_eq!(row.container_area.unwrap(), area, max_relative = 1e-9);
        assert_relative_eq!(row.scale.unwrap(), side, max_relative = 2e-6);
    }
}

#[test]
fn what_has_several_readings_is_repaired_only_on_request() {
    for (wkt, area) in [
        ("POLYGON ((0 0, 4 4, 4 0, 0 4))".to_owned(), 8.0),
        ("POLYGON ((0 0, -1 -1, 0 0, 6 6, 6 0, 0 6))".into(), 18.0),
        ("POLYGON ((0 0, 4 0, 4 4, 1 4, 1 1, 3 1, 3 3, 0 3))".into(), 15.0),
        (format!("POLYGON ({SQUARE}, (1 1, 3 3, 3 1, 1 3))"), 98.0),
        (format!("POLYGON ({SQUARE}, (20 0, 21 0, 21 1))"), 100.0),
        (format!("POLYGON ({SQUARE}, (8 4, 12 4, 12 6, 8 6), (20 0, 21 0, 21 1))"), 96.0),
        (format!("MULTIPOLYGON (({SQUARE}), ((5 0, 15 0, 15 10, 5 10)))"), 150.0),
        (format!("MULTIPOLYGON (({SQUARE}), ((10 0, 15 0, 15 10, 10 10)))"), 150.0),
    ] {
        let (refused, forced) = (solved(&wkt, false), row(&wkt, true));
        assert_eq!((refused.rows[0].error, refused.remedy), (Some("invalid"), Some(Remedy::Repair)), "{wkt}");
        assert_eq!(forced.repaired, Some(true), "{wkt}");
        assert_relative_eq!(forced.container_area.unwrap(), area, max_relative = 1e-9);
    }
}

#[test]
fn a_valid_polygon_is_never_touched() {
    let wkt = "POLYGON ((0.1 0.3, 10.7 0.1, 10.3 9.9, 0.2 10.1), (1 1, 2 1, 1 2))";
    let [plain, forced] = [false, true].map(|is_forced| row(wkt, is_forced));
    assert_eq!((forced.repaired, forced.polygon), (Some(false), plain.polygon));
}

#[test]
fn a_repaired_outline_keeps_the_indices_of_the_input() {
    let row = row(
        "MULTIPOLYGON (((20 0, 21 0, 21 1)), ((0 0, 10 0, 10 30, 0 30), (-1 9, 11 9, 11 31, -1 31)))",
        false,
    );
    let contacts = row.contacts.unwrap();
    assert!(
        row.part == Some(1)
            && contacts.iter().all(|contact| matches!(contact.touched, Touched::Container { part: 1, .. }))
    );
    let touches = |ring, edge| {
        contacts
            .iter()
            .any(|c| c.touched == Touched::Container { part: 1, ring, feature: Feature::Edge(edge) })
    };
    assert!(touches(0, 0) && touches(1, 0), "{contacts:?}");
}

#[test]
fn a_spike_in_lonlat_is_repaired_in_its_own_coordinates() {
    let wkt = "SRID=4326;POLYGON ((10 60, 10.002 60, 10.001 60, 10.001 60.001, 10 60.001))";
    let row = crate::row("largest --rotate=none", "1x1", wkt);
    assert_eq!(row.repaired, Some(true));
    assert_relative_eq!(row.scale.unwrap(), 55.8, max_relative = 1e-4);
}

#[test]
fn a_scribble_is_refused_rather_than_untangled() {
    let star = (0..20_001).map(|i| (f64::from(i) * 3.1).sin_cos()).map(|(y, x)| format!("{x} {y}"));
    assert_eq!(
        row(&format!("POLYGON (({}))", star.collect::<Vec<_>>().join(",")), true).error,
        Some("invalid")
    );
}
