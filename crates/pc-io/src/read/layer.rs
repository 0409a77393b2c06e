//! `FILE#NAME`: which layer or sheet of a file is meant.

use itertools::Itertools;

use crate::ReadError;
use crate::text::quoted;

/// The index of `wanted` among `names`; failing that, in another letter case. With none wanted, that of the only
/// name for which `is_likely` holds, or of the only one at all. `noun` is what the format calls a layer.
pub(super) fn choose(
    noun: &str,
    wanted: Option<&str>,
    names: &[&str],
    mut is_likely: impl FnMut(usize) -> bool,
) -> Result<usize, ReadError> {
    if let Some(wanted) = wanted {
        let loose = || names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
        let found = names.iter().position(|&name| name == wanted).or_else(loose);
        return found.ok_or_else(|| unknown_layer(noun, wanted, names));
    }
    let likely = (0..names.len()).filter(|&index| names.len() == 1 || is_likely(index)).collect_vec();
    let candidates =
        if likely.is_empty() { names.to_vec() } else { likely.iter().map(|&index| names[index]).collect() };
    match likely[..] {
        [only] => Ok(only),
        _ if names.is_empty() => Err(ReadError::Unreadable(format!("it holds no {noun}"))),
        _ => Err(ReadError::Unreadable(format!(
            "it has the {noun}s {}; choose one by putting #NAME after the file's name",
            listed(candidates)
        ))),
    }
}

pub(super) fn unknown_layer(
    noun: &str,
    wanted: &str,
    names: impl IntoIterator<Item = impl AsRef<str>>,
) -> ReadError {
    ReadError::Unreadable(format!("it has no {noun} {}; there are {}", quoted(wanted), listed(names)))
}

fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const MOST: usize = 40;
    let names = names.into_iter().collect_vec();
    let shown = names.iter().take(MOST).map(|name| quoted(name.as_ref())).join(", ");
    match names.len() {
        0 => "none".into(),
        1..=MOST => shown,
        count => format!("{shown} and {} more", count - MOST),
    }
}
