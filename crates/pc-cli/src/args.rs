//! The command line. What an option means, and which values it takes, is for [`Options::set`] to say.

mod help;
mod options;

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use clap_complete::Shell;
use options::{Avoided, avoid, common, flag, rectangle, roomiest, shapes, signed, value};
use pc_io::text::shortened;
use pc_rows::{Options, Refusal, Role, Spelling, Task};

/// How the command spells a remedy.
pub(crate) const SPELLING: Spelling = Spelling {
    option: |name, value| Some(format!("--{name} {value}").trim_end().to_owned()),
    system_of_obstacles: "its system in a .prj beside it",
};

#[rustfmt::skip]
pub(crate) fn command() -> Command {
    const TOLERANCE: [&str; 1] = ["tolerance"];
    const ENGINE: [&str; 4] = ["algorithm", "no-shortcuts", "strategy", "seed"];
    let subcommands = [
        Command::new("largest")
            .about("The largest copy of SHAPE that goes inside CONTAINER, and a bound that none exceeds")
            .arg(flag("best", "One row a shape: the container in which its scale is greatest. Shapes may share a container"))
            .arg(value("case", "C", "The best copy of one case of chan-hair: with 2, 3 or 4 vertices on the boundary"))
            .args(shapes()).args(common()).arg(avoid())
            .after_help(help::LARGEST),
        Command::new("fit")
            .about("Does SHAPE go inside CONTAINER at its own size, and where?")
            .arg(flag("best", "One row a shape: the container of least area that it fits. None is used up, so for a cut list see `assign`"))
            .args(shapes()).args(common()).args([avoid(), roomiest()]).mut_args(hiding(&TOLERANCE))
            .after_help(help::FIT),
        Command::new("rectangle")
            .about("The rectangle of greatest area in CONTAINER, of any proportions, and an area that none exceeds")
            .args(rectangle()).args(common()).arg(avoid()).mut_args(hiding(&ENGINE))
            .after_help(help::RECTANGLE),
        Command::new("assign")
            .about("A container of its own for each piece of a cut list: as many as can be placed, in the least area")
            .arg(value("match", "FIELD", "Pair only rows that agree in this property or column, such as the material. It may be repeated").action(ArgAction::Append))
            .args(shapes()).args(common()).args([avoid(), roomiest()]).mut_args(hiding(&TOLERANCE))
            .after_help(help::ASSIGN),
        Command::new("profile")
            .about("The largest scale at each rotation, in a convex container")
            .arg(signed("step", "DEGREES", "Degrees from one rotation to the next").default_value("1"))
            .args(shapes()).args(common()).mut_args(hiding(&TOLERANCE)).mut_args(hiding(&ENGINE))
            .after_help(help::PROFILE),
        Command::new("four-contacts")
            .about("Every placement with four vertices on the boundary of a convex container")
            .arg(flag("count", "Print only the number of placements"))
            .args(shapes()).args(common()).mut_args(hiding(&["tolerance", "algorithm"]))
            .after_help(help::FOUR_CONTACTS),
        Command::new("completions")
            .about("A script that completes the command in a shell")
            .arg(Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell)))
            .after_help(help::COMPLETIONS),
    ];
    Command::new("polycontain")
        .about("Does this shape go inside that one, where, and how large can it be?")
        .version(env!("CARGO_PKG_VERSION"))
        .max_term_width(110)
        .subcommands(subcommands).subcommand_required(true).arg_required_else_help(true)
        .after_help(help::OVERVIEW)
}

/// Keeps options out of the help of a command on which they have no effect. A script may give all commands the same.
fn hiding(names: &[&str]) -> impl Fn(Arg) -> Arg {
    |arg| if names.contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg }
}

/// The inputs and the output of a run, as they were named.
pub(crate) struct Request {
    /// A rectangle has no shapes.
    pub shapes: Option<OsString>,
    pub containers: OsString,
    pub avoided: Vec<Avoided>,
    pub output: Option<PathBuf>,
    pub has_chosen_format: bool,
}

impl Request {
    /// Reads the arguments of the subcommand `name`.
    pub(crate) fn parse(name: &str, matches: &ArgMatches) -> Result<(Self, Options)> {
        let mut options = Options::new(match name {
            "largest" => Task::Largest,
            "fit" => Task::Fit,
            "rectangle" => Task::Rectangle,
            "assign" => Task::Assign,
            "profile" => Task::Profile,
            _ => Task::FourContacts,
        });
        // Only the options of the run have text for their values.
        let texts = |name| matches.try_get_many::<String>(name).ok().flatten().into_iter().flatten();
        for name in matches.ids().map(clap::Id::as_str) {
            texts(name).try_for_each(|text| options.set(name, text))?;
        }
        let input = |name| matches.try_get_one::<OsString>(name).ok().flatten().cloned();
        let request = Self {
            shapes: input("shape"),
            containers: input("container").unwrap_or_default(),
            avoided: matches.try_get_many("avoid").ok().flatten().into_iter().flatten().cloned().collect(),
            output: matches.get_one::<PathBuf>("output").filter(|&path| path != "-").cloned(),
            has_chosen_format: matches.contains_id("format"),
        };
        ensure!(request.inputs().filter(|&input| input == "-").count() <= 1, "only one input can be `-`");
        let allows_cases =
            texts("algorithm").all(|name| ["auto", "chan-hair"].contains(&&*name.to_lowercase()));
        ensure!(allows_cases || texts("case").next().is_none(), "--case is for --algorithm chan-hair alone");
        Ok((request, options))
    }

    pub(crate) fn inputs(&self) -> impl Iterator<Item = &OsStr> {
        let layers = self.avoided.iter().map(|layer| &layer.input);
        self.shapes.iter().chain([&self.containers]).chain(layers).map(AsRef::as_ref)
    }

    pub(crate) fn input(&self, role: Role) -> &OsStr {
        match role {
            Role::Shapes => self.shapes.as_deref().unwrap_or_default(),
            Role::Containers => &self.containers,
            Role::Obstacles(number) => &self.avoided[number].input,
        }
    }

    /// What messages call an input.
    pub(crate) fn name(&self, role: Role) -> String {
        match self.input(role).to_string_lossy() {
            word if word == "-" => "standard input".to_owned(),
            word => shortened(&word, 200).into_owned(),
        }
    }

    pub(crate) fn cannot_write(&self) -> String {
        format!("cannot write {}", self.output.as_deref().unwrap_or("standard output".as_ref()).display())
    }

    pub(crate) fn refused(&self, refusal: &Refusal) -> anyhow::Error {
        anyhow!(SPELLING.refusal(refusal, |role| self.name(role)))
    }

    /// Makes the error of an input that cannot be read any further.
    pub(crate) fn unreadable(&self, role: Role) -> impl Fn(pc_io::ReadError) -> anyhow::Error {
        move |error| self.refused(&Refusal::Input(role, error))
    }
}
