//! What the functions keep during one run of a statement.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU64, Ordering};

use super::connection::{Connection, Parameter, Statement};
use super::error::Result;
use super::value::Value;

/// From a statement's first step to its reset, or one firing of a trigger.
pub struct Run {
    /// No other run has it.
    pub number: u64,
    connection: Connection,
    /// The calls of `json_extract` that are prepared, each with its number of arguments.
    extracts: RefCell<Vec<(usize, Statement)>>,
}

impl Run {
    pub fn new(connection: Connection) -> Self {
        static RUNS: AtomicU64 = AtomicU64::new(0);
        let number = RUNS.fetch_add(1, Ordering::Relaxed);
        Self { number, connection, extracts: RefCell::default() }
    }

    /// Gives what SQLite's own `json_extract` makes of these arguments to `take`.
    pub fn json_extract(
        &self,
        arguments: &[Parameter<'_>],
        take: impl FnOnce(Value<'_>),
    ) -> Result<()> {
        let mut extracts = self.extracts.borrow_mut();
        let known = extracts.iter().position(|(count, _)| *count == arguments.len());
        let at = known.unwrap_or(extracts.len());
        if known.is_none() {
            let sql = format!("SELECT json_extract({})", vec!["?"; arguments.len()].join(","));
            extracts.push((arguments.len(), self.connection.prepare(&sql)?));
        }
        extracts[at].1.query(arguments, take)
    }
}
