//! Numbers as short as people want them.

use pc_io::write::Exact;

/// `value` to so many significant digits, without trailing zeros.
pub(super) fn significant(value: f64, digits: usize) -> String {
    // Most numbers are rounded at a decimal place, which takes one conversion and not three.
    let places = digits as f64 - 1.0 - value.abs().log10().floor();
    if digits <= 15 && (1.0..=digits as f64 + 3.0).contains(&places) {
        let mut text = format!("{value:.*}", places as usize);
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
        return text;
    }
    Exact(format!("{value:.*e}", digits - 1).parse().unwrap_or(value)).to_string()
}

/// `value` to the decimal place that gives a length of `size` so many digits. Noise far below that becomes 0.
pub(super) fn against(value: f64, size: f64, digits: i32) -> String {
    let exponent = |number: f64| number.abs().log10().floor().clamp(-400.0, 400.0) as i32;
    match usize::try_from(digits + exponent(value) - exponent(size)) {
        Ok(digits @ 1..) => significant(value, digits.min(17)),
        _ => "0".to_owned(),
    }
}

/// An angle to so many decimal places, with no sign if that makes it 0.
pub(super) fn degrees(angle: f64, places: usize) -> String {
    let factor = 10_f64.powi(places as i32);
    format!("{:.places$}°", (angle * factor).round() / factor + 0.0)
}
