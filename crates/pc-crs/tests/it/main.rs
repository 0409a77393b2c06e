//! Systems and local planes, against closed forms and published coordinates.

use approx::assert_relative_eq;
use pc_crs::{Crs, Error, LocalProjection, Reprojection, System, Unit, cut_at_antimeridian};
use pc_geom::{Bounds, Point};
use pc_outline::{Polygons, Ring};

/// Metres in a thousandth of a degree east and north at 60 degrees, from the radii of curvature of WGS 84.
const EAST: f64 = 55.800_00;
const NORTH: f64 = 111.412_29;

fn system(name: &str) -> System {
    System::of(&Crs::named(name)).unwrap()
}

fn on_ground(name: &str, ring: &[[f64; 2]]) -> Result<(LocalProjection, Ring), Error> {
    let polygons = Polygons::from_ring(ring.iter().copied().map(Point::from).collect())?;
    let (projection, image) = LocalProjection::new(&polygons, &system(name), Unit::METRE, 0.0, Ok)?;
    Ok((projection, image.points().collect()))
}

fn mercator([x, y]: [f64; 2]) -> [f64; 2] {
    [x.to_radians(), y.to_radians().tan().asinh()].map(|radians| radians * 6_378_137.0)
}

#[test]
fn a_plot_has_its_size_in_metres_and_comes_back_as_it_was() {
    let plot = |x: f64| [[x, 59.9995], [x + 0.001, 59.9995], [x + 0.001, 60.0005], [x, 60.0005]];
    let wrapped = plot(179.9996).map(|[x, y]| [if x > 180.0 { x - 360.0 } else { x }, y]);
    for (name, ring) in [
        ("4326", plot(10.0)),
        ("4326", plot(179.9996)),
        ("4326", wrapped),
        ("3857", plot(10.0).map(mercator)),
    ] {
        let (projection, flat) = on_ground(name, &ring).unwrap();
        assert_relative_eq!((flat[1].x - flat[0].x + flat[2].x - flat[3].x) / 2.0, EAST, max_relative = 1e-6);
        assert_relative_eq!(flat[3].y - flat[0].y, NORTH, max_relative = 1e-6);
        for (point, [x, y]) in flat.into_iter().zip(ring) {
            assert_relative_eq!(projection.unproject(point).x, x, max_relative = 1e-13);
            assert_relative_eq!(projection.unproject(point).y, y, max_relative = 1e-13);
        }
    }
}

#[test]
fn large_polygons_have_a_distortion_and_vast_ones_are_errors() {
    // Ten degrees along the equator are that arc on the equatorial radius.
    let diamond = |reach: f64| {
        on_ground(
            "4326",
            &[[10.0, 0.0], [10.0 + reach, -1.0], [10.0 + 2.0 * reach, 0.0], [10.0 + reach, 1.0]],
        )
    };
    let ((projection, flat), arc) = (diamond(10.0).unwrap(), 10_f64.to_radians());
    assert_relative_eq!(Bounds::of(flat.iter().copied()).max.x, 6_378_137.0 * arc, max_relative = 1e-12);
    assert_relative_eq!(projection.distortion(flat.into_iter()), arc / arc.sin() - 1.0, max_relative = 0.01);
    assert!(matches!(diamond(46.0), Err(Error::TooWide(..))));
    assert!(matches!(
        on_ground("4326", &[[10.0, 89.0], [11.0, 89.0], [11.0, 91.0]]),
        Err(Error::NotLonLat(_))
    ));
}

#[test]
fn a_polygon_across_the_antimeridian_is_cut_there() {
    let ring = [[179.0, 0.0], [-178.0, 0.0], [-178.0, 1.0], [179.0, 1.0]].map(Point::from);
    let spans =
        cut_at_antimeridian(vec![ring.into()]).into_iter().map(|part| Bounds::of(part[0].iter().copied()));
    assert!(spans.map(|span| [span.min.x, span.max.x]).eq([[179.0, 180.0], [-180.0, -178.0]]));
}

#[test]
fn a_code_is_found_however_it_is_spelt() {
    for name in [
        "EPSG:2154",
        "epsg:2154",
        "2154",
        "urn:ogc:def:crs:EPSG:6.6:2154",
        "http://www.opengis.net/def/crs/EPSG/0/2154",
    ] {
        assert_eq!(Crs::named(name).name(), "EPSG:2154", "{name}");
    }
    assert_eq!(Crs::named("urn:ogc:def:crs:OGC:1.3:CRS84"), Crs::wgs_84());
}

#[test]
fn lonlat_and_web_mercator_need_no_dataset() {
    let reprojection = Reprojection::between(&Crs::wgs_84(), &Crs::named("EPSG:3857")).unwrap();
    let (image, accuracy) = reprojection.path(&[Point::new(10.0, 60.0)], false).unwrap();
    assert!((image[0] - mercator([10.0, 60.0]).into()).length() < 1e-6 && accuracy == 0.0);
    assert_eq!(System::of(&Crs::named("EPSG:2154")).is_some(), cfg!(feature = "epsg"));
}

#[test]
#[cfg(feature = "epsg")]
fn a_map_has_its_origin_where_it_is_defined_and_keeps_lengths_only_near_it() {
    // Lambert-93 puts 3° east, 46.5° north at (700 km, 6,600 km).
    let (lambert, origin) = (system("EPSG:2154"), Point::new(700e3, 6_600e3));
    assert!((lambert.position(Point::new(3.0, 46.5)) - origin).length() < 1e-3);
    let keeps_lengths =
        |corner| lambert.projection().unwrap().keeps_lengths(Bounds::of([corner]).grown(20.0));
    assert_eq!([origin, Point::new(700e3, 9_000e3)].map(keeps_lengths), [true, false]);
    assert_eq!(system("EPSG:2263").projection().unwrap().unit().name(), "us-ft");
}
