//! What a caller gives to be packed, taken out of Python so that it can be coded without the GIL.

use std::borrow::Cow;
use std::sync::Arc;

use pyo3::prelude::*;
use treerank::pack::Flat;
use treerank::{Limits, NewickTree};

use crate::arguments::Label;
use crate::document::flatten;
use crate::error::{Failure, Result};
use crate::tree::Tree;
use crate::{pace, work};

/// A batch ends with the value that brings it to this size. It is large enough that waiting for the GIL
/// once is no loss.
const BATCH_SIZE: usize = 1 << 18;

/// How objects are to be taken: a tuple from Python.
#[derive(FromPyObject)]
pub struct Taking<'py>(
    /// Whether each is JSON text.
    bool,
    /// What replaces objects of other types in a document.
    Option<Bound<'py, PyAny>>,
);

pub enum Value {
    Document { flat: Flat, size: usize },
    Json(Label),
    Tree(Arc<NewickTree>),
}

impl Value {
    pub fn take<'py>(
        object: &Bound<'py, PyAny>,
        Taking(is_json, default): &Taking<'py>,
        limits: Limits,
    ) -> Result<Self> {
        if *is_json {
            Label::of(object).map(Self::Json)
        } else if let Ok(tree) = object.cast::<Tree>() {
            Ok(Self::Tree(tree.get().0.clone()))
        } else {
            let (flat, size) = flatten(object, default.as_ref(), limits)?;
            Ok(Self::Document { flat, size })
        }
    }

    /// A measure of the work that it takes.
    pub fn size(&self) -> usize {
        match self {
            Self::Document { size, .. } => *size,
            Self::Json(text) => 1 + text.0.len(),
            Self::Tree(tree) => tree.as_bytes().len(),
        }
    }

    pub fn flat(&self, limits: Limits) -> Result<Cow<'_, Flat>> {
        Ok(match self {
            Self::Document { flat, .. } => Cow::Borrowed(flat),
            Self::Json(text) => {
                let text = str::from_utf8(&text.0).map_err(Failure::invalid)?;
                Cow::Owned(Flat::from_json(text, limits)?)
            }
            Self::Tree(tree) => Cow::Owned(Flat::from_newick(tree, limits)?),
        })
    }
}

/// Takes values one at a time, without the GIL.
pub trait Sink: Send + 'static {
    fn put(&mut self, value: &Flat) -> Result<()>;
}

/// Puts each item of an iterable in the sink, and gives that back with the size of them all. An error
/// names the first item that is at fault.
///
/// An object is taken as soon as it comes, so an iterator may yield one dict that it keeps changing.
pub fn pour<'py, S: Sink>(
    objects: &Bound<'py, PyAny>,
    taking: &Taking<'py>,
    limits: Limits,
    mut sink: S,
) -> Result<(S, usize)> {
    let (mut items, mut total) = (pace::items(objects)?, 0);
    loop {
        let (mut batch, mut size, mut refusal) = (Vec::new(), 0, None);
        while size < BATCH_SIZE && refusal.is_none() {
            let Some((item, object)) = items.next().transpose()? else { break };
            match Value::take(&object, taking, limits) {
                Ok(value) => {
                    size += value.size();
                    batch.push((item, value));
                }
                Err(failure) => refusal = Some(failure.in_item(item)),
            }
        }
        // What Python raised may be Ctrl-C, which must not wait, nor give way to another error.
        if let Some(failure) = refusal.take_if(|failure| failure.is_raised()) {
            return Err(failure);
        }
        sink = work::linear(objects.py(), size, move || {
            for (item, value) in batch {
                let put = value.flat(limits).and_then(|flat| sink.put(&flat));
                put.map_err(|failure| failure.in_item(item))?;
            }
            Ok(sink)
        })?;
        total += size;
        match refusal {
            Some(failure) => return Err(failure),
            None if size < BATCH_SIZE => return Ok((sink, total)),
            None => {}
        }
    }
}
