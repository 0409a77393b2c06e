use std::ops::Range;

use pc_rangesearch::{
    Batch, ConvexChain, Counts, Ellipse, Envelope, Error, HalfPlane, Input, Point, RangeTree, Regions,
    Simulation, Stabber,
};

const NOT_FINITE: [f64; 3] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY];
const INVERTED: Range<usize> = Range { start: 2, end: 1 };
const POINTS: [Point; 2] = [Point::ORIGIN, Point::new(1.0, 0.0)];

fn disc() -> Ellipse {
    Ellipse::circle([0.0, 0.0], 1.0)
}

fn one_region() -> Regions {
    let mut regions = Regions::new();
    regions.push(disc(), 0..2).unwrap();
    regions
}

#[test]
fn each_bad_number_is_refused_with_its_place() {
    let not_finite = NOT_FINITE.map(|number| (number, Error::NotFinite as fn(Input) -> Error));
    for (bad, error) in not_finite.into_iter().chain([(-2e60, Error::TooLarge as fn(Input) -> Error)]) {
        for slot in 0..6 {
            let n = |index| if index == slot { bad } else { 1.0 };
            let ellipse = Ellipse::new([[n(0), n(1)], [n(2), n(3)]], [n(4), n(5)]);
            assert_eq!(Envelope::new(&[disc(), ellipse], 1.0, 1.0).unwrap_err(), error(Input::Ellipse(1)));
            assert_eq!(one_region().push(ellipse, 0..1), Err(error(Input::Ellipse(1))));
        }
        let (points, regions) = ([Point::ORIGIN, Point::new(0.0, bad)], one_region());
        assert_eq!(ConvexChain::new(points).unwrap_err(), error(Input::Point(1)));
        assert_eq!(Batch::new(&regions, &points).unwrap_err(), error(Input::Point(1)));
        assert_eq!(Envelope::new(&[], 1.0, 1.0).unwrap().outside(points[1]), Err(error(Input::QueryPoint)));
        assert_eq!(
            Stabber::new(&regions, 1.0, 1.0).unwrap().stab(9, points[1]),
            Err(error(Input::QueryPoint))
        );
        assert_eq!(Envelope::new(&[], 1.0, bad).unwrap_err(), error(Input::Reach));
        let half_planes = [HalfPlane::new([0.0, 1.0], -5.0), HalfPlane::new([bad, 0.0], 0.0)];
        let within = ConvexChain::new(POINTS).unwrap().within(&half_planes, &mut Vec::new());
        assert_eq!(within, Err(error(Input::HalfPlane(1))));
    }
}

#[test]
fn radii_and_limits_must_be_finite() {
    let (regions, counts) = (one_region(), &mut Counts::default());
    let (batch, chain) = (Batch::new(&regions, &POINTS).unwrap(), ConvexChain::new(POINTS).unwrap());
    let error = Error::NotFinite(Input::Radius);
    for bad in NOT_FINITE {
        assert_eq!(Envelope::new(&[disc()], bad, 1.0).unwrap_err(), error);
        assert_eq!(Stabber::new(&regions, bad, 1.0).unwrap_err(), error);
        assert_eq!(batch.stab(bad, counts).unwrap_err(), error);
        let pushed = one_region().push_within(disc(), &chain, &[HalfPlane::new([1.0, 0.0], bad)]);
        assert_eq!(pushed, Err(Error::NotFinite(Input::HalfPlane(0))));
    }
    assert_eq!(batch.scan(f64::NAN, counts).unwrap_err(), error);
    assert_eq!(Simulation::new(&batch).resume(0.0..f64::NAN, counts).unwrap_err(), error);
    assert_eq!(Envelope::new(&[], 1.0, -1.0).unwrap_err().to_string(), "the reach is negative");
}

#[test]
fn inverted_intervals_are_refused() {
    let inverted = |input| Error::Inverted { input, range: INVERTED };
    let (mut regions, counts) = (one_region(), &mut Counts::default());
    assert_eq!(regions.push_ranges(disc(), &[0..1, INVERTED]), Err(inverted(Input::Positions(1))));
    assert_eq!((regions.len(), regions.positions(1).count()), (1, 0));
    assert_eq!(RangeTree::new([0..1, INVERTED], |_| ()).unwrap_err(), inverted(Input::Positions(1)));
    assert_eq!(ConvexChain::new(POINTS).unwrap().slice(INVERTED).unwrap_err(), inverted(Input::Slice));
    let envelope = Envelope::new(&[disc()], 1.0, 1.0).unwrap();
    assert_eq!(envelope.outside_among(POINTS[0], INVERTED, counts), Err(inverted(Input::QueryKeys)));
    let error = Batch::new(&regions, &POINTS).unwrap().with_keys(&[0..1, INVERTED]).unwrap_err();
    assert_eq!(error.to_string(), "the key interval of point 1 is inverted: 2..1 ends before it starts");
}

#[test]
fn positions_must_name_points() {
    let regions = one_region();
    let missing = |position, points| Error::NoSuchPosition { position, points };
    assert_eq!(Batch::new(&regions, &POINTS[..1]).unwrap_err(), missing(1, 1));
    assert_eq!(ConvexChain::new(POINTS).unwrap().slice(0..3).unwrap_err(), missing(2, 2));
    let batch = Batch::new(&regions, &POINTS).unwrap();
    assert_eq!(batch.select(&[0, 2]).unwrap_err(), missing(2, 2));
    assert_eq!(batch.select(&[1, 1]).unwrap_err(), Error::NotAscending { index: 1 });
    assert_eq!(batch.with_keys(&[]).unwrap_err(), Error::KeyCount { intervals: 0, points: 2 });
}

#[test]
fn nothing_at_all_is_ordinary_input() {
    let (regions, counts) = (Regions::new(), &mut Counts::default());
    let batch = Batch::new(&regions, &[]).unwrap();
    assert_eq!(batch.stab(1.0, counts), Ok(Vec::new()));
    assert_eq!(batch.scan(f64::NEG_INFINITY, counts), Ok(None));
    assert!(batch.split(4).is_empty());
    assert_eq!(Stabber::new(&regions, 1.0, 1.0).unwrap().stab(0, Point::ORIGIN), Ok(None));
    let envelope = Envelope::new(&[disc()], 0.0, 1.0).unwrap();
    assert_eq!(envelope.outside_among(POINTS[1], 5..9, counts), Ok(None));
    let mut ranges = vec![0..1, 2..3];
    ConvexChain::new([Point::ORIGIN; 0]).unwrap().within(&[], &mut ranges).unwrap();
    assert!(ranges.is_empty());
}
