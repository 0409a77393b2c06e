//! The numbers by which DXF's `$INSUNITS` names units.

use pc_crs::Unit;

/// The size of each unit from 1 on: inch, foot, mile, millimetre, and so on to the US survey foot.
#[rustfmt::skip]
const METRES: [f64; 21] = [
    0.0254, 0.3048, 1609.344, 1e-3, 1e-2, 1.0, 1e3, 2.54e-8, 2.54e-5, 0.9144, 1e-10, 1e-9, 1e-6, 0.1, 10.0, 100.0,
    1e9, 1.495_978_707e11, 9.46e15, 3.09e16, 1200.0 / 3937.0,
];

pub(crate) fn unit(code: usize) -> Option<Unit> {
    METRES.get(code.checked_sub(1)?).copied().map(Unit::of_metres)
}

/// The number for `unit`, or 0 for none.
pub(crate) fn code(unit: Option<Unit>) -> usize {
    (1..=METRES.len()).find(|&code| self::unit(code) == unit).unwrap_or(0)
}
