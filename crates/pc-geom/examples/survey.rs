//! Checks two surveys of a plot, and measures the room within a setback of the one that is valid.

use pc_geom::{ConvexPolygon, Point, PolygonError, Region};

fn main() -> Result<(), PolygonError> {
    let fence = [[0.0, 0.0], [40.0, 0.0], [40.0, 30.0], [0.0, 21.0]];
    let pond = [[5.0, 5.0], [11.0, 5.0], [8.0, 9.0]];
    let misread_pond = [[5.0, 5.0], [11.0, 5.0], [8.0, 90.0]];

    for (name, hole) in [("first", misread_pond), ("second", pond)] {
        match Region::new(fence, [hole]) {
            Ok(plot) => println!("The {name} survey has {} square metres of dry land.", plot.area()),
            Err(error) => println!("The {name} survey is {}: {error}.", error.code()),
        }
    }

    if let Some(room) = ConvexPolygon::new(fence)?.inset(3.0) {
        println!("A setback of 3 metres from the fence leaves {:.1} square metres.", room.area());
        for post in [Point::new(20.0, 12.0), Point::new(20.0, 24.0)] {
            println!("A post at {post} is {:?}.", room.locate(post));
        }
    }
    Ok(())
}
