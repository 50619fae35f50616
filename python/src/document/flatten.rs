//! From Python's objects to the form that the library packs.

use std::cell::Cell;

use pyo3::prelude::*;
use pyo3::types::{
    PyBool, PyByteArray, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple,
};
use serde::ser::{Error, Serialize, SerializeMap, SerializeSeq, Serializer};
use treerank::Limits;
use treerank::pack::{EXACT_NUMBER, Flat};

use super::arrays;
use super::walk::{Role, Walk, descend};
use crate::error::{Failure, Result};
use crate::exit::call_out;

/// How often in a row `default` may give yet another object that cannot be packed.
const MOST_REPLACEMENTS: usize = 100;

type Object<'py> = Bound<'py, PyAny>;

/// A document, and its size in values and bytes. `default` replaces objects of other types.
pub fn flatten<'py>(
    document: &Object<'py>,
    default: Option<&Object<'py>>,
    limits: Limits,
) -> Result<(Flat, usize)> {
    let job = Job { walk: Walk::new(document.py()), default, limits, size: Cell::new(0) };
    let root = Part { job: &job, object: document, role: Role::Value, depth: 0, landmark: None };
    let flat = Flat::from_value(&root, limits).map_err(|error| job.walk.failure(error))?;
    Ok((flat, job.size.get()))
}

struct Job<'a, 'py> {
    walk: Walk<'py>,
    default: Option<&'a Object<'py>>,
    limits: Limits,
    size: Cell<usize>,
}

/// An object, and where in its document it is.
#[derive(Clone, Copy)]
struct Part<'a, 'py> {
    job: &'a Job<'a, 'py>,
    object: &'a Object<'py>,
    role: Role,
    depth: usize,
    /// Brent's way to find a cycle: the ancestor whose depth was last a power of two.
    landmark: Option<&'a Object<'py>>,
}

/// An object of a type that has a stored form.
enum Known<'a, 'py> {
    None,
    Bool(bool),
    Integer(i64),
    LargeInteger(String),
    Float(f64),
    Str(&'a str),
    Bytes(&'a [u8]),
    CopiedBytes(Vec<u8>),
    List(&'a Bound<'py, PyList>),
    Tuple(&'a Bound<'py, PyTuple>),
    /// A copy of the entries, since a hook or another thread may change the dict.
    Dict(Vec<(Object<'py>, Object<'py>)>),
}

impl<'a, 'py> Known<'a, 'py> {
    fn of(object: &'a Object<'py>) -> Result<Option<Self>> {
        let py = object.py();
        let adopt = |error| Failure::adopt(py, error);
        Ok(Some(if let Ok(text) = object.cast::<PyString>() {
            Self::Str(text.to_str().map_err(adopt)?)
        } else if object.is_none() {
            Self::None
        } else if let Ok(truth) = object.cast::<PyBool>() {
            Self::Bool(truth.is_true())
        } else if let Ok(dict) = object.cast_exact::<PyDict>() {
            Self::Dict(dict.iter().collect())
        } else if object.is_instance_of::<PyInt>() {
            match object.extract() {
                Ok(small) => Self::Integer(small),
                Err(_) => {
                    let digits = py.get_type::<PyInt>().call_method1("__repr__", (object,));
                    Self::LargeInteger(digits.map_err(adopt)?.extract()?)
                }
            }
        } else if let Ok(list) = object.cast::<PyList>() {
            Self::List(list)
        } else if let Ok(number) = object.cast::<PyFloat>() {
            Self::Float(number.value())
        } else if let Ok(tuple) = object.cast::<PyTuple>() {
            Self::Tuple(tuple)
        } else if let Ok(bytes) = object.cast::<PyBytes>() {
            Self::Bytes(bytes.as_bytes())
        } else if let Ok(bytes) = object.cast::<PyByteArray>() {
            Self::CopiedBytes(bytes.to_vec())
        } else if object.is_instance_of::<PyDict>() {
            // A subclass, such as OrderedDict, may keep an order of its own.
            Self::Dict(call_out(py, || {
                let entries = object.call_method0("items")?.try_iter()?;
                entries.map(|entry| entry?.extract()).collect::<PyResult<_>>()
            })?)
        } else {
            return Ok(None);
        }))
    }

    fn byte_len(&self) -> usize {
        match self {
            Self::Str(text) => text.len(),
            Self::Bytes(bytes) => bytes.len(),
            Self::CopiedBytes(bytes) => bytes.len(),
            _ => 0,
        }
    }
}

fn unknown_type(object: &Object<'_>, role: Role) -> Result<Failure> {
    let name = object.get_type().name()?;
    Ok(Failure::wrong_type(match role {
        Role::Value => {
            format!("an object of type {name} cannot be packed; default= can replace it")
        }
        Role::Key { .. } => format!("a key of type {name} cannot be packed"),
    }))
}

impl<'py> Part<'_, 'py> {
    fn check<T, E: Error>(&self, result: Result<T>) -> std::result::Result<T, E> {
        result.map_err(|failure| E::custom(self.job.walk.keep(failure)))
    }

    /// What stands for an object of a type that is not known. As in `json`, a key is never given to
    /// `default`, which could make two keys one.
    fn replacement(&self, object: &Object<'py>) -> Result<Object<'py>> {
        if arrays::is_plain(object)? {
            return arrays::to_list(object, self.job.limits);
        }
        match self.job.default {
            Some(default) if self.role == Role::Value => Ok(default.call1((object,))?),
            _ => Err(unknown_type(object, self.role)?),
        }
    }

    /// A part to fill in for each item of this one.
    fn below(&self, role: Role) -> Result<Self> {
        if self.landmark.is_some_and(|landmark| landmark.is(self.object)) {
            return Err(Failure::invalid("a list or a dict holds itself"));
        }
        let depth = self.depth + 1;
        let landmark = if depth.is_power_of_two() { Some(self.object) } else { self.landmark };
        Ok(Self { role, depth, landmark, ..*self })
    }

    fn write_list<S: Serializer>(
        &self,
        items: impl Iterator<Item = Object<'py>>,
        out: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        let below = self.check(self.role.of_items().and_then(|role| self.below(role)))?;
        descend(|| {
            let mut list = out.serialize_seq(None)?;
            for item in items {
                list.serialize_element(&Part { object: &item, ..below })?;
            }
            list.end()
        })
    }

    fn write_map<S: Serializer>(
        &self,
        entries: &[(Object<'py>, Object<'py>)],
        out: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        let below = self.check(self.role.allow_map().and_then(|()| self.below(Role::Value)))?;
        descend(|| {
            let mut map = out.serialize_map(None)?;
            for (key, value) in entries {
                map.serialize_key(&Part { object: key, role: Role::KEY, ..below })?;
                map.serialize_value(&Part { object: value, ..below })?;
            }
            map.end()
        })
    }

    fn write<S: Serializer>(
        &self,
        known: Known<'_, 'py>,
        out: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        let Job { walk, size, .. } = self.job;
        size.set(size.get() + 1 + known.byte_len());
        self.check(walk.pace.step(walk.py, known.byte_len()).map_err(Failure::from))?;
        match known {
            Known::None => out.serialize_unit(),
            Known::Bool(truth) => out.serialize_bool(truth),
            Known::Integer(number) => out.serialize_i64(number),
            Known::LargeInteger(digits) => out.serialize_newtype_struct(EXACT_NUMBER, &digits),
            Known::Float(number) => out.serialize_f64(number),
            Known::Str(text) => out.serialize_str(text),
            Known::Bytes(bytes) => out.serialize_bytes(bytes),
            Known::CopiedBytes(bytes) => out.serialize_bytes(&bytes),
            Known::List(_) if self.role != Role::Value => self
                .check(Err(Failure::invalid("a key holds a list, which would come back a tuple"))),
            Known::List(list) => self.write_list(list.iter(), out),
            Known::Tuple(tuple) => self.write_list(tuple.iter(), out),
            Known::Dict(entries) => self.write_map(&entries, out),
        }
    }
}

impl Serialize for Part<'_, '_> {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        let mut replaced = None;
        for _ in 0..=MOST_REPLACEMENTS {
            let object = replaced.as_ref().unwrap_or(self.object);
            if let Some(known) = self.check(Known::of(object))? {
                return self.write(known, out);
            }
            replaced = Some(self.check(call_out(object.py(), || self.replacement(object)))?);
        }
        self.check(Err(Failure::invalid("default gives no object that can be packed")))
    }
}
