//! Ranking a binary word from its leaves up.

use alloc::vec;

use crate::rank::count::Count;
use crate::tree::Bits;

/// A subtree's number of 1s, and its rank.
pub(super) type Ranked<C> = (usize, C);

/// The rank of the subtree that begins at `start` and has `ones` 1s. A leaf has rank 0, and `join`
/// ranks a node from its left and right subtrees.
#[inline]
pub(super) fn rank<C: Count>(
    bits: &Bits,
    start: usize,
    ones: usize,
    join: impl Fn(Ranked<C>, Ranked<C>) -> C,
) -> C {
    // Read backwards, a leaf pushes (0, 0) and a node joins the top two. Slots above the top are
    // kept 0, so only nodes need a step.
    let leaf = || (0, C::zero());
    let mut stack = vec![leaf(); ones + 1];
    let mut left_to_read = ones;
    for first in (0..2 * ones).step_by(64).rev() {
        let past_the_end = (first + 64).saturating_sub(2 * ones);
        let mut nodes = bits.window(start + first) & u64::MAX >> past_the_end;
        while nodes != 0 {
            let bit = nodes.ilog2() as usize;
            nodes ^= 1 << bit;
            let top = 2 * left_to_read - (first + bit) - 1;
            let left = core::mem::replace(&mut stack[top], leaf());
            let right = core::mem::replace(&mut stack[top - 1], leaf());
            stack[top - 1] = (left.0 + right.0 + 1, join(left, right));
            left_to_read -= 1;
        }
    }
    stack.swap_remove(0).1
}
