//! Logarithms for estimates. No decoder depends on them.

/// The binary logarithm, the same on every machine.
pub(super) fn log2(x: f64) -> f64 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    // x is 2^power times a number between √½ and √2, whose logarithm is 2 artanh z.
    let offset = x.to_bits().wrapping_sub(core::f64::consts::FRAC_1_SQRT_2.to_bits());
    let power = offset as i64 >> FRACTION_BITS;
    let near_one = f64::from_bits(x.to_bits().wrapping_sub((power << FRACTION_BITS) as u64));
    let z = (near_one - 1.0) / (near_one + 1.0);
    let series = 1.0 + z * z * (1.0 / 3.0 + z * z * (1.0 / 5.0 + z * z / 7.0));
    power as f64 + 2.0 * core::f64::consts::LOG2_E * z * series
}

#[cfg(test)]
mod tests {
    #[test]
    fn log2_is_right_to_seven_places() {
        for (x, expected) in
            [(1.0, 0.0), (0.125, -3.0), (1.4, 0.485_426_827), (1e-9, -29.897_352_854)]
        {
            assert!((super::log2(x) - expected).abs() < 1e-7, "{x}");
        }
    }
}
