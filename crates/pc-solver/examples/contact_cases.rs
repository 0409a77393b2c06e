//! The three cases of Chan and Hair's algorithm, one by one, with every shortcut off.

use pc_solver::chan_hair::{self, Case};
use pc_solver::{ConvexPolygon, Error, Solver};

fn main() -> Result<(), Error> {
    let kite = ConvexPolygon::new([[0.0, 0.0], [3.0, -1.0], [5.0, 0.0], [3.0, 1.5]])?;
    let on_ellipse = |step: i32| (f64::from(step) * std::f64::consts::TAU / 50.0).sin_cos();
    let container = ConvexPolygon::hull((0..50).map(on_ellipse).map(|(sin, cos)| [10.0 * cos, 5.0 * sin]))?;
    let solver = Solver::new().shortcuts(false);

    for case in [Case::TwoContacts, Case::ThreeContacts, Case::FourContacts] {
        let best = chan_hair::best(&solver, case, &kite, &container)?;
        let scale = best.copy().map_or(0.0, |copy| copy.placement().scale());
        println!("{case:?}: scale {scale:.6}, after {} pairings", best.stats().count("pairings"));
    }
    println!("The optimum: {:.6}", Solver::new().largest(&kite, &container)?.scale());
    Ok(())
}
