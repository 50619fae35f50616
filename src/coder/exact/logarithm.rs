//! Natural logarithms in fixed point, which give a count's width without the count.
//!
//! A result is off by less than 2⁻⁴⁹. A width would be wrong only if a count were that close to
//! its threshold; the tests compare widths with exact counts.

/// A logarithm, times 2^[`POINT`]. The largest, ln (2³¹)!, is below 2³⁶.
pub(super) type Log = i128;

pub(super) const POINT: u32 = 88;
const ONE: Log = 1 << POINT;
pub(super) const LN_2: Log = 0xb1_7217_f7d1_cf79_abc9_e3b3;
const HALF_LN_2_PI: Log = 0xeb_3f8e_4325_f5a5_3494_bc90;

/// 1, 1/3, 1/5, …
const ODD_INVERSES: [u128; 18] = {
    let mut inverses = [0; 18];
    let mut at = 0;
    while at < inverses.len() {
        inverses[at] = ONE as u128 / (2 * at as u128 + 1);
        at += 1;
    }
    inverses
};

/// The product of two numbers of at most about 1.
fn times(a: u128, b: u128) -> u128 {
    let (a_high, a_low, b_high, b_low) = (a >> 64, a as u64 as u128, b >> 64, b as u64 as u128);
    let middle = a_high * b_low + a_low * b_high + ((a_low * b_low) >> 64);
    ((a_high * b_high) << (128 - POINT)) + (middle >> (POINT - 64))
}

/// ln x for x from 1 to 2⁶⁴ − 1.
pub(super) fn ln(x: u64) -> Log {
    // With 2^k the nearest power of two, ln x = k·ln 2 + 2·artanh z, and |z| < 0.18.
    let (x, below) = (u128::from(x), x.ilog2());
    let power = below + u32::from(x * x > 2 << (2 * below));
    let (gap, sum) = (x.abs_diff(1 << power), x + (1 << power));
    // The division goes in two halves, since the gap can have 63 bits.
    let high = (gap << (POINT / 2)) / sum;
    let z = (high << (POINT / 2)) + ((((gap << (POINT / 2)) - high * sum) << (POINT / 2)) / sum);
    let square = times(z, z);
    let series = ODD_INVERSES.iter().rev().fold(0, |rest, inverse| inverse + times(rest, square));
    let part = 2 * times(z, series) as Log;
    Log::from(power) * LN_2 + if x < 1 << power { -part } else { part }
}

/// ln n!, for n up to 2³¹: exact while n! fits 64 bits, and by Stirling's series above.
pub(super) fn ln_factorial(n: u64) -> Log {
    if n <= 20 {
        return ln((1..=n).product());
    }
    let inverse = ONE as u128 / u128::from(n);
    let square = times(inverse, inverse);
    let terms = [1188, 1680, 1260, 360, 12].map(|below: u128| ONE as u128 / below);
    let series = terms.iter().fold(0, |rest, term| term - times(rest, square));
    let (ln_n, n) = (ln(n), Log::from(n));
    n * (ln_n - ONE) + ln_n / 2 + HALF_LN_2_PI + times(inverse, series) as Log
}

/// The least w such that the count with this logarithm is at most 2^w·(1 − loss), where `loss`, in
/// fixed point, is below 1/8.
pub(super) fn width(count: Log, loss: u128) -> u64 {
    // −ln(1 − x) = x + x²/2 + x³/3 + …
    let (mut sum, mut power) = (count + loss as Log, times(loss, loss));
    for below in 2.. {
        if power == 0 {
            break;
        }
        sum += (power / below) as Log;
        power = times(power, loss);
    }
    (sum as u128).div_ceil(LN_2 as u128) as u64
}

/// An error here would move only the rare width that lies close to a threshold.
#[cfg(test)]
mod tests {
    use super::*;

    // The expected values are mpmath's, at 60 digits.

    #[test]
    fn ln_is_right_to_80_bits() {
        for (x, expected) in [
            (1, 0),
            (3, 0x119_3ea7_aad0_30a9_76a4_198d),
            (181, 0x532_d0b3_91a3_caa8_7042_b674),
            (182, 0x534_39c8_4128_ff0e_c390_3229),
            (255, 0x58a_903f_68f8_f31a_0669_84ba),
            (1_000_000_007, 0x14b9_27f3_4a10_4d07_b8f9_bfe6),
            (u64::MAX, 0x2c5c_85fd_f473_de6a_f178_ece6),
        ] {
            assert!(ln(x).abs_diff(expected) < 1 << (POINT - 80), "{x}");
        }
    }

    #[test]
    fn ln_factorial_is_right_to_49_bits() {
        for (n, expected) in [
            (0, 0),
            (20, 0x2a55_eaf5_daef_7bfd_ff0e_6f0f),
            (21, 0x2d61_50c8_68e5_521c_bca9_1d34),
            (1000, 0x17_1820_d04e_2eb6_59b8_a2e7_a5e5),
            (1 << 31, 0xa3e_6873_8cdd_b7df_ab3d_f98d_7a35_e68a),
        ] {
            assert!(ln_factorial(n).abs_diff(expected) < 1 << (POINT - 49), "{n}");
        }
    }

    #[test]
    fn a_loss_of_a_sixteenth_leaves_room_for_fifteen_in_sixteen() {
        let (most, loss) = (15 << 36, 1 << (POINT - 4));
        assert_eq!([most - 1, most + 1].map(|count| width(ln(count), loss)), [40, 41]);
    }
}
