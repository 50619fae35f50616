//! Where many values go: into rows, or into pages.

use self_cell::self_cell;
use treerank::pack::{Flat, PageWriter};

use super::codec::Codec;
use super::values::Sink;
use crate::error::{Failure, Result};

pub struct Rows {
    pub codec: Codec,
    pub rows: Vec<Vec<u8>>,
}

impl Sink for Rows {
    fn put(&mut self, value: &Flat) -> Result<()> {
        self.rows.push(self.codec.packer().pack_flat(value)?);
        Ok(())
    }
}

self_cell!(
    struct OwnedWriter {
        owner: Codec,
        #[not_covariant]
        dependent: PageWriter,
    }
);

pub struct Pages {
    writer: OwnedWriter,
    /// Without it there is exactly one page.
    max_bytes: Option<usize>,
    full: Vec<Vec<u8>>,
}

impl Pages {
    pub fn new(codec: Codec, max_bytes: Option<usize>) -> Self {
        let size = max_bytes.unwrap_or(usize::MAX);
        let writer =
            OwnedWriter::new(codec, |codec| codec.packer().page_writer().with_max_bytes(size));
        Self { writer, max_bytes, full: Vec::new() }
    }

    pub fn finish(mut self) -> Vec<Vec<u8>> {
        self.writer.with_dependent_mut(|_, writer| {
            if self.max_bytes.is_none() || !writer.is_empty() {
                self.full.push(writer.finish());
            }
        });
        self.full
    }
}

impl Sink for Pages {
    fn put(&mut self, value: &Flat) -> Result<()> {
        self.writer.with_dependent_mut(|_, writer| {
            while !writer.push_flat(value)? {
                if self.max_bytes.is_none() {
                    let cure = "pack_pages begins another";
                    return Err(Failure::past_limit(format!(
                        "the page is past the limits; {cure}"
                    )));
                }
                self.full.push(writer.finish());
            }
            Ok(())
        })
    }
}
