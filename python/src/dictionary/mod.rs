//! Dictionaries, and packing with them.

mod codec;
mod decode;
mod pack;
pub mod train;
mod values;

use std::mem;
use std::sync::Mutex;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyList;
use treerank::pack::Explanation;

use self::codec::Codec;
use self::decode::{Decoded, Decoder, Holder, Request, Wanted, inputs};
use self::pack::{Pages, Rows};
use self::values::{Taking, Value, pour};
use crate::arguments::{Bytes, Caps, Natural, Text};
use crate::document::{Builder, KeyCache};
use crate::error::{Failure, Result};
use crate::pace::{self, Pace};
use crate::tree::Tree;
use crate::work;

type Object<'py> = Bound<'py, PyAny>;

/// The fields of Python's `Contents`, and of its `Share`.
type Contents<'d> = (Vec<(&'d str, usize)>, Vec<&'d [u8]>, Vec<Vec<&'d [u8]>>, usize, usize);
type Share = (Option<String>, f64, f64, bool);

impl FromPyObject<'_, '_> for Wanted {
    type Error = PyErr;

    fn extract(name: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match name.extract::<&str>()? {
            "objects" => Ok(Self::Objects),
            "json" => Ok(Self::Json),
            "trees" => Ok(Self::Trees),
            other => Err(Failure::invalid(format!("no value comes as {other}")).into()),
        }
    }
}

/// Turns what has been decoded into objects.
struct Finisher<'a, 'py> {
    py: Python<'py>,
    request: Request<'a>,
    builder: Builder<'a, 'py>,
    /// What stands for a part that a value lacks.
    missing: Object<'py>,
    pace: Pace,
}

impl<'py> Finisher<'_, 'py> {
    #[inline]
    fn finish(
        &mut self,
        decoded: &mut Decoded<'_>,
        mut give: impl FnMut(Object<'py>) -> PyResult<()>,
    ) -> Result<()> {
        let Self { py, request, builder, missing, pace } = self;
        let mut give = |object: Option<Object<'py>>| -> Result<()> {
            pace.step(*py, 0)?;
            Ok(give(object.unwrap_or_else(|| missing.clone()))?)
        };
        match decoded {
            Decoded::Steps(reader) => {
                request.each(reader, |part| give(part.map(|part| builder.build(part)).transpose()?))
            }
            Decoded::Json(texts) => mem::take(texts).into_iter().try_for_each(|text| {
                give(text.map(|text| text.into_bound_py_any(*py)).transpose()?)
            }),
            Decoded::Trees(trees) => mem::take(trees).into_iter().try_for_each(|tree| {
                give(tree.map(|tree| Tree::from(tree).into_bound_py_any(*py)).transpose()?)
            }),
        }
    }
}

/// A dictionary, under some limits.
#[pyclass(frozen, module = "treerank._native")]
pub struct Dictionary {
    tagged: Codec,
    bare: Codec,
    keys: Mutex<KeyCache>,
}

impl Dictionary {
    fn codec(&self, bare: bool) -> &Codec {
        if bare { &self.bare } else { &self.tagged }
    }

    fn halves<'a, 'py>(
        &'a self,
        request: Request<'a>,
        bare: bool,
        missing: Object<'py>,
    ) -> (Decoder<'a>, Finisher<'a, 'py>) {
        let py = missing.py();
        let (builder, pace) = (Builder::new(py, &self.keys), Pace::default());
        let decoder = Decoder { codec: self.codec(bare), request };
        (decoder, Finisher { py, request, builder, missing, pace })
    }
}

#[pymethods]
impl Dictionary {
    #[new]
    fn new(py: Python<'_>, data: Bytes, limits: Caps) -> Result<Self> {
        let dictionary = py.detach(|| treerank::pack::Dictionary::from_bytes(&data.0))?;
        let tagged = Codec { dictionary, limits: limits.0, bare: false, best: false };
        Ok(Self { bare: Codec { bare: true, ..tagged.clone() }, tagged, keys: Mutex::default() })
    }

    fn to_bytes(&self) -> Vec<u8> {
        self.tagged.dictionary.to_bytes()
    }

    fn id(&self) -> u32 {
        self.tagged.dictionary.id()
    }

    fn version(&self) -> u8 {
        self.tagged.dictionary.version()
    }

    fn contents(&self) -> Contents<'_> {
        let known = self.tagged.dictionary.contents();
        (known.parts, known.words, known.forms, known.pieces, known.contexts)
    }

    fn pack<'py>(
        &self,
        value: &Object<'py>,
        taking: Taking<'py>,
        bare: bool,
        best: bool,
    ) -> Result<Vec<u8>> {
        let (py, codec) = (value.py(), Codec { best, ..self.codec(bare).clone() });
        let value = Value::take(value, &taking, codec.limits)?;
        work::linear(py, value.size(), move || {
            Ok(codec.packer().pack_flat(&*value.flat(codec.limits)?)?)
        })
    }

    fn pack_many<'py>(
        &self,
        values: &Object<'py>,
        taking: Taking<'py>,
        bare: bool,
        best: bool,
    ) -> Result<Bound<'py, PyList>> {
        let rows = Rows { codec: Codec { best, ..self.codec(bare).clone() }, rows: Vec::new() };
        let (Rows { rows, .. }, _) = pour(values, &taking, self.tagged.limits, rows)?;
        Ok(pace::list(values.py(), rows)?)
    }

    /// Without `max_bytes` there is exactly one.
    fn pack_pages<'py>(
        &self,
        values: &Object<'py>,
        taking: Taking<'py>,
        max_bytes: Option<Natural>,
        best: bool,
    ) -> Result<Bound<'py, PyList>> {
        let pages = Pages::new(Codec { best, ..self.tagged.clone() }, max_bytes.map(|max| max.0));
        let (pages, size) = pour(values, &taking, self.tagged.limits, pages)?;
        let pages = work::linear(values.py(), size, || Ok(pages.finish()))?;
        Ok(pace::list(values.py(), pages)?)
    }

    /// A row's value, or the part of it that `pointer` names, or else `missing`.
    fn unpack<'py>(
        &self,
        row: Bytes,
        wanted: Wanted,
        bare: bool,
        pointer: Option<Text>,
        missing: Object<'py>,
    ) -> Result<Option<Object<'py>>> {
        let (py, pointer) = (missing.py(), pointer.as_ref().map(|pointer| &*pointer.0));
        let request = Request { holder: Holder::Row, wanted, pointer };
        let ((decoder, mut finisher), mut value) = (self.halves(request, bare, missing), None);
        let keep = |object| {
            value = Some(object);
            Ok(())
        };
        decoder.one(py, &row.0, |decoded| finisher.finish(decoded, keep))?;
        Ok(value)
    }

    /// Like `unpack`, for all values of some rows and pages.
    fn unpack_many<'py>(
        &self,
        stored: &Object<'py>,
        wanted: Wanted,
        bare: bool,
        pointer: Option<Text>,
        missing: Object<'py>,
    ) -> Result<Bound<'py, PyList>> {
        let (py, pointer) = (missing.py(), pointer.as_ref().map(|pointer| &*pointer.0));
        let (inputs, values) = (inputs(stored)?, PyList::empty(py));
        let request = Request { holder: Holder::Either, wanted, pointer };
        let (decoder, mut finisher) = self.halves(request, bare, missing);
        decoder.many(py, &inputs, |decoded| finisher.finish(decoded, |one| values.append(one)))?;
        Ok(values)
    }

    fn unpack_page<'py>(
        &self,
        py: Python<'py>,
        page: Bytes,
        wanted: Wanted,
    ) -> Result<Bound<'py, PyList>> {
        let request = Request { holder: Holder::Page, wanted, pointer: None };
        let (decoder, mut finisher) = self.halves(request, false, py.None().into_bound(py));
        let values = PyList::empty(py);
        decoder.one(py, &page.0, |decoded| finisher.finish(decoded, |one| values.append(one)))?;
        Ok(values)
    }

    fn explain(&self, stored: &Object<'_>, bare: bool) -> Result<Vec<Share>> {
        let (inputs, codec) = (inputs(stored)?, self.codec(bare).clone());
        work::stoppable(stored.py(), true, move |waiter| {
            let mut explanation = Explanation::new();
            for (item, bytes) in inputs.iter().enumerate().take_while(|_| !waiter.has_left()) {
                let added = explanation.add(codec.packer(), &bytes.0);
                added.map_err(|error| Failure::from(error).in_item(item))?;
            }
            let shares = explanation.shares().into_iter();
            Ok(shares.map(|share| (share.path, share.bytes, share.spelled, share.is_new)).collect())
        })
    }
}
