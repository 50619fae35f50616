//! What a walk through a document needs, whichever way it goes.

use std::cell::Cell;

use pyo3::prelude::*;

use crate::error::{Failure, Result};
use crate::pace::Pace;

/// How many lists deep a dict's key may be. Python hashes a tuple by recursion, and does not watch the
/// stack.
const DEEPEST_KEY: usize = 32;

/// Goes one level down. serde recurses, and Python's threads may have stacks of any size.
#[inline]
pub fn descend<T>(level: impl FnOnce() -> T) -> T {
    const LEAST_LEFT: usize = 64 << 10;
    const GROWTH: usize = 1 << 20;
    stacker::maybe_grow(LEAST_LEFT, GROWTH, level)
}

/// Whether a part of a document is in a dict's key, where a list is a tuple.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Value,
    Key { lists_above: usize },
}

impl Role {
    pub const KEY: Self = Self::Key { lists_above: 0 };

    /// The role of the items of a list that has this one.
    pub fn of_items(self) -> Result<Self> {
        match self {
            Self::Value => Ok(self),
            Self::Key { lists_above: DEEPEST_KEY } => {
                Err(Failure::invalid(format!("a key is more than {DEEPEST_KEY} lists deep")))
            }
            Self::Key { lists_above } => Ok(Self::Key { lists_above: lists_above + 1 }),
        }
    }

    pub fn allow_map(self) -> Result<()> {
        match self {
            Self::Value => Ok(()),
            Self::Key { .. } => Err(Failure::invalid("a key holds a map, which no dict's key can")),
        }
    }
}

pub struct Walk<'py> {
    pub py: Python<'py>,
    pub pace: Pace,
    /// serde's errors carry only text, so the failure waits here while the library finds its path.
    failure: Cell<Option<Failure>>,
}

impl<'py> Walk<'py> {
    pub fn new(py: Python<'py>) -> Self {
        Self { py, pace: Pace::default(), failure: Cell::new(None) }
    }

    /// Keeps a failure, and gives the text for the error that stands for it.
    #[cold]
    pub fn keep(&self, failure: impl Into<Failure>) -> &'static str {
        self.failure.set(Some(failure.into()));
        "Python refused the value"
    }

    /// The failure that the library's error stands for.
    #[cold]
    pub fn failure(&self, error: treerank::Error) -> Failure {
        match self.failure.take() {
            Some(failure) => failure.at(error.name()),
            None => error.into(),
        }
    }
}
