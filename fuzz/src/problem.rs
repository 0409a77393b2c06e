//! A shape, a container and options, put to every engine that takes them.

mod agreement;
mod generate;
mod promise;
mod rectangles;

use pc_solver::{Container, Obstacle, Region, Shape, Solver};
use pc_testkit::{Polygon, Ring, Rng};
use serde::{Deserialize, Serialize};

use crate::case::{Case, Outcome, shortened};

/// A fifth of the default. The thinnest needles among dents need some seconds, and to run out is a failure.
const AMPLE_WORK: u64 = Solver::DEFAULT_WORK_LIMIT / 5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Problem {
    shape: Ring,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    holes: Vec<Ring>,
    /// Lines and points, each with its distance.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    obstacles: Vec<(Ring, f64)>,
    /// The rings of each part, the outer one first.
    parts: Vec<Vec<Ring>>,
    margin: f64,
    rotate: String,
    mirror: bool,
    tolerance: Option<f64>,
    /// What is asked of `rectangle`, beside its largest of any proportions.
    #[serde(default)]
    rectangle: Option<rectangles::Sides>,
    /// A limit that may well cut the search short.
    work_limit: Option<u64>,
}

/// A problem whose polygons are valid.
struct Trial<'a> {
    problem: &'a Problem,
    shape: Shape,
    region: Region,
    container: Container,
    solver: Solver,
}

impl Case for Problem {
    const TARGET: &str = "engines";

    fn random(rng: &mut Rng) -> Self {
        generate::problem(rng)
    }

    fn check(&self) -> Outcome {
        self.trial().map_or(Ok(()), |trial| trial.check_agreement().and_then(|()| trial.check_rectangle()))
    }

    fn simpler(&self) -> Vec<Self> {
        let mut simpler = vec![
            Self { margin: 0.0, ..self.clone() },
            Self { rotate: "any".to_owned(), ..self.clone() },
            Self { mirror: false, ..self.clone() },
            Self { tolerance: None, ..self.clone() },
            Self { work_limit: None, ..self.clone() },
            Self { rectangle: None, ..self.clone() },
        ];
        simpler.retain(|other| other != self);
        simpler.extend(shortened(&self.parts).map(|parts| Self { parts, ..self.clone() }));
        simpler.extend(shortened(&self.shape).map(|shape| Self { shape, ..self.clone() }));
        simpler.extend(shortened(&self.holes).map(|holes| Self { holes, ..self.clone() }));
        simpler.extend(shortened(&self.obstacles).map(|obstacles| Self { obstacles, ..self.clone() }));
        for (part, rings) in self.parts.iter().enumerate() {
            let with_rings = |rings| Self { parts: replaced(&self.parts, part, rings), ..self.clone() };
            simpler.extend(shortened(rings).filter(|rest| rest.first() == rings.first()).map(with_rings));
            for (index, ring) in rings.iter().enumerate() {
                simpler.extend(shortened(ring).map(|rest| with_rings(replaced(rings, index, rest))));
            }
        }
        simpler
    }
}

impl Problem {
    fn trial(&self) -> Option<Trial<'_>> {
        let solver = Solver::new()
            .rotation(self.rotate.parse().ok()?)
            .mirror(self.mirror)
            .margin(self.margin)
            .work_limit(self.work_limit.unwrap_or(AMPLE_WORK));
        let region = Region::from_parts(self.parts.iter().map(|rings| (&rings[0], &rings[1..]))).ok()?;
        let obstacles = self.obstacles.iter().map(|(path, distance)| Obstacle::line(path, *distance).ok());
        Some(Trial {
            problem: self,
            shape: Shape::with_holes(&self.shape, &self.holes).ok()?,
            container: Container::new(region.clone(), obstacles.collect::<Option<Vec<_>>>()?),
            region,
            solver: self.tolerance.into_iter().fold(solver, Solver::tolerance),
        })
    }

    fn polygon(&self, part: usize) -> Polygon {
        Polygon { outer: self.parts[part][0].clone(), holes: self.parts[part][1..].to_vec() }
    }

    /// The problem with `change` applied to each ring of the container, and to each obstacle.
    fn with_container(&self, change: impl Fn(&Ring) -> Ring) -> Self {
        let parts = self.parts.iter().map(|rings| rings.iter().map(&change).collect()).collect();
        let obstacles = self.obstacles.iter().map(|(path, distance)| (change(path), *distance)).collect();
        Self { parts, obstacles, ..self.clone() }
    }

    /// The problem with `change` applied to each ring of the shape.
    fn with_shape(&self, change: impl Fn(&Ring) -> Ring) -> Self {
        Self { shape: change(&self.shape), holes: self.holes.iter().map(&change).collect(), ..self.clone() }
    }

    fn scale_distances(&mut self, factor: f64) {
        self.margin *= factor;
        self.obstacles.iter_mut().for_each(|(_, distance)| *distance *= factor);
    }
}

fn replaced<T: Clone>(items: &[T], index: usize, item: T) -> Vec<T> {
    [&items[..index], &[item], &items[index + 1..]].concat()
}
