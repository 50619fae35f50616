//! Many ranks, to and from an array.

use std::mem;

use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use treerank::BigUint;

use crate::arguments::{Bytes, expected};
use crate::error::{Failure, Result};
use crate::pace::{self, Pace};

pub enum Ranks {
    /// While each has fitted 64 bits.
    Words(Vec<u64>),
    Large(Vec<BigUint>),
}

fn rank_of(value: &Bound<'_, PyAny>) -> Result<BigUint> {
    if let Ok(word) = value.extract::<u64>() {
        return Ok(word.into());
    }
    let number = value.call_method0("__index__").map_err(|_| expected("an int", value))?;
    if number.lt(0)? {
        return Err(Failure::invalid("rank out of range: it must be at least 0"));
    }
    let len = number.call_method0("bit_length")?.extract::<usize>()?.div_ceil(8);
    Ok(BigUint::from_bytes_le(&Bytes::of(&number.call_method1("to_bytes", (len, "little"))?)?.0))
}

impl Ranks {
    /// The ranks in an array, or in any iterable of integers.
    pub fn of(ranks: &Bound<'_, PyAny>) -> Result<Self> {
        match ranks.cast::<PyArray1<u64>>().ok().and_then(|array| array.to_vec().ok()) {
            Some(words) if ranks.is_exact_instance_of::<PyArray1<u64>>() => Ok(Self::Words(words)),
            _ => pace::gather(ranks, rank_of).map(Self::Large),
        }
    }

    pub fn push(&mut self, rank: BigUint) {
        match (&mut *self, u64::try_from(&rank)) {
            (Self::Words(words), Ok(word)) => words.push(word),
            (Self::Words(words), Err(_)) => {
                let earlier = mem::take(words).into_iter().map(BigUint::from);
                *self = Self::Large(earlier.chain([rank]).collect());
            }
            (Self::Large(ranks), _) => ranks.push(rank),
        }
    }

    pub fn into_numbers(self) -> Box<dyn Iterator<Item = BigUint> + Send> {
        match self {
            Self::Words(words) => Box::new(words.into_iter().map(BigUint::from)),
            Self::Large(ranks) => Box::new(ranks.into_iter()),
        }
    }

    /// An array of `uint64` if all ranks of their sizes `fit` that, and otherwise of Python's `int`s.
    pub fn into_array(self, py: Python<'_>, fit: bool) -> PyResult<Bound<'_, PyAny>> {
        let ranks = match self {
            Self::Words(words) if fit => return Ok(PyArray1::from_vec(py, words).into_any()),
            ranks => ranks.into_numbers(),
        };
        let (from_bytes, pace) = (py.get_type::<PyInt>().getattr("from_bytes")?, Pace::default());
        let number = |rank: BigUint| {
            let bytes = rank.to_bytes_le();
            pace.step(py, bytes.len())?;
            from_bytes.call1((PyBytes::new(py, &bytes), "little")).map(Bound::unbind)
        };
        let numbers: Vec<Py<PyAny>> = ranks.map(number).collect::<PyResult<_>>()?;
        // An array that numpy did not allocate itself is not fit to own objects.
        PyArray1::from_vec(py, numbers).call_method0("copy")
    }
}
