//! The paths that DXF's entities draw, as seen from above.

use std::f64::consts::TAU;

use itertools::Itertools;
use kurbo::Affine;
use pc_geom::Point;
use pc_outline::Path;

use super::groups::Groups;
use crate::RecordError;
use crate::read::drawing::transformed;

/// The paths of an entity in the coordinates of its block. `vertices` are the `VERTEX` entities that follow it.
/// `None` if it is a surface whose outline cannot be read; text, dimensions and the like have no paths.
pub(super) fn paths(
    kind: &[u8],
    entity: Groups,
    vertices: &[Groups],
) -> Result<Option<Vec<Path>>, RecordError> {
    let in_own_plane = |paths: Vec<Path>, elevation: u16| {
        let plane = object_plane(entity, entity.number(elevation)?)?;
        Ok::<_, RecordError>(paths.into_iter().map(|path| transformed(path, plane)).collect())
    };
    Ok(Some(match kind {
        b"POINT" => vec![Path::through([entity.point(10)?])],
        b"LINE" => vec![Path::through([entity.point(10)?, entity.point(11)?])],
        b"CIRCLE" => in_own_plane(vec![Path::circle(entity.point(10)?, entity.number(40)?)], 30)?,
        b"ARC" => in_own_plane(vec![arc(entity, true)?], 30)?,
        b"ELLIPSE" => vec![ellipse(entity)?],
        b"SPLINE" => vec![spline(entity)?],
        b"LWPOLYLINE" => in_own_plane(vec![polyline(entity.runs(10), entity.has_flag(70, 1))?], 38)?,
        b"POLYLINE" if entity.has_flag(70, 16 | 64) => return Ok(None),
        b"POLYLINE" => {
            // A smoothed polyline lists the frame that it was made from too.
            let drawn = vertices.iter().copied().filter(|vertex| !vertex.has_flag(70, 16));
            let paths = vec![polyline(drawn, entity.has_flag(70, 1))?];
            if entity.has_flag(70, 8) { paths } else { in_own_plane(paths, 30)? }
        }
        b"HATCH" => in_own_plane(hatch(entity)?, 30)?,
        b"SOLID" | b"TRACE" => in_own_plane(vec![solid(entity)?], 30)?,
        b"REGION" | b"3DSOLID" | b"BODY" | b"3DFACE" | b"MESH" | b"MPOLYGON" | b"MLINE" | b"SURFACE"
        | b"PLANESURFACE" | b"ACAD_PROXY_ENTITY" => {
            return Ok(None);
        }
        _ => Vec::new(),
    }))
}

/// Whether entities of this kind are areas, and not lines.
pub(super) fn is_filled(kind: &[u8]) -> bool {
    matches!(kind, b"HATCH" | b"SOLID" | b"TRACE")
}

/// Its corners are numbered in a Z. A triangle repeats the third, or has no fourth.
fn solid(entity: Groups) -> Result<Path, RecordError> {
    let codes = [10, 11, 13, 12].into_iter().filter(|&code| entity.all(code).next().is_some());
    let corners: Vec<Point> = codes.map(|code| entity.point(code)).try_collect()?;
    let mut path = Path::through(corners.into_iter().dedup());
    path.close();
    Ok(path)
}

fn normal(entity: Groups) -> Result<[f64; 3], RecordError> {
    let normal = [entity.number(210)?, entity.number(220)?, entity.number_or(230, 1.0)?];
    Ok(if normal == [0.0; 3] { [0.0, 0.0, 1.0] } else { unit(normal) })
}

fn unit(vector: [f64; 3]) -> [f64; 3] {
    vector.map(|c| c / vector[0].hypot(vector[1]).hypot(vector[2]))
}

fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The map from an entity's own plane to its block's, by DXF's "arbitrary axis algorithm". A normal of -z mirrors.
pub(super) fn object_plane(entity: Groups, elevation: f64) -> Result<Affine, RecordError> {
    let z = normal(entity)?;
    let is_level = z[0].abs().max(z[1].abs()) < 1.0 / 64.0;
    let x = unit(cross(if is_level { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] }, z));
    let y = cross(z, x);
    Ok(Affine::new([x[0], x[1], y[0], y[1], z[0] * elevation, z[1] * elevation]))
}

/// The angle from `start` counter-clockwise to `end`: a whole turn if they differ by one.
fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    let is_whole = (end - start).abs() > 1.0 && sweep.min(TAU - sweep) < 1e-5;
    if is_whole { TAU } else { sweep }
}

/// A clockwise arc, which only a hatch has, counts its angles clockwise too.
fn arc(entity: Groups, is_counter_clockwise: bool) -> Result<Path, RecordError> {
    let (radius, start, end) =
        (entity.number(40)?, entity.number(50)?.to_radians(), entity.number(51)?.to_radians());
    let axes =
        [Point::new(radius, 0.0), Point::new(0.0, if is_counter_clockwise { radius } else { -radius })];
    Ok(Path::elliptical_arc(entity.point(10)?, axes, start, sweep(start, end)))
}

fn ellipse(entity: Groups) -> Result<Path, RecordError> {
    let (major, start, end) = (entity.point(11)?, entity.number(41)?, entity.number_or(42, TAU)?);
    let [x, y, _] = cross(normal(entity)?, [major.x, major.y, entity.number(31)?]);
    let minor = Point::new(x, y) * entity.number_or(40, 1.0)?;
    Ok(Path::elliptical_arc(entity.point(10)?, [major, minor], start, sweep(start, end)))
}

fn polyline<'a>(vertices: impl Iterator<Item = Groups<'a>>, is_closed: bool) -> Result<Path, RecordError> {
    let (mut path, mut bulge) = (Path::default(), 0.0);
    for vertex in vertices {
        path.bulge_to(vertex.point(10)?, bulge);
        bulge = vertex.number(42)?;
    }
    match is_closed {
        true if bulge != 0.0 => path.bulge_to(path.start(), bulge),
        true => path.close(),
        false => {}
    }
    Ok(path)
}

fn spline(entity: Groups) -> Result<Path, RecordError> {
    let is_closed = entity.has_flag(70, 1);
    if entity.all(10).next().is_none() {
        let tangents = [Some(entity.point(12)?), Some(entity.point(13)?)];
        return Ok(Path::interpolating(&entity.points(11)?, tangents, is_closed));
    }
    let mut path = nurbs(entity, 71, 41)?;
    if is_closed {
        path.close();
    }
    Ok(path)
}

fn nurbs(groups: Groups, degree_code: u16, weight_code: u16) -> Result<Path, RecordError> {
    let weights = groups.numbers(weight_code)?.into_iter().chain(std::iter::repeat(1.0));
    let controls = groups.points(10)?.into_iter().zip(weights).collect_vec();
    Ok(Path::nurbs(groups.number(degree_code)? as usize, &controls, &groups.numbers(40)?)?)
}

/// A closed path for each of its boundaries, but for those that keep it off a text.
fn hatch(entity: Groups) -> Result<Vec<Path>, RecordError> {
    let boundary = |groups: Groups| {
        if groups.has_flag(92, 2) {
            return polyline(groups.runs(10), true);
        }
        let edges: Vec<Path> = groups.runs(72).map(hatch_edge).try_collect()?;
        let gap =
            |point: Point, edge: &Path| (edge.start() - point).length().min((edge.end() - point).length());
        let mut path = Path::default();
        // Programs disagree on which way an edge runs, so each is turned to meet its neighbour.
        for (edge, next) in edges.iter().circular_tuple_windows() {
            let is_backward = match path.is_empty() {
                true => gap(edge.start(), next) < gap(edge.end(), next) / 1e3,
                false => (edge.end() - path.end()).length() < (edge.start() - path.end()).length(),
            };
            path.append(&if is_backward { edge.clone().reversed() } else { edge.clone() });
        }
        path.move_end(path.start());
        Ok(path)
    };
    entity.until(&[75, 98]).runs(92).filter(|groups| !groups.has_flag(92, 8)).map(boundary).collect()
}

fn hatch_edge(edge: Groups) -> Result<Path, RecordError> {
    let is_counter_clockwise = edge.number_or(73, 1.0)? != 0.0;
    match edge.number(72)? {
        1.0 => Ok(Path::through([edge.point(10)?, edge.point(11)?])),
        2.0 => arc(edge, is_counter_clockwise),
        3.0 => {
            // Unlike an ellipse by itself, it has true angles in place of parameters.
            let (major, ratio) = (edge.point(11)?, edge.number_or(40, 1.0)?);
            let parameter =
                |degrees: f64| (degrees.to_radians().sin() / ratio).atan2(degrees.to_radians().cos());
            let (start, end) = (edge.number(50)?, edge.number(51)?);
            let is_whole = sweep(start.to_radians(), end.to_radians()) == TAU;
            let turn = if is_whole { TAU } else { (parameter(end) - parameter(start)).rem_euclid(TAU) };
            let minor = major.perp() * if is_counter_clockwise { ratio } else { -ratio };
            Ok(Path::elliptical_arc(edge.point(10)?, [major, minor], parameter(start), turn))
        }
        4.0 => nurbs(edge, 94, 42),
        other => Err(RecordError::malformed(format!("a hatch has an edge of the unknown type {other}"))),
    }
}
