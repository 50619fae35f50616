//! Reading a decimal number of millions of digits. num-bigint's own parser is quadratic.

use alloc::vec::Vec;

use num_bigint::BigUint;

/// Up to this many digits, the quadratic way is the quicker.
const PIECE_DIGITS: usize = 1024;

/// The number with these digits. `None` unless all are decimal digits, and there is one.
pub(crate) fn parse(digits: &[u8]) -> Option<BigUint> {
    if !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    // Zeros in front would cost a large power of ten each.
    let zeros = digits.iter().take_while(|&&digit| digit == b'0').count();
    let digits = &digits[zeros.min(digits.len().checked_sub(1)?)..];
    // The least significant piece comes first. All but the last stand for `width` digits.
    let pieces = digits.rchunks(PIECE_DIGITS).map(|piece| BigUint::parse_bytes(piece, 10));
    let mut pieces = pieces.collect::<Option<Vec<_>>>()?;
    // 10^width is 5^width shifted, and the power of five is the shorter factor.
    let (mut width, mut fives) = (PIECE_DIGITS, BigUint::ONE);
    while pieces.len() > 1 {
        fives = match width {
            PIECE_DIGITS => BigUint::from(5u8).pow(PIECE_DIGITS as u32),
            _ => &fives * &fives,
        };
        let join = |pair: &[BigUint]| match pair {
            [low, high] => ((high * &fives) << width) + low,
            alone => alone[0].clone(),
        };
        pieces = pieces.chunks(2).map(join).collect();
        width *= 2;
    }
    pieces.pop()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_num_bigint_at_the_edges_of_pieces() {
        let digits = BigUint::from(7u8).pow(12_000).to_str_radix(10).into_bytes();
        for pieces in 0..=9 {
            for len in pieces * PIECE_DIGITS..pieces * PIECE_DIGITS + 2 {
                let padded = [b"000", &digits[..len], &[b'0'; 2 * PIECE_DIGITS][..]].concat();
                for text in [&digits[..len], &padded] {
                    assert_eq!(parse(text), BigUint::parse_bytes(text, 10), "{len}");
                }
            }
        }
        assert_eq!([b"+1", b"1_", b"1 "].map(|text| parse(text)), [None, None, None]);
    }
}
