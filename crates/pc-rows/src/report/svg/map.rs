//! Many rows as one map, with the containers coloured by their results.

mod legend;

use std::collections::{BTreeMap, HashSet};
use std::hash::BuildHasher;
use std::io::{self, BufWriter, Seek, Write};

use itertools::Itertools;
use legend::Outcome;
use pc_crs::Unit;
use pc_geom::{Bounds, Point};
use pc_io::text::printable;
use pc_io::{ReadError, Record, Records, Spool, spool};
use svg::Node;
use svg::node::element::{Group, Rectangle, Style, Title};

use super::{STYLE, margin_band, obstacle, path, scale_bar, stroke, with_unit, write_around, write_opening};
use crate::prepare::local::LocalPolygons;
use crate::prepare::obstacles::nearby::LocalObstacle;
use crate::prepare::rules::Rules;
use crate::report::words::headline;
use crate::solve::solved::Scene;

/// Pixels along the longer side of the map, around it, across its legend, and from one line of that to the next.
const SIDE: f64 = 1000.0;
const BORDER: f64 = 16.0;
const LEGEND: f64 = 230.0;
const LINE: f64 = 22.0;

/// The first containers choose the map's origin.
const SAMPLE: usize = 200;

/// Takes the containers' coordinates to the map's, which have y down and are true lengths near their origin.
#[derive(Clone, Copy, Debug)]
pub(in crate::report) struct MapFrame {
    origin: Point,
    stretch: Point,
    unit: Option<Unit>,
    is_on_ground: bool,
}

impl MapFrame {
    /// The frame about the middle one of the first `containers`; `None` if they are few enough for a panel each.
    pub(in crate::report) fn of(containers: Records, rules: &Rules) -> Result<Option<Self>, ReadError> {
        const MOST_PANELS: usize = 12;
        // A large record is let go at once, but for its place and the lengths there.
        let frames: Vec<Self> =
            containers.take(SAMPLE).filter_map_ok(|record| Self::about(&record, rules)).try_collect()?;
        let middle = frames.iter().sorted_by(|a, b| a.origin.y.total_cmp(&b.origin.y)).nth(frames.len() / 2);
        Ok(middle.copied().filter(|_| frames.len() > MOST_PANELS))
    }

    fn about(record: &Record, Rules { options, containers, .. }: &Rules) -> Option<Self> {
        let polygons =
            containers.polygons(record, |surfaces| surfaces.flattened(options.curve_tolerance())).ok()?.inner;
        let origin = polygons.bounds().centre();
        let local = LocalPolygons::new(Ok(polygons), containers, options.repair, 0.0);
        let vertex = local.rings_with(None).next().map_or(Point::ORIGIN, |ring| ring[0]);
        let stretch = |step: Point| match local.is_on_ground {
            true => 1.0 / (local.unproject(vertex + step) - local.unproject(vertex)).length(),
            false => 1.0,
        };
        let stretch = Point::new(stretch(Point::new(1.0, 0.0)), stretch(Point::new(0.0, 1.0)));
        Some(Self { origin, stretch, unit: containers.unit, is_on_ground: local.is_on_ground })
    }

    fn apply(&self, point: Point) -> Point {
        Point::new((point.x - self.origin.x) * self.stretch.x, (self.origin.y - point.y) * self.stretch.y)
    }
}

/// What one row adds to a map.
#[derive(Clone, Debug)]
pub(in crate::report) struct MapItem {
    outcome: Outcome,
    /// Whether its size is an area, and not a scale.
    is_area: bool,
    bounds: Bounds,
    margin: f64,
    /// Elements for the layers of those names.
    container: String,
    band: String,
    copy: String,
    /// The band and the element of each obstacle, with its distance.
    obstacles: Vec<([String; 2], f64)>,
}

impl MapItem {
    /// `key` is one that no other row has.
    pub(in crate::report) fn new(frame: &MapFrame, scene: Scene, title: &str, key: &str) -> Self {
        let (Scene { row, backdrop, .. }, container) = (scene, scene.container());
        let polygons = container.and_then(|local| local.input.as_ref());
        // A stray record that is off the globe would shrink the map to a dot.
        let polygons = polygons.filter(|_| row.error != Some("bad-coordinate"));
        let bounds = Bounds::of(
            polygons.iter().flat_map(|polygons| polygons.bounds().corners()).map(|p| frame.apply(p)),
        );
        let places = places_for(bounds.size().length());
        let outline = |ring: &[Point]| stroke(ring.iter().map(|&point| frame.apply(point)), places) + "Z";
        let data = polygons.iter().flat_map(|polygons| polygons.rings()).map(outline).join("");
        let unprojected =
            |ring: &[Point]| ring.iter().filter_map(|&point| Some(container?.unproject(point))).collect_vec();
        let copy = scene.copy_rings().map(|ring| outline(&unprojected(ring))).join("");
        let (outcome, tip) = (Outcome::of(row), printable(&format!("{title}: {}", headline(row, 4))));
        let element = |class: &str, data: &str| match data {
            "" => String::new(),
            _ => format!("{}\n", path(class, data).add(Title::new(&*tip))),
        };
        let near = |near: &LocalObstacle| {
            let data = |ring: &[Point]| {
                let points = unprojected(ring).into_iter().map(|point| frame.apply(point)).collect_vec();
                // The digits must not depend on the container, so that neighbours draw an obstacle alike.
                let size = Bounds::of(points.iter().copied()).size().length().max(near.obstacle.distance());
                stroke(points, places_for(size))
            };
            let distance = near.obstacle.distance();
            (obstacle(near, distance, data).map(|element| format!("{element}\n")), distance)
        };
        let has_band = backdrop.margin > 0.0 && !data.is_empty();
        Self {
            outcome,
            is_area: row.area.is_some(),
            bounds,
            margin: backdrop.margin,
            container: element(&outcome.class(), &data),
            band: if has_band {
                format!("{}\n", margin_band(&data, backdrop.margin, key))
            } else {
                String::new()
            },
            copy: element("copy", &copy),
            obstacles: backdrop.obstacles.iter().map(near).collect(),
        }
    }

    pub(in crate::report) fn weight(&self) -> usize {
        let obstacles = self.obstacles.iter().flat_map(|(elements, _)| elements);
        [&self.container, &self.band, &self.copy].into_iter().chain(obstacles).map(String::len).sum()
    }
}

/// The decimals that give something of this `size` five digits.
fn places_for(size: f64) -> i32 {
    if size.is_normal() { (4.0 - size.log10().floor()).min(300.0) as i32 } else { 6 }
}

/// Elements that wait for the end of the document.
struct Pending(BufWriter<Box<dyn Spool>>);

impl Default for Pending {
    fn default() -> Self {
        Self(BufWriter::new(spool()))
    }
}

impl Pending {
    fn write(&mut self, out: &mut dyn Write, group: &Group) -> io::Result<()> {
        self.0.rewind()?;
        write_around(out, group, self.0.get_mut())
    }
}

pub(in crate::report) struct Map {
    frame: MapFrame,
    bounds: Bounds,
    /// How many rows have each outcome.
    counts: BTreeMap<Outcome, u64>,
    is_area: bool,
    /// The least and the greatest margin of the rows.
    margins: [f64; 2],
    /// The containers by outcome, with all sizes in the last.
    containers: [Pending; 4],
    bands: Pending,
    copies: Pending,
    /// The obstacles' bands, and the obstacles.
    obstacles: [Pending; 2],
    /// Hashes of the obstacles that are drawn, since an obstacle is near several containers.
    drawn: HashSet<u64>,
    /// The first few distances that they have.
    distances: Vec<String>,
}

impl Map {
    pub(in crate::report) fn new(frame: MapFrame) -> Self {
        let (counts, containers, bands, copies, obstacles, drawn, distances) = Default::default();
        Self {
            frame,
            bounds: Bounds::EMPTY,
            counts,
            is_area: false,
            margins: [f64::INFINITY, 0.0],
            containers,
            bands,
            copies,
            obstacles,
            drawn,
            distances,
        }
    }

    pub(in crate::report) fn add(&mut self, item: &MapItem) -> io::Result<()> {
        (self.bounds, self.is_area) = (self.bounds.union(item.bounds), self.is_area || item.is_area);
        if !item.container.is_empty() {
            self.margins = [self.margins[0].min(item.margin), self.margins[1].max(item.margin)];
        }
        *self.counts.entry(item.outcome).or_default() += 1;
        let layer =
            [Outcome::No, Outcome::Undecided, Outcome::Fits].partition_point(|&other| other <= item.outcome);
        self.containers[layer].0.write_all(item.container.as_bytes())?;
        for (elements, distance) in &item.obstacles {
            if self.drawn.insert(self.drawn.hasher().hash_one(elements)) {
                self.obstacles
                    .iter_mut()
                    .zip(elements)
                    .try_for_each(|(layer, element)| layer.0.write_all(element.as_bytes()))?;
                let words = with_unit(*distance, self.frame.unit);
                if self.distances.len() < 3 && !self.distances.contains(&words) {
                    self.distances.push(words);
                }
            }
        }
        self.bands.0.write_all(item.band.as_bytes())?;
        self.copies.0.write_all(item.copy.as_bytes())
    }

    pub(in crate::report) fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        let bounds = if self.bounds.size().is_finite() {
            self.bounds
        } else {
            Bounds::of([Point::ORIGIN, Point::new(1.0, 1.0)])
        };
        let pixel = (bounds.size().x.max(bounds.size().y) / SIDE).max(f64::MIN_POSITIVE);
        let size = bounds.size() / pixel;
        let (width, height) =
            ((size.x + 3.0 * BORDER + LEGEND).ceil(), (size.y + 2.0 * BORDER).max(15.0 * LINE).ceil());
        // A band under a pixel wide would only blur the boundaries.
        let has_bands = self.margins[1] >= pixel;
        let (mut legend, fills) = self.legend(Point::new(size.x + 2.0 * BORDER, BORDER), has_bands);
        // Across a continent, no one scale is true.
        if !self.frame.is_on_ground || SIDE * pixel * self.frame.unit.map_or(1.0, Unit::metres) < 1e6 {
            legend.append(scale_bar(
                Point::new(size.x + 2.0 * BORDER, height - BORDER),
                140.0,
                pixel,
                self.frame.unit,
            ));
        }
        let style = Style::new(format!(
            "{STYLE}{fills}.copy{{fill:#3f8fd6;fill-opacity:.9}}.margin{{stroke:#efe6c4;stroke-opacity:.55}}"
        ));
        let background = Rectangle::new().set("width", width).set("height", height).set("fill", "#fff");
        let document = svg::Document::new()
            .set("viewBox", (0, 0, width, height))
            .set("width", width)
            .set("height", height);
        write_opening(out, &document.add(style).add(background).add(legend))?;

        let Point { x, y } = Point::new(BORDER, BORDER) - bounds.min / pixel;
        let transform = format!("translate({x} {y}) scale({})", 1.0 / pixel);
        // An inner viewport keeps long obstacles out of the legend.
        write_opening(
            out,
            &svg::Document::new().set("width", size.x + 1.5 * BORDER).set("height", size.y + 2.0 * BORDER),
        )?;
        write_opening(out, &Group::new().set("transform", transform).set("stroke-width", 0.4 * pixel))?;
        write_opening(out, &Group::new().set("id", "containers").set("stroke", "#52606d"))?;
        self.containers.iter_mut().try_for_each(|layer| layer.write(out, &Group::new()))?;
        writeln!(out, "</g>")?;
        if has_bands {
            self.bands.write(out, &Group::new().set("id", "margins"))?;
        }
        self.obstacles[0].write(out, &Group::new().set("class", "reach"))?;
        self.obstacles[1].write(out, &Group::new().set("id", "obstacles").set("stroke-width", pixel))?;
        self.copies.write(out, &Group::new().set("id", "copies"))?;
        writeln!(out, "</g>\n</svg>\n</svg>")
    }
}
