//! The facts that a context tree may ask for (SPEC.md §12, "Facts"). A fact's number is its place
//! in these lists.

use crate::pack::model::spelling::Speller;
use crate::pack::model::walk::{Sign, Walk};
use crate::pack::step::Step;

pub(super) const STEP_FACTS: usize = 20;
pub(super) const UNIT_FACTS: usize = 13;

/// An encoder writes the symbol for the match's unit where the match is at least this long.
pub(super) const TRUSTED_MATCH: usize = 2;
/// Positions and depths from this one on are alike.
const FARTHEST: u32 = 63;
/// A fact that is a hash is taken modulo this, which keeps it to three bytes in a dictionary.
const HASHES: u32 = 1 << 21;

/// A label as a fact: all that are not among the `listed` words are alike.
#[inline]
fn label(sign: Sign, listed: u32) -> u32 {
    sign.min(listed + 1)
}

#[inline]
pub(super) fn of_step(walk: &Walk, listed: u32) -> [u32; STEP_FACTS] {
    let (open, [parent, grandparent]) = (&walk.open, walk.above());
    let label = |sign| label(sign, listed);
    let unlisted = Step::child(listed, false).0;
    let guess = |guess: Option<Step>| {
        guess.map_or(0, |step| 1 + step.0.min(unlisted + u32::from(step.is_inner())))
    };
    let run_class = walk.hits.trailing_ones().next_power_of_two().ilog2();
    [
        label(open.sign),
        label(parent.sign),
        label(grandparent.sign),
        label(open.elder),
        label(open.second_elder),
        label(parent.elder),
        label(open.second_child),
        label(parent.second_child),
        label(walk.last[0]),
        label(walk.last[1]),
        label(walk.last[2]),
        label(walk.last_leaves[0]),
        label(walk.last_leaves[1]),
        open.children.min(FARTHEST),
        (walk.depth() as u32).min(FARTHEST),
        open.subtree % HASHES,
        parent.subtree % HASHES,
        parent.elder_subtree % HASHES,
        guess(walk.guesses.best()),
        2 * run_class + u32::from(walk.guesses.close.is_some()),
    ]
}

#[inline]
pub(super) fn of_unit(speller: &Speller, walk: &Walk, listed: u32) -> [u32; UNIT_FACTS] {
    let before = |back| speller.before(back).wrapping_add(1).into();
    let match_class = (speller.matched + 1).ilog2() + u32::from(speller.matched >= TRUSTED_MATCH);
    [
        before(0),
        before(1),
        before(2),
        before(3),
        speller.word as u32 % HASHES,
        (speller.position as u32).min(FARTHEST),
        speller.aligned().into(),
        speller.predicted().into(),
        match_class,
        label(walk.open.sign, listed),
        label(walk.open.elder, listed),
        label(walk.above()[0].elder, listed),
        label(walk.last[1], listed),
    ]
}
