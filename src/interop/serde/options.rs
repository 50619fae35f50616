//! Limits and the shape model for serde.

use core::marker::PhantomData;

use crate::limits::Limits;

/// Other limits, or the shape model, for any of the tree types.
///
/// ```
/// use serde::de::DeserializeSeed;
/// use treerank::serde::Options;
/// use treerank::{Limit, Limits, OrderedTree};
///
/// let star = OrderedTree::from_degrees([1000].into_iter().chain([0; 1000]))?;
/// let bytes = postcard::to_allocvec(&Options::new().with_model(true).wrap(&star))?;
/// assert!(bytes.len() < 20);
///
/// let strict = Options::new().with_limits(Limits::new().with(Limit::Nodes, 100));
/// let mut input = postcard::Deserializer::from_bytes(&bytes);
/// assert!(strict.seed::<OrderedTree>().deserialize(&mut input).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) model: bool,
}

impl Options {
    /// The default limits, and no shape model.
    pub fn new() -> Self {
        Self::default()
    }

    /// These options with other limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// These options with the shape model on or off. What either writes, both read.
    #[must_use]
    pub fn with_model(self, model: bool) -> Self {
        Self { model, ..self }
    }

    /// A value that serializes as `tree` under these options.
    pub fn wrap<T>(self, tree: &T) -> Wrapped<'_, T> {
        Wrapped(tree, self)
    }

    /// A seed that deserializes a tree of type `T` under these options.
    pub fn seed<T>(self) -> Seed<T> {
        Seed(self, PhantomData)
    }
}

/// A tree with options for serializing it, from [`Options::wrap`].
#[derive(Debug)]
pub struct Wrapped<'a, T>(pub(super) &'a T, pub(super) Options);

/// A [`DeserializeSeed`](serde::de::DeserializeSeed) for a tree type, from [`Options::seed`].
#[derive(Debug)]
pub struct Seed<T>(pub(super) Options, PhantomData<fn() -> T>);
