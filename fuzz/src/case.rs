//! What a target must offer, and how its cases are run and shrunk.

use std::fmt::Debug;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pc_testkit::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The kind of failure of a case that does not end.
pub(crate) const HANG: &str = "hang";

/// No case needs a tenth of this, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(120);

/// How many simpler cases to try before settling for what shrinking has reached.
const SHRINKING_TRIES: usize = 300;

/// One input to a target.
pub(crate) trait Case: Clone + Send + Serialize + DeserializeOwned + 'static {
    /// The target's name, and that of its folder in the corpus.
    const TARGET: &str;

    fn random(rng: &mut Rng) -> Self;

    /// Input that is rightly refused passes, so shrinking need not keep a case valid.
    fn check(&self) -> Outcome;

    /// Cases that are each one step simpler, the boldest steps first.
    fn simpler(&self) -> Vec<Self>;
}

#[derive(Debug)]
pub(crate) struct Failure {
    /// The rule that was broken. Shrinking keeps it the same.
    pub(crate) kind: &'static str,
    pub(crate) detail: String,
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) fn require(holds: bool, kind: &'static str, evidence: impl Debug) -> Outcome {
    if holds { Ok(()) } else { Err(Failure { kind, detail: format!("{evidence:?}") }) }
}

/// The first panic since the last case began, on any thread.
static PANIC: Mutex<Option<String>> = Mutex::new(None);

/// Makes a failure of a panic that a library catches, or that ends a thread of its own. Nor is it printed then, as it
/// would be at each step of shrinking. Cases must be run one at a time from now on.
pub(crate) fn count_panics() {
    std::panic::set_hook(Box::new(|panic| {
        _ = PANIC.lock().map(|mut first| _ = first.get_or_insert(panic.to_string()));
    }));
}

/// Checks a case on a thread of its own, so that a panic or a hang is a failure like any other.
pub(crate) fn run(case: &impl Case) -> Outcome {
    let (case, (sender, receiver)) = (case.clone(), mpsc::channel());
    thread::spawn(move || sender.send(case.check()));
    match (receiver.recv_timeout(PATIENCE), PANIC.lock().ok().and_then(|mut first| first.take())) {
        (Ok(outcome), None) => outcome,
        (Err(RecvTimeoutError::Timeout), _) => {
            Err(Failure { kind: HANG, detail: format!("no end in {PATIENCE:?}") })
        }
        (_, message) => Err(Failure { kind: "panic", detail: message.unwrap_or_default() }),
    }
}

/// A simpler case that fails in the same way.
pub(crate) fn shrunk<C: Case>(mut case: C, kind: &str) -> C {
    let mut tries = 0..SHRINKING_TRIES;
    let mut fails_alike =
        |case: &C| tries.next().is_some() && run(case).is_err_and(|failure| failure.kind == kind);
    while let Some(simpler) = case.simpler().into_iter().find(&mut fails_alike) {
        case = simpler;
    }
    case
}

/// The list without each of its halves, then each of its quarters, and so on down to single items.
pub(crate) fn shortened<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    let lengths =
        std::iter::successors(Some(items.len().div_ceil(2)), |&length| (length > 1).then_some(length / 2));
    lengths.filter(|&length| length > 0).flat_map(move |length| {
        let without =
            move |start: usize| [&items[..start], &items[items.len().min(start + length)..]].concat();
        (0..items.len()).step_by(length).map(without)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Panics on a 7, and fails on a 3 that has no 7 beside it.
    #[derive(Clone, Serialize, serde::Deserialize)]
    struct Digits(Vec<u8>);

    impl Case for Digits {
        const TARGET: &str = "digits";

        fn random(_: &mut Rng) -> Self {
            Self((0..10).collect())
        }

        fn check(&self) -> Outcome {
            assert!(!self.0.contains(&7), "seven");
            require(!self.0.contains(&3), "three", &self.0)
        }

        fn simpler(&self) -> Vec<Self> {
            shortened(&self.0).map(Self).collect()
        }
    }

    #[test]
    fn a_panic_is_a_failure_and_shrinking_keeps_its_kind() {
        let case = Digits::random(&mut Rng::new(0));
        assert_eq!(run(&case).unwrap_err().kind, "panic");
        assert_eq!(shrunk(case, "panic").0, [7]);
    }
}
