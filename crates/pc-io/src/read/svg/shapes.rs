//! The paths of SVG's basic shapes and path data, in their own user space.

use std::f64::consts::FRAC_PI_2;
use std::fmt::Display;

use itertools::Itertools;
use kurbo::{Arc, SvgArc};
use pc_geom::Point;
use pc_outline::Path;
use svgtypes::{NumberListParser, PathParser, PathSegment};

use super::element::Element;
use crate::RecordError;

/// The elements that have paths.
pub(super) const SHAPES: [&str; 7] = ["path", "line", "rect", "circle", "ellipse", "polyline", "polygon"];

/// The paths that `element` draws, if it is a shape. Percentages are of `viewport`.
pub(super) fn paths(element: &Element, viewport: Point) -> Result<Vec<Path>, RecordError> {
    let point = |x, y| element.point([x, y], viewport);
    // A radius that is not given is the other one.
    let radii = || {
        let (rx, ry) = (element.length("rx", viewport.x)?, element.length("ry", viewport.y)?);
        Ok::<_, RecordError>(Point::new(rx.or(ry).unwrap_or(0.0), ry.or(rx).unwrap_or(0.0)))
    };
    let path = match element.name() {
        "path" => return path_data(element.attribute("d").unwrap_or_default()),
        "line" => Path::through([point("x1", "y1")?, point("x2", "y2")?]),
        "rect" => rectangle(point("x", "y")?, point("width", "height")?, radii()?),
        "circle" => {
            let radius = element.length("r", viewport.length() / 2_f64.sqrt())?;
            Path::circle(point("cx", "cy")?, radius.unwrap_or(0.0))
        }
        "ellipse" => {
            let (centre, radii) = (point("cx", "cy")?, radii()?);
            Path::circle(Point::ORIGIN, 1.0).mapped(|p| centre + Point::new(p.x * radii.x, p.y * radii.y))
        }
        name @ ("polyline" | "polygon") => {
            let mut path = points(element.attribute("points").unwrap_or_default())?;
            if name == "polygon" {
                path.close();
            }
            path
        }
        _ => return Ok(Vec::new()),
    };
    Ok(vec![path])
}

fn points(list: &str) -> Result<Path, RecordError> {
    let broken = |cause: &dyn Display| RecordError::malformed(format!("its points are broken: {cause}"));
    let numbers: Vec<f64> =
        NumberListParser::from(list.trim()).try_collect().map_err(|error| broken(&error))?;
    match numbers.as_chunks::<2>() {
        (pairs, []) => Ok(Path::through(pairs.iter().copied().map(Point::from))),
        _ => Err(broken(&"the last has no y")),
    }
}

fn rectangle(corner: Point, size: Point, radii: Point) -> Path {
    let mut path = Path::default();
    if size.x <= 0.0 || size.y <= 0.0 {
        return path;
    }
    let (rx, ry) = (radii.x.min(size.x / 2.0), radii.y.min(size.y / 2.0));
    for (quarter, [x, y]) in (2..).zip([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]) {
        let vertex = corner + Point::new(x * size.x, y * size.y);
        if rx > 0.0 && ry > 0.0 {
            let centre = vertex + Point::new((1.0 - 2.0 * x) * rx, (1.0 - 2.0 * y) * ry);
            let axes = [Point::new(rx, 0.0), Point::new(0.0, ry)];
            let arc = Path::elliptical_arc(centre, axes, f64::from(quarter) * FRAC_PI_2, FRAC_PI_2);
            if path.is_empty() || (arc.start() - path.end()).length() > 1e-9 * size.length() {
                path.line_to(arc.start());
            }
            path.append(&arc);
        } else {
            path.line_to(vertex);
        }
    }
    path.close();
    path
}

fn path_data(data: &str) -> Result<Vec<Path>, RecordError> {
    use PathSegment as S;
    let (mut paths, mut path) = (Vec::new(), Path::default());
    // The last control point of the segment before, if that was a cubic and if it was a quadratic.
    let (mut cubic, mut quadratic) = (None, None);
    for segment in PathParser::from(data) {
        let segment =
            segment.map_err(|error| RecordError::malformed(format!("its path data is broken: {error}")))?;
        let pen = path.end();
        let at = |x, y| if segment.is_abs() { Point::new(x, y) } else { pen + Point::new(x, y) };
        let reflected = |control: Option<Point>| control.map_or(pen, |control| pen + (pen - control));
        let (smooth_cubic, smooth_quadratic) = (reflected(cubic.take()), reflected(quadratic.take()));
        match segment {
            S::MoveTo { x, y, .. } => paths.push(std::mem::replace(&mut path, Path::through([at(x, y)]))),
            S::LineTo { x, y, .. } => path.line_to(at(x, y)),
            S::HorizontalLineTo { x, .. } => path.line_to(Point::new(at(x, 0.0).x, pen.y)),
            S::VerticalLineTo { y, .. } => path.line_to(Point::new(pen.x, at(0.0, y).y)),
            S::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                path.bezier_to(&[at(x1, y1), *cubic.insert(at(x2, y2))], at(x, y));
            }
            S::SmoothCurveTo { x2, y2, x, y, .. } => {
                path.bezier_to(&[smooth_cubic, *cubic.insert(at(x2, y2))], at(x, y));
            }
            S::Quadratic { x1, y1, x, y, .. } => path.bezier_to(&[*quadratic.insert(at(x1, y1))], at(x, y)),
            S::SmoothQuadratic { x, y, .. } => {
                path.bezier_to(&[*quadratic.insert(smooth_quadratic)], at(x, y));
            }
            S::EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, x, y, .. } => {
                let ([from, to], x_rotation) =
                    ([pen, at(x, y)].map(|p| (p.x, p.y).into()), x_axis_rotation.to_radians());
                arc_to(&mut path, &SvgArc { from, to, radii: (rx, ry).into(), x_rotation, large_arc, sweep });
            }
            S::ClosePath { .. } => {
                // Relative moves in few digits miss their start by a hair, and a line back could cross the first.
                path.close_within(1e-6);
                let next = Path::through([path.start()]);
                paths.push(std::mem::replace(&mut path, next));
            }
        }
    }
    paths.push(path);
    paths.retain(|path| path.len() > 1);
    Ok(paths)
}

fn arc_to(path: &mut Path, arc: &SvgArc) {
    let end = Point::new(arc.to.x, arc.to.y);
    let Some(Arc { center, radii, start_angle, sweep_angle, x_rotation }) = Arc::from_svg_arc(arc) else {
        return path.line_to(end);
    };
    let major = Point::new(x_rotation.cos(), x_rotation.sin());
    let axes = [major * radii.x, major.perp() * radii.y];
    path.append(&Path::elliptical_arc(Point::new(center.x, center.y), axes, start_angle, sweep_angle));
    path.move_end(end);
}
