//! The natural encodings of shapes: the baseline that ranking is measured against.

use alloc::vec::Vec;

use bitvec::prelude::{BitSlice, BitVec, Msb0};

use super::bit_string::check_room;
use crate::error::{ErrorKind, Result, check_capacity};
use crate::tree::{Bits, Word};

/// A 1 if `lead`, and then the first `len` symbols of a word.
pub(crate) fn write(word: &Word, lead: bool, len: usize) -> Result<BitVec<u8, Msb0>> {
    check_room(len as u64 + 128)?;
    let (shift, mut carried) = (u32::from(lead), u64::from(lead));
    let mut bytes = Vec::with_capacity(8 * word.bits().limbs().len() + 8);
    for &limb in word.bits().limbs() {
        bytes.extend((limb << shift | carried).reverse_bits().to_be_bytes());
        carried = limb.unbounded_shr(64 - shift);
    }
    let mut bits = BitVec::from_vec(bytes);
    bits.truncate(len + usize::from(lead));
    Ok(bits)
}

/// The word that is `bits` and then a 0. `skipped` bits came before them.
pub(crate) fn read(arity: usize, bits: &BitSlice<u8, Msb0>, skipped: usize) -> Result<Word> {
    use bitvec::field::BitField;

    check_capacity(bits.len() + 1)?;
    let mut word = Bits::zeros(bits.len() + 1);
    let unbalanced =
        |at: usize, cause| Err(ErrorKind::Unbalanced { at: at + skipped, cause }.into());
    // The subtrees still to come, less the last leaf. It must never fall below 0.
    let mut open = 0i64;
    for (start, chunk) in (0..).step_by(64).zip(bits.chunks(64)) {
        let limb = chunk.load_be::<u64>().reverse_bits() >> (64 - chunk.len());
        word.or_bits(start, limb);
        let step = |open: i64, at: usize| open + arity as i64 * (limb >> at & 1) as i64 - 1;
        if open >= 64 {
            open += arity as i64 * i64::from(limb.count_ones()) - chunk.len() as i64;
            continue;
        }
        for at in 0..chunk.len() {
            open = step(open, at);
            if open < 0 {
                return unbalanced(start + at, "bits after the end of the tree");
            }
        }
    }
    if open > 0 {
        return unbalanced(bits.len(), "a missing child");
    }
    Ok(Word::new(word, arity))
}
