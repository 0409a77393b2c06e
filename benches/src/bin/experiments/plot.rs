//! A chart on log-log axes, where a power law is a line and its exponent is the slope.

use itertools::Itertools;
use pc_benches::canvas::{Align, Canvas, INK, PALETTE, Pen};
use pc_geom::{Bounds, Point};

use crate::chart::{Chart, Quantity};
use crate::table::duration;

const SIZE: Point = Point::new(800.0, 400.0);

/// The pixels of the curves. The legend is to their right.
const FRAME: Bounds = Bounds { min: Point::new(70.0, 46.0), max: Point::new(490.0, 350.0) };

const GRID: Pen = Pen::line("#d9dee3", 0.8);

pub(crate) fn draw(chart: &Chart) -> Canvas {
    let mut svg = Canvas::new(SIZE.x, SIZE.y);
    let axes = Axes::of(chart);
    svg.text(Point::new(SIZE.x / 2.0, 20.0), Align::Middle, 14.0, INK, &chart.title);
    axes.draw(&mut svg, chart);
    for (index, (series, &colour)) in chart.series.iter().zip(PALETTE.iter().cycle()).enumerate() {
        let pixels = series.logs(chart.shown).into_iter().map(|log| axes.pixel(log.into())).collect_vec();
        svg.polyline(pixels.iter().copied(), Pen::line(colour, 1.8));
        pixels.iter().for_each(|&pixel| svg.dot(pixel, colour));

        let key = Point::new(FRAME.max.x + 28.0, FRAME.min.y + 8.0 + 38.0 * index as f64);
        let slope =
            series.exponent(chart.shown).map_or_else(String::new, |slope| format!("exponent {slope:.2}"));
        svg.dot(key, colour);
        svg.text(key + Point::new(10.0, 0.0), Align::Start, 12.0, INK, &series.name);
        svg.text(key + Point::new(10.0, 15.0), Align::Start, 11.0, colour, &slope);
    }
    svg
}

/// The logarithms that the frame spans. Upward, they are whole.
struct Axes(Bounds);

impl Axes {
    fn of(chart: &Chart) -> Self {
        let logs = chart.series.iter().flat_map(|series| series.logs(chart.shown));
        let Bounds { min, max } = Bounds::of(logs.map(Point::from));
        Self(Bounds { min: Point::new(min.x, min.y.floor()), max: Point::new(max.x, max.y.floor() + 1.0) })
    }

    fn pixel(&self, log: Point) -> Point {
        let (offset, span, room) = (log - self.0.min, self.0.size(), FRAME.size());
        Point::new(FRAME.min.x + room.x * offset.x / span.x, FRAME.max.y - room.y * offset.y / span.y)
    }

    fn draw(&self, svg: &mut Canvas, chart: &Chart) {
        let Bounds { min, max } = self.0;
        for power in min.y as i32..=max.y as i32 {
            let ends = [min.x, max.x].map(|x| self.pixel(Point::new(x, f64::from(power))));
            let label = match chart.shown {
                Quantity::Seconds => duration(10_f64.powi(power)).replace(".00", "").replace(".0", ""),
                Quantity::Count => brief(10_usize.pow(power.unsigned_abs())),
            };
            svg.polyline(ends, GRID);
            svg.text(ends[0] - Point::new(8.0, 0.0), Align::End, 11.0, INK, &label);
        }
        for size in chart.series.iter().flat_map(|series| &series.samples).map(|sample| sample.size).unique()
        {
            let ends = [min.y, max.y].map(|y| self.pixel(Point::new((size as f64).log10(), y)));
            svg.polyline(ends, GRID);
            svg.text(ends[0] + Point::new(0.0, 14.0), Align::Middle, 11.0, INK, &brief(size));
        }
        svg.text(Point::new(FRAME.centre().x, FRAME.max.y + 34.0), Align::Middle, 12.0, INK, chart.variable);
    }
}

fn brief(number: usize) -> String {
    let units = [(1_000_000_000, "G"), (1_000_000, "M"), (1000, "k")];
    let (unit, prefix) = units.into_iter().find(|&(unit, _)| number.is_multiple_of(unit)).unwrap_or((1, ""));
    format!("{}{prefix}", number / unit)
}
