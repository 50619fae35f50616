//! Workspaces that are emptied between rows, and not allocated again.

use alloc::boxed::Box;
use core::ops::{Deref, DerefMut};

/// A thread keeps no workspace that has grown past this many bytes.
#[cfg(feature = "std")]
const MOST_KEPT: usize = 1 << 20;

pub(super) trait Workspace: Default + Pooled {
    /// Makes it act as a new one does.
    fn clear(&mut self);
    /// About the bytes of memory that it holds.
    #[cfg_attr(not(feature = "std"), allow(dead_code, reason = "only a thread keeps any"))]
    fn capacity(&self) -> usize;
}

/// A type of which each thread keeps one. [`pooled`] implements it.
pub(super) trait Pooled: Sized {
    /// Swaps the thread's for this one.
    #[cfg(feature = "std")]
    fn swap(spare: Option<Box<Self>>) -> Option<Box<Self>>;
}

macro_rules! pooled {
    ($type:ty) => {
        impl $crate::pack::spare::Pooled for $type {
            #[cfg(feature = "std")]
            #[inline]
            fn swap(spare: Option<std::boxed::Box<Self>>) -> Option<std::boxed::Box<Self>> {
                use core::cell::Cell;
                std::thread_local!(static KEPT: Cell<Option<std::boxed::Box<$type>>> = const { Cell::new(None) });
                KEPT.try_with(|kept| kept.replace(spare)).ok().flatten()
            }
        }
    };
}
pub(super) use pooled;

/// An empty workspace, which goes back to the thread when it is dropped. Without `std` it is freed.
pub(super) struct Spare<T: Workspace>(Option<Box<T>>);

impl<T: Workspace> Spare<T> {
    #[inline]
    pub fn take() -> Self {
        #[cfg(feature = "std")]
        if let Some(mut kept) = T::swap(None) {
            kept.clear();
            return Self(Some(kept));
        }
        Self(Some(Box::default()))
    }
}

impl<T: Workspace> Deref for Spare<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        self.0.as_deref().expect("only `drop` takes it")
    }
}

impl<T: Workspace> DerefMut for Spare<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_deref_mut().expect("only `drop` takes it")
    }
}

#[cfg(feature = "std")]
impl<T: Workspace> Drop for Spare<T> {
    #[inline]
    fn drop(&mut self) {
        if self.capacity() <= MOST_KEPT {
            T::swap(self.0.take());
        }
    }
}
