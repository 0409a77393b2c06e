//! `polycontain._native`: geometries as WKB and options as text go in, and columns of fields come out.
//!
//! What an answer means is settled in `pc-rows`. What is particular to numpy, shapely and geopandas is in the
//! package's Python files.

mod answer;
mod call;
mod input;
mod watch;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::CString;

    use pc_rows::{Role, Solved};
    use pyo3::exceptions::{PyUserWarning, PyValueError};
    use pyo3::prelude::*;
    use pyo3::types::PyDict;

    use crate::answer::{self, Answer, Picture};
    use crate::call::{Call, SPELLING};
    use crate::watch::{Watch, supervise};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The fields of one pair's row, and its picture. A bad pair raises `ValueError`.
    #[pyfunction]
    fn solve_pair(py: Python<'_>, call: Call) -> PyResult<(Bound<'_, PyDict>, Picture)> {
        let (options, is_instant) = (call.options()?, call.is_instant());
        let threads = if is_instant { 0 } else { call.threads(&options, 1) };
        let work = move |watch: &Watch| call.answer(options, &[(0, 0)], |solved| solved, watch);
        let mut answers = if is_instant {
            py.detach(|| work(&Watch::default()))
        } else {
            supervise(py, threads, None, work)
        }?;
        warn(py, &answers.notes)?;
        let solved: Solved = answers.rows.remove(0);
        if let Some(message) = &solved.rows[0].message {
            return Err(PyValueError::new_err(SPELLING.advised(
                message,
                "give",
                solved.remedy.as_slice(),
                Role::Containers,
            )));
        }
        Ok((Answer::of(&solved).fields(py)?, Picture(solved)))
    }

    /// The name, the kind and the values of each field, for `pairs` of a shape's index and a container's.
    #[pyfunction]
    fn solve_pairs(
        call: Call,
        pairs: (Vec<usize>, Vec<usize>),
        progress: Bound<'_, PyAny>,
    ) -> PyResult<Vec<answer::Column<'_>>> {
        let (py, options, pairs) =
            (progress.py(), call.options()?, Vec::from_iter(std::iter::zip(pairs.0, pairs.1)));
        let threads = call.threads(&options, pairs.len());
        let work = move |watch: &Watch| call.answer(options, &pairs, |solved| Answer::of(&solved), watch);
        let answers = supervise(py, threads, Some(&progress).filter(|progress| !progress.is_none()), work)?;
        warn(py, &answers.notes)?;
        answer::columns(py, answers.schema, &answers.rows)
    }

    fn warn(py: Python<'_>, notes: &[String]) -> PyResult<()> {
        // Only calls with obstacles have notes, and their caller is the fourth frame up.
        let warn = |note: &String| {
            PyErr::warn(py, &py.get_type::<PyUserWarning>(), &CString::new(note.as_str())?, 4)
        };
        notes.iter().try_for_each(warn)
    }
}
