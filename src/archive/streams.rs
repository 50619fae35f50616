//! The five streams of a block (SPEC.md §8). Each has a range coder of its own, so that an archive
//! can say where its bytes went.

use core::ops::{Index, IndexMut};

pub(super) const STREAMS: usize = 5;

/// In the order in which they are stored.
#[derive(Clone, Copy)]
pub(super) enum Stream {
    Shapes,
    /// Which name stands where.
    Order,
    /// The spelling of new names.
    Names,
    Numbers,
    Other,
}

/// One `T` for each stream.
pub(super) struct Streams<T>(pub [T; STREAMS]);

impl<T> Streams<T> {
    /// Two different streams at once.
    pub fn pair(&mut self, first: Stream, second: Stream) -> [&mut T; 2] {
        self.0.get_disjoint_mut([first as usize, second as usize]).expect("they differ")
    }
}

impl<T> Index<Stream> for Streams<T> {
    type Output = T;

    fn index(&self, stream: Stream) -> &T {
        &self.0[stream as usize]
    }
}

impl<T> IndexMut<Stream> for Streams<T> {
    fn index_mut(&mut self, stream: Stream) -> &mut T {
        &mut self.0[stream as usize]
    }
}
