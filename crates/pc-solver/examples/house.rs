//! Which houses can stand on an L-shaped plot with a well, 3 m from every boundary?

use pc_solver::{Error, Region, Shape, Solver, Verdict};

fn main() -> Result<(), Error> {
    let outer = [[0.0, 0.0], [34.0, 2.0], [33.0, 17.0], [16.0, 16.0], [15.0, 31.0], [-1.0, 30.0]];
    let well = [[24.0, 6.0], [26.0, 6.0], [26.0, 8.0], [24.0, 8.0]];
    let plot = Solver::new().margin(3.0).prepare(&Region::new(outer, [well])?)?;

    for (width, depth) in [(15.0, 8.0), (22.0, 9.0), (14.0, 14.0)] {
        let house = Shape::new([[0.0, 0.0], [width, 0.0], [width, depth], [0.0, depth]])?;
        let answer = match plot.fit(&house)? {
            Verdict::Fits(fit) => format!("fits, turned by {:.1}°", fit.placement().angle().degrees()),
            Verdict::DoesNotFit(_) => {
                format!("fits only at {:.1}% of its size", 100.0 * plot.largest(&house)?.scale())
            }
            Verdict::Undecided(doubt) => format!("is undecided ({})", doubt.reason()),
        };
        println!("{width} by {depth} m {answer}");
    }
    Ok(())
}
