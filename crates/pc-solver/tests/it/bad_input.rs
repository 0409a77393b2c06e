//! Bad options and unsupported questions are typed errors.

use pc_solver::{Algorithm, Error, Rotation, RotationError, Solver};
use pc_testkit::convex::rectangle;

use crate::support::{convex, region, ring};

#[test]
fn malformed_sets_of_turns_say_what_is_wrong() {
    let malformed = |text: &str| RotationError::Malformed(text.to_owned());
    for (text, error) in [
        ("", RotationError::Empty),
        ("left", malformed("left")),
        ("0..", malformed("0..")),
        ("0,,90", malformed("")),
        ("0...5", malformed("0...5")),
        ("any,0", malformed("any")),
        ("350..10", RotationError::Reversed(350.0, 10.0)),
        ("0..inf", RotationError::NotFinite(f64::INFINITY)),
    ] {
        assert_eq!(text.parse::<Rotation>(), Err(error), "{text}");
    }
    assert!(matches!(Rotation::angles([f64::NAN]), Err(RotationError::NotFinite(_))));
    assert_eq!(Rotation::angles([]), Err(RotationError::Empty));
}

#[test]
fn options_out_of_range_are_named() {
    let square = convex(&rectangle(1.0, 1.0));
    let name_in = |error| if let Some(Error::BadOption { name, .. }) = error { name } else { "nothing" };
    for value in [-1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(name_in(Solver::new().margin(value).largest(&square, &square).err()), "margin");
        assert_eq!(name_in(Solver::new().tolerance(value).prepare(&square).err()), "tolerance");
        assert_eq!(name_in(Solver::new().profile(&square, &square, value).err()), "step");
    }
    assert_eq!(name_in(Solver::new().profile(&square, &square, 0.0).err()), "step");
    assert!("guess".parse::<Algorithm>().is_err());
}

#[test]
fn what_needs_a_convex_container_refuses_any_other() {
    let (square, ell) = (convex(&rectangle(1.0, 1.0)), region(&ring("0,0 2,0 2,1 1,1 1,2 0,2").into()));
    for algorithm in [Algorithm::AngleSearch, Algorithm::ChanHair] {
        assert_eq!(
            Solver::new().algorithm(algorithm).fit(&square, &ell),
            Err(Error::AlgorithmNeedsConvex(algorithm))
        );
    }
    assert_eq!(Solver::new().profile(&square, &ell, 1.0), Err(Error::ContainerNotConvex));
    assert_eq!(Solver::new().four_contacts(&square, &ell).unwrap_err().code(), "unsupported");
}
