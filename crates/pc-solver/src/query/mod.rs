//! The questions, each with its answer, and the loops over a container's parts and the mirror that they share.

mod as_rectangle;
mod by_hull;
mod by_outline;
mod engine_choice;
mod evidence;
mod fit;
mod four_contacts;
mod in_convex;
mod largest;
mod part_result;
mod profile;
mod question;
mod rectangle;
mod rectangle_answer;
mod roomiest;
mod summary;

pub use evidence::Reason;
pub use fit::{Doubt, Fit, Misfit, Verdict};
pub use four_contacts::{Best, ContactCopy, FourContacts};
pub use largest::Largest;
pub use profile::ProfilePoint;
pub(crate) use question::{ContainerQuery, Query};
pub use rectangle_answer::LargestRectangle;
