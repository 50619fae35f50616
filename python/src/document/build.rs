//! From a stored value to Python's objects.

use std::fmt;
use std::sync::{Mutex, MutexGuard};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFloat, PyInt, PyList, PyString};
use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use treerank::pack::{EXACT_NUMBER, Stored};

use super::keys::KeyCache;
use super::walk::{Role, Walk, descend};
use crate::error::{self, Failure};

type Object<'py> = Bound<'py, PyAny>;

/// Makes the objects of one value after another.
pub struct Builder<'a, 'py> {
    walk: Walk<'py>,
    /// `None` while another call has the cache.
    keys: Option<MutexGuard<'a, KeyCache>>,
}

impl<'a, 'py> Builder<'a, 'py> {
    pub fn new(py: Python<'py>, keys: &'a Mutex<KeyCache>) -> Self {
        Self { walk: Walk::new(py), keys: keys.try_lock().ok() }
    }

    pub fn build(&mut self, value: Stored<'_, '_>) -> error::Result<Object<'py>> {
        let built = value.unpack_seed(Part { builder: self, role: Role::Value });
        built.map_err(|error| self.walk.failure(error))
    }

    #[inline]
    fn check<T, E: Error>(&self, result: Result<T, impl Into<Failure>>) -> Result<T, E> {
        result.map_err(|failure| E::custom(self.walk.keep(failure)))
    }

    /// Counts a value of so many bytes, and gives the means to make it.
    #[inline]
    fn step<E: Error>(&self, bytes: usize) -> Result<Python<'py>, E> {
        self.check(self.walk.pace.step(self.walk.py, bytes)).map(|()| self.walk.py)
    }

    #[inline]
    fn scalar<E: Error>(&self, scalar: impl IntoPyObject<'py>) -> Result<Object<'py>, E> {
        self.check(scalar.into_bound_py_any(self.step(0)?))
    }
}

/// The number that `json` would read from this text.
fn number<'py>(py: Python<'py>, text: &str) -> error::Result<Object<'py>> {
    match text.contains(['.', 'e', 'E']) {
        true => Ok(PyFloat::new(py, text.parse().map_err(Failure::invalid)?).into_any()),
        false => py.get_type::<PyInt>().call1((text,)).map_err(|error| Failure::adopt(py, error)),
    }
}

/// Makes the next part of a value.
struct Part<'b, 'a, 'py> {
    builder: &'b mut Builder<'a, 'py>,
    role: Role,
}

impl<'de, 'py> DeserializeSeed<'de> for Part<'_, '_, 'py> {
    type Value = Object<'py>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Self::Value, D::Error> {
        input.deserialize_newtype_struct(EXACT_NUMBER, self)
    }
}

macro_rules! scalars {
    ($($method:ident: $type:ty),*) => {$(
        #[inline]
        fn $method<E: Error>(self, scalar: $type) -> Result<Self::Value, E> {
            self.builder.scalar(scalar)
        }
    )*};
}

impl<'de, 'py> Visitor<'de> for Part<'_, '_, 'py> {
    type Value = Object<'py>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a document")
    }

    scalars!(visit_bool: bool, visit_f64: f64, visit_i64: i64, visit_u64: u64);
    scalars!(visit_i128: i128, visit_u128: u128);

    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        self.builder.scalar(None::<bool>)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        descend(|| self.deserialize(inner))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, text: D) -> Result<Self::Value, D::Error> {
        let text = String::deserialize(text)?;
        self.builder.check(number(self.builder.step(text.len())?, &text))
    }

    #[inline]
    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        let py = self.builder.step(text.len())?;
        Ok(match &mut self.builder.keys {
            Some(keys) if self.role != Role::Value => keys.get(py, text).into_any(),
            _ => PyString::new(py, text).into_any(),
        })
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Self::Value, E> {
        Ok(PyBytes::new(self.builder.step(bytes.len())?, bytes).into_any())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let (builder, is_key) = (self.builder, self.role != Role::Value);
        let (role, list) = (builder.check(self.role.of_items())?, PyList::empty(builder.step(0)?));
        descend(|| {
            while let Some(item) = items.next_element_seed(Part { builder, role })? {
                builder.check(list.append(item))?;
            }
            Ok(if is_key { list.to_tuple().into_any() } else { list.into_any() })
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let builder = self.builder;
        builder.check(self.role.allow_map())?;
        let dict = PyDict::new(builder.step(0)?);
        descend(|| {
            while let Some(key) = entries.next_key_seed(Part { builder, role: Role::KEY })? {
                let value = entries.next_value_seed(Part { builder, role: Role::Value })?;
                builder.check(dict.set_item(key, value))?;
            }
            Ok(dict.into_any())
        })
    }
}
