//! A labeled tree as the steps of a walk around it.

/// The next child with its label's number, or the end of the open node's children.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Step(pub u32);

impl Step {
    pub const END: Self = Self(0);

    /// A child. One that is `inner` has children, which follow it and then an [`END`](Self::END).
    #[inline]
    pub fn child(label: u32, inner: bool) -> Self {
        Self(2 * (label + 1) + u32::from(inner))
    }

    #[inline]
    pub fn label(self) -> Option<u32> {
        (self.0 / 2).checked_sub(1)
    }

    #[inline]
    pub fn is_inner(self) -> bool {
        self.0 % 2 == 1
    }

    #[cfg(feature = "json")]
    #[inline]
    pub fn as_inner(self) -> Self {
        Self(self.0 | 1)
    }

    /// The number of open nodes after this step, if it was `depth` before.
    #[inline]
    pub fn depth_after(self, depth: usize) -> usize {
        depth + usize::from(self.is_inner()) - usize::from(self == Self::END)
    }
}

/// Sets `ends` to the place after each step's subtree. For an end, that is the next place.
pub(super) fn find_ends(steps: &[Step], ends: &mut alloc::vec::Vec<u32>) {
    ends.clear();
    // An open node's entry holds its parent's place until the node ends.
    let mut open = 0;
    for (at, &step) in (0..).zip(steps) {
        ends.push(if step.is_inner() { core::mem::replace(&mut open, at) } else { at + 1 });
        if step == Step::END {
            open = core::mem::replace(&mut ends[open as usize], at + 1);
        }
    }
}
