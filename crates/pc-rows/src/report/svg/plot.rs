//! A profile as a panel of an SVG: scale against angle.

use itertools::Itertools;
use pc_geom::{Bounds, Point};
use svg::Node;
use svg::node::element::Group;

use super::panel::{PANEL, Panel};
use super::{path, stroke, text};
use crate::report::number::significant;
use crate::row::Row;

const FRAME: Bounds = Bounds { min: Point::new(52.0, 16.0), max: Point::new(PANEL.x - 22.0, PANEL.y - 68.0) };

/// A curve has angles in degrees as x and scales as y, from left to right.
type Curve = Vec<Point>;

/// The curve of a profile, and that of the shape's mirror image.
#[derive(Default)]
pub(in crate::report) struct Plot([Curve; 2]);

impl Plot {
    pub(in crate::report) fn add(&mut self, row: &Row) {
        self.0[usize::from(row.mirrored == Some(true))].extend(row.angle.zip(row.scale).map(Point::from));
    }

    pub(in crate::report) fn into_panel(self, title: &str) -> Panel {
        let mut curves = self.0;
        curves.iter_mut().for_each(|curve| curve.sort_by(|a, b| a.x.total_cmp(&b.x)));
        let samples = || curves.iter().flatten().copied();
        // Of equal scales the one nearest to no turn is marked, as `largest` would choose it.
        let rank = |p: &Point| (p.y as f32, -p.x.abs(), p.x);
        let Some(best) = samples().reduce(|best, p| if rank(&p) > rank(&best) { p } else { best }) else {
            return Panel::captioned(Group::new(), title, "no angle to plot", "");
        };
        let axes = Axes::around(Bounds::of(samples()));
        let mut picture = axes.draw();
        for (curve, class) in curves.iter().zip(["curve", "curve mirrored"]) {
            let (dots, lines): (Vec<&[Point]>, _) = runs(curve).partition(|run| run.len() == 1);
            for (runs, class) in [(lines, class), (dots, &format!("{class} dots"))] {
                let data = runs.iter().map(|run| stroke(run.iter().map(|&p| axes.pixel(p)), 2)).join("");
                if !data.is_empty() {
                    picture.append(path(class, data));
                }
            }
        }
        picture.append(path("contacts", stroke([axes.pixel(best)], 2)));
        let headline =
            format!("best of the angles sampled: {} at {}°", significant(best.y, 6), significant(best.x, 6));
        let note = if curves[1].is_empty() {
            "scale against angle"
        } else {
            "scale against angle; mirrored in green"
        };
        Panel::captioned(picture, title, &headline, note)
    }
}

/// The stretches of a curve between the gaps in its set of rotations.
fn runs(curve: &Curve) -> impl Iterator<Item = &[Point]> {
    // Quarter turns alone are separate choices rather than samples of a curve.
    let step = curve.iter().tuple_windows().map(|(a, b)| b.x - a.x).fold(45.0, f64::min);
    curve.chunk_by(move |a, b| b.x - a.x < 1.5 * step)
}

struct Axes {
    angles: Axis,
    scales: Axis,
}

impl Axes {
    fn around(bounds: Bounds) -> Self {
        let span = bounds.size().x;
        let angle_step = [1.0, 2.0, 5.0, 15.0, 30.0, 45.0].into_iter().find(|step| span <= 6.0 * step);
        // A flat profile is shown flat, rather than with its rounding errors magnified.
        let rough = bounds.size().y.max(bounds.max.y / 100.0).max(f64::MIN_POSITIVE) / 5.0;
        let power = 10_f64.powf(rough.log10().floor());
        let scale_step = [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter().find(|&step| step >= rough);
        Self {
            angles: Axis::over(bounds.min.x, bounds.max.x, angle_step.unwrap_or(90.0)),
            scales: Axis::over(bounds.min.y, bounds.max.y, scale_step.unwrap_or(10.0 * power)),
        }
    }

    fn pixel(&self, p: Point) -> Point {
        let size = FRAME.size();
        Point::new(
            FRAME.min.x + size.x * self.angles.share(p.x),
            FRAME.max.y - size.y * self.scales.share(p.y),
        )
    }

    fn draw(&self) -> Group {
        let (mut axes, mut lines) = (Group::new(), Vec::new());
        for angle in self.angles.ticks() {
            let x = self.pixel(Point::new(angle, 0.0)).x;
            lines.push([Point::new(x, FRAME.min.y), Point::new(x, FRAME.max.y)]);
            axes.append(text("note", Point::new(x, FRAME.max.y + 15.0), &(significant(angle, 6) + "°")));
        }
        for scale in self.scales.ticks() {
            let y = self.pixel(Point::new(0.0, scale)).y;
            lines.push([Point::new(FRAME.min.x, y), Point::new(FRAME.max.x, y)]);
            axes.append(text("note end", Point::new(FRAME.min.x - 6.0, y + 4.0), &significant(scale, 6)));
        }
        axes.add(path("grid", lines.into_iter().map(|line| stroke(line, 2)).join("")))
    }
}

/// A range from one multiple of `step` to a later one.
struct Axis {
    first: f64,
    steps: u32,
    step: f64,
}

impl Axis {
    fn over(low: f64, high: f64, step: f64) -> Self {
        // A value that passes a tick by rounding alone does not earn another.
        let (first, last) = ((low / step + 1e-6).floor(), (high / step - 1e-6).ceil());
        Self { first, steps: ((last - first) as u32).max(1), step }
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (0..=self.steps).map(|tick| (self.first + f64::from(tick)) * self.step)
    }

    fn share(&self, value: f64) -> f64 {
        (value / self.step - self.first) / f64::from(self.steps)
    }
}
