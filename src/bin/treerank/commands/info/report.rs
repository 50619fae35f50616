//! What `info` prints, as a table or as JSON.

use std::io::{self, Write};

use serde_json::Value;

use crate::keys;
use crate::report::printable;

/// A key in JSON, a title in the table, and their number.
pub type Count = (&'static str, &'static str, u64);

/// What is printed for a file of any kind, in this order.
#[derive(Default)]
pub struct Report {
    pub counts: Vec<Count>,
    pub stored_bytes: u64,
    /// The bytes of its parts. The rest is framing.
    pub parts: Vec<Count>,
    /// The last lines of the table, and the last keys of JSON.
    pub lines: Vec<(&'static str, String)>,
    pub keys: Vec<(&'static str, Value)>,
    /// What follows the table: headings, each with its lines.
    pub lists: Vec<(&'static str, Vec<String>)>,
}

impl Report {
    /// A report that ends with the file's kind and its format's version.
    pub fn new(kind: &str, version: u8, stored_bytes: u64) -> Self {
        let lines = vec![("kind", kind.into()), ("version", version.to_string())];
        let keys = vec![("kind", kind.into()), ("version", version.into())];
        Self { stored_bytes, lines, keys, ..Self::default() }
    }

    fn all_counts(&self) -> impl Iterator<Item = Count> {
        self.counts.iter().copied().chain([("stored_bytes", "stored bytes", self.stored_bytes)])
    }

    fn all_parts(&self) -> impl Iterator<Item = Count> {
        let framing = self.stored_bytes - self.parts.iter().map(|part| part.2).sum::<u64>();
        self.parts.iter().copied().chain([("framing_bytes", "framing", framing)])
    }

    pub fn write_json(&self, name: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
        let name = name.map(|name| ("file", name.into()));
        let numbers = self.all_counts().chain(self.all_parts()).map(|row| (row.0, row.2.into()));
        let all: Value = name.into_iter().chain(numbers).chain(self.keys.clone()).collect();
        writeln!(out, "{}", keys::json(&all))
    }

    pub fn write_table(&self, name: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
        name.iter().try_for_each(|name| writeln!(out, "{}:", printable(name)))?;
        for (_, title, count) in self.all_counts() {
            writeln!(out, "{title:<15}{count:>13}")?;
        }
        for (_, title, bytes) in self.all_parts() {
            let percent = 100.0 * bytes as f64 / self.stored_bytes as f64;
            writeln!(out, "  {title:<13}{bytes:>13} {percent:>5.1}%")?;
        }
        self.lines.iter().try_for_each(|(title, text)| writeln!(out, "{title:<15}{text:>13}"))?;
        for (heading, lines) in self.lists.iter().filter(|list| !list.1.is_empty()) {
            writeln!(out, "{heading}")?;
            lines.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
        }
        Ok(())
    }
}
