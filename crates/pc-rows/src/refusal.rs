//! What stops a whole run, and how a front end words it.

use itertools::Itertools;
use pc_io::{Notice, ReadError, Remedy};

use crate::options::{InvalidOption, Role};

/// Why a run gives no rows.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// This input cannot be read, or has two readings.
    #[error("{1}")]
    Input(Role, ReadError),
    /// The other inputs leave the containers' unit or system in doubt.
    #[error("{0}")]
    Disagreement(Notice),
    /// Some options contradict each other.
    #[error(transparent)]
    Options(#[from] InvalidOption),
    /// The pieces are too many to assign, or it is in doubt which of them match.
    #[error("{0}")]
    Assignment(pc_io::RecordError),
}

/// How a front end spells what a user could say.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    /// Spells an option and its value, unless the front end lacks that option. The value is empty for a flag, and in
    /// capitals if the user is to choose it.
    pub option: fn(&str, &str) -> Option<String>,
    /// What to give so that a layer of obstacles has a system, since no option does that.
    pub system_of_obstacles: &'static str,
}

impl Spelling {
    /// The options that apply `remedy` to the input of this `role`, if there are any.
    pub fn remedy(&self, remedy: Remedy, role: Role) -> Option<String> {
        let option = self.option;
        let own = |name, value| match role {
            Role::Shapes => option(&format!("shape-{name}"), value),
            Role::Containers => option(name, value),
            Role::Obstacles(_) => (remedy == Remedy::Crs).then(|| self.system_of_obstacles.into()),
        };
        match remedy {
            Remedy::Planar => own("coordinates", "planar"),
            Remedy::LonLat => own("coordinates", "lonlat"),
            Remedy::Crs => own("crs", "C"),
            Remedy::Id => own("id", "FIELD"),
            Remedy::Sizes => own("sizes", "A,B"),
            Remedy::Points => own("points", "A,B"),
            Remedy::ContainersCrs => option("crs", "C"),
            Remedy::Units => option("units", "U"),
            Remedy::Repair => option("repair", ""),
            Remedy::CurveTolerance => Some(format!("a larger {}", option("curve-tolerance", "")?)),
            Remedy::DecimalMark => Some(option("decimal", "point")? + " or " + &option("decimal", "comma")?),
            Remedy::GeometryColumn => option("wkt-column", "NAME"),
            Remedy::Encoding => Some(option("encoding", "NAME")? + ", such as windows-1252"),
        }
    }

    /// `message`, and after `verb` the options that apply any of the `remedies`.
    pub fn advised(&self, message: &str, verb: &str, remedies: &[Remedy], role: Role) -> String {
        match remedies.iter().filter_map(|&remedy| self.remedy(remedy, role)).join(" or ").as_str() {
            "" => message.to_owned(),
            options => format!("{message}; {verb} {options}"),
        }
    }

    /// The whole message for `refusal`, in which `name` says what each input is called.
    pub fn refusal(&self, refusal: &Refusal, name: impl Fn(Role) -> String) -> String {
        let unreadable = |role| format!("cannot read {}: ", name(role));
        let (lead, remedies, role) = match refusal {
            Refusal::Input(role, ReadError::Ambiguous(notice)) => (unreadable(*role), notice.remedies, *role),
            Refusal::Input(role, _) => (unreadable(*role), &[][..], *role),
            Refusal::Disagreement(notice) => {
                (name(Role::Containers) + ": ", notice.remedies, Role::Containers)
            }
            Refusal::Options(error) => return error.to_string(),
            Refusal::Assignment(error) => {
                return self.advised(
                    &format!("cannot assign: {error}"),
                    "give",
                    error.remedy().as_slice(),
                    Role::Containers,
                );
            }
        };
        self.advised(&format!("{lead}{refusal}"), "give", remedies, role)
    }
}

/// The error of a row for which the solver has no answer.
pub(crate) fn from_solver(error: pc_solver::Error) -> pc_io::RecordError {
    pc_io::RecordError::new(error.code(), error.to_string())
}
