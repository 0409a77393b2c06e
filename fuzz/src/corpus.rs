//! The cases that once failed, each in a JSON file.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::case::Case;

pub(crate) const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/corpus");

/// Writes a case, and returns its path.
pub(crate) fn keep<C: Case>(corpus: &Path, name: &str, case: &C) -> Result<PathBuf> {
    let folder = corpus.join(C::TARGET);
    let (path, text) = (folder.join(format!("{name}.json")), serde_json::to_string(case)? + "\n");
    fs::create_dir_all(folder)
        .and_then(|()| fs::write(&path, text))
        .with_context(|| format!("cannot write {}", path.display()))?;
    Ok(path)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::binary::Binary;
    use crate::document::Document;
    use crate::problem::Problem;

    fn replay<C: Case>() {
        let files = fs::read_dir(Path::new(FOLDER).join(C::TARGET)).unwrap().map(|file| file.unwrap().path());
        let failures: Vec<String> = files
            .filter_map(|path| {
                let case: C = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
                crate::case::run(&case).err().map(|failure| format!("{}: {failure:?}", path.display()))
            })
            .collect();
        assert!(failures.is_empty(), "{}", failures.join("\n"));
    }

    #[test]
    fn the_readers_pass_every_kept_case() {
        replay::<Document>();
    }

    #[test]
    fn the_binary_readers_pass_every_kept_case() {
        replay::<Binary>();
    }

    #[test]
    fn the_engines_pass_every_kept_case() {
        replay::<Problem>();
    }
}
