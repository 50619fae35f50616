//! §3, "Multifurcating trees".

use super::growth::{Arrival, Grown};
use super::notation::big;
use num_bigint::BigUint;

/// T(n, k) for one n, as `t[k]` for k in 0..n + 1. The whole table would be large, so a row steps
/// from size to size, either way.
struct Row {
    n: usize,
    t: Vec<BigUint>,
}

impl Row {
    fn first() -> Self {
        Row { n: 1, t: vec![big(1), big(0)] }
    }

    /// T(n, k) = k · T(n − 1, k) + (n + k − 2) · T(n − 1, k − 1).
    fn step_up(&mut self) {
        self.n += 1;
        for k in (1..self.n).rev() {
            self.t[k] = k * &self.t[k] + (self.n + k - 2) * &self.t[k - 1];
        }
        self.t[0] = big(0);
        self.t.push(big(0));
    }

    /// The same, solved for T(n − 1, k).
    fn step_down(&mut self) {
        self.t.pop();
        self.t[0] = big(u64::from(self.n == 2));
        for k in 1..self.n {
            self.t[k] = (&self.t[k] - (self.n + k - 2) * &self.t[k - 1]) / k;
        }
        self.n -= 1;
    }
}

/// count(n) for n from 0 to `most`.
pub fn counts(most: usize) -> Vec<BigUint> {
    let (mut counts, mut row) = (vec![big(0)], Row::first());
    while row.n <= most {
        counts.push(row.t.iter().sum());
        row.step_up();
    }
    counts
}

/// The tree with this rank, which must be below the count.
pub fn text(n: usize, rank: &BigUint) -> String {
    let mut row = Row::first();
    while row.n < n {
        row.step_up();
    }
    let (mut k, mut rank) = (0, rank.clone());
    while rank >= row.t[k] {
        rank -= &row.t[k];
        k += 1;
    }
    let mut arrivals = Vec::new();
    for i in (1..n).rev() {
        row.step_down();
        let joined = k * &row.t[k];
        if rank < joined {
            arrivals.push(Arrival::Joins(take_digit(&mut rank, k)));
        } else {
            rank -= joined;
            k -= 1;
            arrivals.push(Arrival::split(i, take_digit(&mut rank, i + k)));
        }
    }
    arrivals.reverse();
    Grown::new(&arrivals).text()
}

/// Gives `rank % radix`, and leaves `rank / radix`.
fn take_digit(rank: &mut BigUint, radix: usize) -> usize {
    let digit = usize::try_from(&*rank % radix).expect("a remainder is below its divisor");
    *rank /= radix;
    digit
}
