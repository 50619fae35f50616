//! Training dictionaries.

use std::ops::ControlFlow;

use pyo3::prelude::*;
use treerank::pack::{Flat, Trainer};

use super::values::{Sink, Taking, pour};
use crate::arguments::{Caps, Natural};
use crate::error::Result;
use crate::work::{self, Waiter};

impl Sink for Trainer {
    fn put(&mut self, value: &Flat) -> Result<()> {
        Ok(self.add_flat(value)?)
    }
}

fn trainer<'py>(
    samples: &Bound<'py, PyAny>,
    taking: &Taking<'py>,
    max_bytes: Option<Natural>,
    Caps(limits): Caps,
) -> Result<Trainer> {
    let mut trainer = Trainer::new().with_limits(limits);
    if let Some(Natural(max_bytes)) = max_bytes {
        trainer = trainer.with_max_bytes(max_bytes);
    }
    Ok(pour(samples, taking, limits, trainer)?.0)
}

fn while_awaited(waiter: &Waiter) -> impl FnMut(f64) -> ControlFlow<()> {
    |_| if waiter.has_left() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// The bytes of a dictionary.
#[pyfunction]
pub fn train<'py>(
    samples: &Bound<'py, PyAny>,
    taking: Taking<'py>,
    max_bytes: Option<Natural>,
    limits: Caps,
) -> Result<Vec<u8>> {
    let trainer = trainer(samples, &taking, max_bytes, limits)?;
    let trained = work::stoppable(samples.py(), true, move |waiter| {
        Ok(trainer.train_with_progress(while_awaited(waiter)))
    })?;
    Ok(trained.expect("only an interruption stops the training").to_bytes())
}

/// The samples that were held out, the bytes of their rows, and those of their text.
#[pyfunction]
pub fn estimate<'py>(
    samples: &Bound<'py, PyAny>,
    taking: Taking<'py>,
    max_bytes: Option<Natural>,
    limits: Caps,
) -> Result<Option<(u64, u64, Option<u64>)>> {
    let trainer = trainer(samples, &taking, max_bytes, limits)?;
    work::stoppable(samples.py(), true, move |waiter| {
        let estimate = trainer.estimate(while_awaited(waiter));
        Ok(estimate.map(|held| (held.samples, held.row_bytes, held.text_bytes)))
    })
}
