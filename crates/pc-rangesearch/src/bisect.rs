//! Binary search over integers that index no slice.

use std::convert::Infallible;
use std::ops::Range;

/// The first number of `range` that passes `test`, or the range's end. Failures must come before passes.
#[inline]
pub(crate) fn first_where(range: Range<u64>, test: impl Fn(u64) -> bool) -> u64 {
    let Ok(first) = try_first_where::<Infallible>(range, |number| Ok(test(number)));
    first
}

/// [`first_where`] for a test that may give up.
#[inline]
pub(crate) fn try_first_where<E>(range: Range<u64>, test: impl Fn(u64) -> Result<bool, E>) -> Result<u64, E> {
    let Range { mut start, mut end } = range;
    while start < end {
        let middle = start + (end - start) / 2;
        if test(middle)? {
            end = middle;
        } else {
            start = middle + 1;
        }
    }
    Ok(start)
}
