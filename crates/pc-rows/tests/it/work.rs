//! One budget of work covers a row, and no answer depends on what was asked before it.

use crate::*;

const ELL: &str = "POLYGON ((0 0, 20 0, 20 8, 8 8, 8 20, 0 20))";
const ROUND_ELL: &str = "CURVEPOLYGON (COMPOUNDCURVE ((0 20, 0 0, 20 0), CIRCULARSTRING (20 0, 24 4, 20 8), (20 8, 8 8, 8 20, 0 20)))";

fn steps(call: &str, shape: &str, container: &str) -> u64 {
    first(call, shape, container).stats.count("steps")
}

#[test]
fn the_solve_that_explains_a_no_is_counted() {
    let (hindered, bare) = (first("fit --margin=2", "15x7", ELL), steps("fit", "15x7", ELL));
    assert_eq!((hindered.rows[0].fits, hindered.rows[0].fits_without_margin), (Some(false), Some(true)));

    let ell = pc_solver::Region::without_holes(parts(ELL).remove(0).remove(0).remove(0)).unwrap();
    let alone = pc_solver::Solver::new()
        .margin(2.0)
        .fit(&pc_solver::ConvexPolygon::rectangle(15.0, 7.0).unwrap(), &ell);
    assert_eq!(hindered.stats.count("steps"), alone.unwrap().stats().count("steps") + bare);
}

#[test]
fn both_solves_of_a_curved_pair_share_the_limit() {
    let (whole, all) = (row("largest", "regular:5", ROUND_ELL), steps("largest", "regular:5", ROUND_ELL));
    // With a limit of its own, each solve would finish within three quarters of what both take.
    let cut_short = first(&format!("largest --work-limit={}", 3 * all / 4), "regular:5", ROUND_ELL);
    let row = &cut_short.rows[0];
    assert!(cut_short.stats.count("steps") < 9 * all / 10, "{:?} of {all}", cut_short.stats);
    assert_eq!(
        (whole.optimal, row.optimal, row.reason),
        (Some(true), Some(false), Some(pc_solver::Reason::WorkLimit))
    );
    assert!(row.scale <= whole.upper_bound && whole.scale <= row.upper_bound);
    assert!(row.upper_bound < whole.upper_bound.map(|bound| 1.1 * bound), "{row:?}");
}

#[test]
fn only_a_no_says_whether_the_margin_is_its_cause() {
    let answers = ["circle:7", "circle:8", "circle:9", "circle:11"]
        .map(|disc| row("fit --margin=1", disc, "circle:10"));
    let expected =
        [(Some(true), None), (Some(true), None), (Some(false), Some(true)), (Some(false), Some(false))];
    assert_eq!(answers.map(|row| (row.fits, row.fits_without_margin)), expected);
}

#[test]
fn a_container_gives_the_same_rows_and_counts_whatever_it_has_met() {
    let shapes = "length,width\n15,7\n3,2\n30,1\n6,6";
    for call in
        ["largest --align", "fit --margin=1", "fit --margin=0.5 --avoid=CIRCULARSTRING (0 9, 4 13, 8 9)"]
    {
        let run = Run::new(call, shapes, ROUND_ELL).unwrap();
        let text = |solved: Solved| serde_json::to_string(&(&solved.rows, &solved.stats)).unwrap();
        let shared = run.solver.container(run.containers.records().unwrap().next().unwrap().unwrap());
        let shapes =
            run.shapes.records().unwrap().map(|record| run.solver.shape(record.unwrap())).collect_vec();
        let backwards = shapes.iter().rev().map(|shape| text(run.solver.solve(shape, &shared))).collect_vec();
        assert!(run.solved().map(text).eq(backwards.into_iter().rev()), "{call}");
    }
}
