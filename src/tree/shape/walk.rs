//! The walk around a tree, and what can be read off it in one pass.

use alloc::vec::Vec;
use core::iter;

use super::word::Word;

/// One step of a walk around a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Enter,
    Leave,
}

impl Word {
    /// The walk around the tree.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        let mut symbols = self.bits().iter();
        // For each open node, the children not yet entered.
        let mut missing: Vec<u32> = Vec::new();
        iter::from_fn(move || {
            match missing.last_mut() {
                Some(0) => return missing.pop().map(|_| Step::Leave),
                Some(left) => *left -= 1,
                None => {}
            }
            missing.push(if symbols.next()? { self.arity() as u32 } else { 0 });
            Some(Step::Enter)
        })
    }
}

pub(super) fn depths(steps: impl Iterator<Item = Step>) -> impl Iterator<Item = usize> {
    let mut open = 0;
    steps.filter_map(move |step| {
        open = if step == Step::Enter { open + 1 } else { open - 1 };
        (step == Step::Enter).then(|| open - 1)
    })
}

pub(super) fn degrees(steps: impl Iterator<Item = Step>) -> Vec<u32> {
    let mut degrees = Vec::new();
    let mut open: Vec<u32> = Vec::new();
    for step in steps {
        if step == Step::Leave {
            open.pop();
            continue;
        }
        if let Some(&parent) = open.last() {
            degrees[parent as usize] += 1;
        }
        open.push(degrees.len() as u32);
        degrees.push(0);
    }
    degrees
}

pub(super) fn postorder(steps: impl Iterator<Item = Step>) -> impl Iterator<Item = usize> {
    let mut open: Vec<u32> = Vec::new();
    let mut entered = 0;
    steps.filter_map(move |step| {
        if step == Step::Leave {
            return open.pop().map(|node| node as usize);
        }
        open.push(entered);
        entered += 1;
        None
    })
}
