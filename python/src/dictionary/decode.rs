//! Decoding rows and pages without the GIL, so that Ctrl-C is heard.
//!
//! A tiny row can stand for a huge value, so its length does not tell how long it takes. Each is first
//! tried under limits that keep the work brief, and only one that passes those gets a thread.

use std::time::{Duration, Instant};

use pyo3::prelude::*;
use self_cell::self_cell;
use serde::de::IgnoredAny;
use treerank::pack::{Packer, Reader, Stored};
use treerank::{ErrorKind, Limit, Limits, NewickTree};

use super::codec::Codec;
use crate::arguments::Bytes;
use crate::error::{Failure, Result};
use crate::pace;
use crate::work::{self, LONG_LINEAR_WORK};

/// The slowest model takes about a microsecond for each node and each byte.
const BRIEF: [(Limit, usize); 2] =
    [(Limit::Nodes, LONG_LINEAR_WORK), (Limit::BlockBytes, 2 * LONG_LINEAR_WORK)];

/// Bounds on what is decoded between two turns with the GIL.
const LARGEST_BATCH: usize = 4096;
const LONGEST_BATCH: Duration = Duration::from_millis(20);
/// Taking the GIL when no one has it takes less than this.
const LONGEST_FREE_WAIT: Duration = Duration::from_micros(2);

#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Row,
    Page,
    Either,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Objects,
    Json,
    Trees,
}

/// What is asked of some bytes.
#[derive(Clone, Copy)]
pub struct Request<'p> {
    pub holder: Holder,
    pub wanted: Wanted,
    /// The part of each value, unless the whole is wanted.
    pub pointer: Option<&'p str>,
}

/// All that can be done without the GIL. `None` stands for a value that lacks the part.
#[expect(clippy::large_enum_variant, reason = "a box would cost an allocation for each row")]
pub enum Decoded<'a> {
    /// It has decoded the steps that the objects need.
    Steps(Reader<'a>),
    Json(Vec<Option<String>>),
    Trees(Vec<Option<NewickTree>>),
}

impl Request<'_> {
    /// Gives `take` the part of each value in turn.
    #[inline]
    pub fn each<E: From<treerank::Error>>(
        &self,
        reader: &mut Reader<'_>,
        mut take: impl FnMut(Option<Stored<'_, '_>>) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        reader.seek(0);
        for _ in 0..reader.len() {
            let Some(value) = reader.next_value()? else { break };
            take(match self.pointer {
                Some(pointer) => value.get(pointer)?,
                None => Some(value),
            })?;
        }
        Ok(())
    }

    fn all<T>(
        &self,
        reader: &mut Reader<'_>,
        mut make: impl FnMut(Stored<'_, '_>) -> treerank::Result<T>,
    ) -> treerank::Result<Vec<Option<T>>> {
        let mut made = Vec::new();
        self.each(reader, |part| part.map(&mut make).transpose().map(|part| made.push(part)))?;
        Ok(made)
    }

    fn decode<'a>(&self, packer: Packer<'a>, bytes: &'a [u8]) -> treerank::Result<Decoded<'a>> {
        let mut reader = match self.holder {
            Holder::Row => packer.read_row(bytes),
            Holder::Page => packer.read_page(bytes),
            Holder::Either => packer.read(bytes),
        }?;
        if self.pointer.is_none() {
            reader.decode_all()?;
        }
        Ok(match self.wanted {
            Wanted::Json => Decoded::Json(self.all(&mut reader, |part| part.to_json())?),
            Wanted::Trees => Decoded::Trees(self.all(&mut reader, |part| part.to_newick())?),
            Wanted::Objects if self.pointer.is_none() => Decoded::Steps(reader),
            Wanted::Objects => {
                let pass = |part: Stored<'_, '_>| part.unpack::<IgnoredAny>().map(drop);
                self.each(&mut reader, |part| part.map_or(Ok(()), pass))?;
                Decoded::Steps(reader)
            }
        })
    }
}

/// `None` for bytes that need more than brief work.
type Outcome<'a> = Option<treerank::Result<Decoded<'a>>>;

self_cell!(
    struct OwnedDecoded {
        owner: (Codec, Vec<u8>),
        #[not_covariant]
        dependent: Decoded,
    }
);

/// Decodes some inputs, and gives each to `finish` with the GIL.
pub struct Decoder<'a> {
    pub codec: &'a Codec,
    pub request: Request<'a>,
}

impl<'a> Decoder<'a> {
    fn brief(&self, bytes: &'a [u8]) -> Outcome<'a> {
        if bytes.len() >= LONG_LINEAR_WORK {
            return None;
        }
        let tighten =
            |limits: Limits, (limit, most)| limits.with(limit, limits.get(limit).min(most));
        let limits = BRIEF.into_iter().fold(self.codec.limits, tighten);
        match self.request.decode(self.codec.packer().with_limits(limits), bytes) {
            Err(error) if matches!(error.kind(), ErrorKind::LimitExceeded { .. }) => None,
            result => Some(result),
        }
    }

    fn long(
        &self,
        py: Python<'_>,
        bytes: &[u8],
        finish: impl FnOnce(&mut Decoded<'_>) -> Result<()>,
    ) -> Result<()> {
        let Request { holder, wanted, pointer } = self.request;
        let (input, pointer) = ((self.codec.clone(), bytes.to_vec()), pointer.map(String::from));
        let mut owned = work::run(py, true, move || {
            let request = Request { holder, wanted, pointer: pointer.as_deref() };
            Ok(OwnedDecoded::try_new(input, |input| request.decode(input.0.packer(), &input.1))?)
        })?;
        owned.with_dependent_mut(|_, decoded| finish(decoded))
    }

    #[inline]
    pub fn one(
        &self,
        py: Python<'_>,
        bytes: &'a [u8],
        finish: impl FnOnce(&mut Decoded<'_>) -> Result<()>,
    ) -> Result<()> {
        match py.detach(|| self.brief(bytes)) {
            Some(decoded) => finish(&mut decoded?),
            None => self.long(py, bytes, finish),
        }
    }

    /// Decodes the first of some inputs, and more for as long as `time` while all goes well. It gives
    /// the moment at which it stopped.
    fn batch(
        &self,
        inputs: &'a [Bytes],
        time: Duration,
        outcomes: &mut Vec<Outcome<'a>>,
    ) -> Instant {
        let mut deadline = None;
        for Bytes(bytes) in inputs.iter().take(LARGEST_BATCH) {
            outcomes.push(self.brief(bytes));
            let now = Instant::now();
            let is_well = matches!(outcomes.last(), Some(Some(Ok(_))));
            if !is_well || now + LONGEST_FREE_WAIT >= *deadline.get_or_insert(now + time) {
                return now;
            }
        }
        Instant::now()
    }

    /// An error names its item.
    ///
    /// One input at a time is quickest, as the next then reuses its memory. But a busy thread keeps
    /// the GIL for milliseconds, so each batch lasts as long as the wait before it did.
    pub fn many(
        &self,
        py: Python<'_>,
        inputs: &'a [Bytes],
        mut finish: impl FnMut(&mut Decoded<'_>) -> Result<()>,
    ) -> Result<()> {
        let (mut item, mut time, mut outcomes) = (0, Duration::ZERO, Vec::new());
        while item < inputs.len() {
            let stopped = py.detach(|| self.batch(&inputs[item..], time, &mut outcomes));
            time = stopped.elapsed().min(LONGEST_BATCH);
            for outcome in outcomes.drain(..) {
                let finished = match outcome {
                    Some(Ok(mut decoded)) => finish(&mut decoded),
                    Some(Err(error)) => Err(Failure::from(error)),
                    None => self.long(py, &inputs[item].0, &mut finish),
                };
                finished.map_err(|failure| failure.in_item(item))?;
                item += 1;
            }
            py.check_signals()?;
        }
        Ok(())
    }
}

/// The rows or pages in any iterable.
pub fn inputs(stored: &Bound<'_, PyAny>) -> Result<Vec<Bytes>> {
    pace::gather(stored, Bytes::of)
}
