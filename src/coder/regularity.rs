//! A quick look at a word, to tell whether the shape model could beat its blob.
//!
//! The word of a uniform tree is close to a run of fair coin tosses, on which the model can only
//! lose. The model gains where a symbol depends on those just before it, or where a stretch comes
//! again, and both show in counts that cost a small part of what the model does.

use alloc::vec;

use crate::tree::Bits;

/// Counts say too little about a shorter word.
const LEAST_SYMBOLS: usize = 1000;

/// Whether the word is too long and too much like coin tosses to be worth modelling.
pub(crate) fn looks_uniform(word: &Bits) -> bool {
    word.len() >= LEAST_SYMBOLS && !has_bias(word) && !has_repeats(word)
}

/// The 64 symbols of each limb, followed by the 64 of the next. The last limb is not full.
fn limb_pairs(word: &Bits) -> impl Iterator<Item = u128> {
    word.limbs().windows(2).map(|pair| u128::from(pair[1]) << 64 | u128::from(pair[0]))
}

/// Whether the last few symbols say something about the next. This is I. J. Good's serial test,
/// for each length of context from 7 symbols down to 0.
fn has_bias(word: &Bits) -> bool {
    /// Coin tosses fail one test with a probability of about e^−`SURPRISE` or less.
    const SURPRISE: u64 = 10;

    // How often each run of 8 symbols occurs. Its last symbol is the highest bit.
    let mut counts = [0u32; 256];
    for pair in limb_pairs(word) {
        for half in [pair as u64, (pair >> 32) as u64] {
            (0..32).for_each(|at| counts[usize::from((half >> at) as u8)] += 1);
        }
    }
    let runs = 64 * (word.limbs().len() as u64 - 1);
    let mut contexts = counts.len() / 2;
    while contexts > 0 {
        let (zeros, ones) = counts.split_at_mut(contexts);
        let mut squares = 0;
        for (zeros, &ones) in zeros.iter_mut().zip(&*ones) {
            squares += u64::from(zeros.abs_diff(ones)).pow(2);
            // Without its last symbol, a run is counted for the next shorter test.
            *zeros += ones;
        }
        // For coin tosses, `squares * freedom / runs` is chi-squared. The bound on its tail is
        // Laurent and Massart's.
        let freedom = contexts as u64;
        let bound = freedom + 2 * (freedom * SURPRISE).isqrt() + 2 * SURPRISE;
        if squares > bound * runs / freedom {
            return true;
        }
        contexts /= 2;
    }
    false
}

/// Whether stretches of 32 symbols come again. Only those that begin with 1, 1, 0, 0 are looked at,
/// so that the same ones are picked wherever a copy stands.
fn has_repeats(word: &Bits) -> bool {
    /// These reach about as far back as the model's own table does.
    const MOST_SLOTS: usize = 1 << 15;
    /// The model loses more than a repeat in this many symbols can gain.
    const SYMBOLS_A_REPEAT: usize = 4096;
    const GOLDEN_RATIO: u32 = 0x9e37_79b9;

    let mut seen = vec![0u32; (word.len() / 8).next_power_of_two().min(MOST_SLOTS)];
    let (slot_bits, mut repeats) = (seen.len().ilog2(), 0);
    for pair in limb_pairs(word) {
        let mut starts = (pair & pair >> 1 & !(pair >> 2) & !(pair >> 3)) as u64;
        while starts != 0 {
            let stretch = (pair >> starts.trailing_zeros()) as u32;
            let slot = stretch.wrapping_mul(GOLDEN_RATIO) >> (u32::BITS - slot_bits);
            repeats +=
                usize::from(core::mem::replace(&mut seen[slot as usize], stretch) == stretch);
            starts &= starts - 1;
        }
    }
    repeats > 1 + word.len() / SYMBOLS_A_REPEAT
}
