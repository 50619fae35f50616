//! The weight that MrBayes, PAUP* and others give a tree, and sums of weights.

use alloc::format;

use crate::error::{Error, Result};
use crate::text::NewickTree;
use crate::text::input::encoding::to_str;

/// No sum of weights below this can overflow.
const HEAVIEST: f64 = 1e280;

/// What follows the `W` of a comment with its brackets, if it is a weight.
fn spelling(comment: &[u8]) -> Option<&[u8]> {
    match comment.strip_prefix(b"[&")?.strip_suffix(b"]")?.trim_ascii() {
        // Another letter makes it some other key.
        [b'W' | b'w', next, ..] if next.is_ascii_alphabetic() || *next == b'_' => None,
        [b'W' | b'w', rest @ ..] => Some(rest),
        _ => None,
    }
}

/// A tree's weight, which is 1 unless a mark such as `[&W 1/3]` stands before it.
pub(super) fn of(tree: &NewickTree) -> Result<f64> {
    let Some(text) = tree.marks().find_map(spelling).map(to_str) else { return Ok(1.0) };
    let text = text.trim().trim_start_matches('=');
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|number| *number >= 0.0);
    let weight = number(above).zip(number(below)).map(|(above, below)| (above / below).abs());
    weight.filter(|weight| *weight < HEAVIEST).ok_or_else(|| {
        let cause = "a weight is a number from 0 up, such as 0.25 or 1/3";
        Error::syntax(cause).named(text).at(tree.position())
    })
}

/// A sum that keeps what each addition rounds off, by Kahan's method.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sum {
    value: f64,
    excess: f64,
}

impl Sum {
    pub fn add(&mut self, weight: f64) {
        let corrected = weight - self.excess;
        let value = self.value + corrected;
        (self.excess, self.value) = (value - self.value - corrected, value);
    }

    /// The sum, with 12 significant digits unless it is whole.
    pub fn rounded(&self) -> f64 {
        if self.value as u64 as f64 == self.value {
            return self.value;
        }
        format!("{:.11e}", self.value).parse().unwrap_or(self.value)
    }
}

impl From<u64> for Sum {
    fn from(count: u64) -> Self {
        Self { value: count as f64, excess: 0.0 }
    }
}
