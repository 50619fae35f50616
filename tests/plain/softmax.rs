//! §6, "The softmax".

use super::hashing::mix;
use super::range::RangeDecoder;
use std::array::from_fn;

/// Enough for both uses, strings and numbers.
const SETS: usize = 9;
const CONTEXTS: usize = 5;

fn sat(x: i64) -> i16 {
    x.clamp(-32768, 32767) as i16
}

#[derive(Clone, Copy, Default)]
struct Row {
    scores: [i16; 16],
    count: i64,
    check: u64,
}

impl Row {
    fn class(&self) -> usize {
        ((self.count | 1).ilog2() as usize).min(5)
    }
}

pub struct Softmax {
    rows: Vec<Row>,
    claims: usize,
    weights: [[[i64; 6]; CONTEXTS]; SETS],
}

impl Softmax {
    pub fn new() -> Self {
        let weights = [[[1 << 20; 6]; CONTEXTS]; SETS];
        Softmax { rows: vec![Row::default(); 256], claims: 0, weights }
    }

    /// A symbol below `size`, which is from 1 to 16.
    pub fn symbol(
        &mut self,
        stream: &mut RangeDecoder,
        set: usize,
        contexts: &[u64],
        size: usize,
    ) -> Option<u64> {
        let weight = &mut self.weights[set];
        let mut sums = [0i16; 16];
        let mut seen = Vec::with_capacity(contexts.len());
        for (i, &context) in contexts.iter().enumerate() {
            let key = mix(context, (16 * set + i) as u64);
            let place = (key % self.rows.len() as u64) as usize;
            let mut row = self.rows[place];
            if row.count == 0 || row.check != key >> 56 {
                row = Row { scores: [0; 16], count: 0, check: key >> 56 };
                self.claims += 1;
            }
            let w = weight[i][row.class()] >> 8;
            for (sum, score) in sums.iter_mut().zip(row.scores) {
                *sum = sat(i64::from(*sum) + ((i64::from(score) * w) >> 16));
            }
            seen.push((place, row));
        }
        let top = *sums[..size].iter().max()?;
        let mut shares = [0u64; 16];
        for (share, &sum) in shares.iter_mut().zip(&sums[..size]) {
            let gap = u64::from(top.abs_diff(sum)).min(4095);
            *share = 1 + (((512 - gap % 256) * 64) >> (gap / 256));
        }
        let s = stream.choose(&shares)?;

        let scale = (1 << 30) / shares.iter().sum::<u64>();
        let errors: [i64; 16] =
            from_fn(|l| 16384 * i64::from(l == s) - ((shares[l] * scale) >> 16) as i64);
        for (i, (place, mut row)) in seen.into_iter().enumerate() {
            let gain: i64 = (0..16).map(|l| errors[l] * i64::from(row.scores[l])).sum();
            let c = row.class();
            weight[i][c] = (weight[i][c] + (gain >> 14)).clamp(0, (1 << 23) - 1);
            let rate = 2 * (384 + 24576 / (row.count + 4));
            for (score, error) in row.scores.iter_mut().zip(errors) {
                *score = sat(i64::from(*score) + 2 * ((error * rate) >> 16) + 1);
            }
            row.count = (row.count + 1).min(255);
            self.rows[place] = row;
        }
        if self.claims >= self.rows.len() / 4 && self.rows.len() < 1 << 16 {
            self.rows.extend_from_within(..);
        }
        Some(s as u64)
    }
}
