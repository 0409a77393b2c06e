//! A container with all that the rules make of it: its margin, the obstacles near it, and its direction.

use std::sync::{Arc, OnceLock};

use pc_geom::Region;
use pc_solver::{Prepared, Rotation, Solver};

use super::figure::Figure;
use super::rules::Rules;
use crate::model::fault::Fault;
use crate::obstacles::nearby::{LocalObstacle, Nearby};

#[derive(Debug)]
pub(super) struct Site {
    pub margin: f64,
    pub obstacles: Arc<[LocalObstacle]>,
    /// The region with those obstacles, if there are any.
    pub obstructed: Option<pc_solver::Container>,
    /// What replaces that where a copy may reach into some chords, and yet be clear of their curves.
    pub eroding: Option<Eroding>,
    /// The greatest tolerance with which one of them was flattened, or 0.
    pub curve_tolerance: f64,
    /// With the margin, and the turns for shapes that have none of their own.
    pub solver: Solver,
    /// The direction in degrees from which turns are counted.
    pub direction: f64,
    prepared: OnceLock<Option<Prepared>>,
}

/// The container for copies that have lost a rim of this `depth`, and so keep that much more from everything.
#[derive(Debug)]
pub(super) struct Eroding {
    pub depth: f64,
    pub container: pc_solver::Container,
}

impl Site {
    /// `region` is the `figure`'s. If it `is_relaxed`, curved obstacles are taken on the side that favours a fit.
    pub(super) fn new(
        rules: &Rules,
        solver: &Solver,
        figure: &Figure,
        region: &Region,
        direction: f64,
        is_relaxed: bool,
    ) -> Result<Self, Fault> {
        let margin = rules.margin_of(figure.record())?;
        let mut nearby = Nearby::new(margin, is_relaxed);
        for (input, layer) in rules.layers.iter().enumerate() {
            match figure.atlas() {
                None => nearby.add_planar(input, layer, region.bounds())?,
                Some(atlas) if atlas.has_room(layer.distance(margin)) => {
                    nearby.add_on_ground(input, layer, atlas)?;
                }
                Some(_) => {
                    return Err(Fault::unsupported("it was laid out before its obstacles were known"));
                }
            }
        }
        let Nearby { obstacles, intrusions, curve_tolerance, .. } = nearby;
        let each = || obstacles.iter().map(|near| &near.obstacle).zip(&intrusions);
        let firm = each().filter(|&(_, &intrusion)| intrusion == 0.0).map(|(obstacle, _)| obstacle.clone());
        let depth = intrusions.iter().copied().fold(0.0, f64::max);
        let widened =
            each().flat_map(|(own, intrusion)| own.with_distance(own.distance() + (depth - intrusion)));
        let mut site = Self {
            margin,
            obstructed: (!obstacles.is_empty()).then(|| pc_solver::Container::new(region.clone(), firm)),
            eroding: (depth > 0.0)
                .then(|| Eroding { depth, container: pc_solver::Container::new(region.clone(), widened) }),
            obstacles: obstacles.into(),
            curve_tolerance,
            solver: solver.clone().margin(margin),
            direction,
            prepared: OnceLock::new(),
        };
        if let Some(rotation) = rules.common_rotation() {
            site.solver = site.solver_with(rotation);
        }
        Ok(site)
    }

    /// Its solver, for a shape that may take these turns.
    pub(super) fn solver_with(&self, rotation: Rotation) -> Solver {
        self.solver.clone().rotation(rotation.shifted(self.direction))
    }

    /// `None` if its solver cannot take `container`, which the solver will say again when it is asked.
    pub(super) fn prepared(&self, container: &pc_solver::Container) -> Option<&Prepared> {
        self.prepared.get_or_init(|| self.solver.prepare(container).ok()).as_ref()
    }
}
