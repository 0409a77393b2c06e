//! Among the copies that fit, one with the most room.

use super::evidence::{Evidence, Reason};
use super::fit::{Fit, Verdict};
use super::question::{ContainerQuery, Query};
use crate::model::{Error, Options, PartCache};

/// How near to the most room a copy must come, as a share of the shape's size.
const ROOM_TOLERANCE: f64 = 5e-4;

impl Query<'_> {
    pub(crate) fn fit(&self) -> Result<Verdict, Error> {
        match self.first_fit()? {
            Verdict::Fits(fit) if self.space.options.roomiest => self.widen(fit).map(Verdict::Fits),
            verdict => Ok(verdict),
        }
    }

    /// Bisects on what is added to every distance: a copy that keeps more also keeps less.
    fn widen(&self, mut best: Fit) -> Result<Fit, Error> {
        let (first, mut work) = (best.evidence.clone(), self.space.options.work());
        work.stats += &first.stats;
        let half_width = |size: pc_geom::Point| 0.5 * size.x.min(size.y);
        let widest = self.space.parts().map(|part| half_width(part.bounds().size())).fold(0.0, f64::max);
        let (mut low, mut high) = (best.spare(), widest - self.space.options.margin);
        // A search that was stopped has ruled nothing out, whether it ends with no copy or with a tight one.
        if best.is_tight() && work.remaining() > 0 {
            high = low;
        }
        let size = self.shape.hull.bounds().size();
        while high - low > (ROOM_TOLERANCE * size.x.max(size.y)).max(1e-12 * high) && work.may_continue() {
            let options = &Options { work_limit: work.remaining(), ..self.space.options.clone() };
            let (spare, caches) = (low.midpoint(high), &vec![PartCache::default(); self.space.caches.len()]);
            let verdict = Query { space: ContainerQuery { options, spare, caches, ..self.space }, ..*self }
                .first_fit()?;
            work.stats += verdict.stats();
            match verdict {
                Verdict::Fits(fit) if !fit.is_tight() => {
                    (low, best) = (fit.spare().max(spare), fit.released());
                }
                Verdict::Fits(_) | Verdict::Undecided(_) if work.remaining() == 0 => {}
                _ => high = spare,
            }
        }
        (best.reason, best.evidence) = (Reason::of_stop(&work), Evidence { stats: work.stats, ..first });
        Ok(best)
    }
}
