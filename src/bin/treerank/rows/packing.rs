//! From an input to its rows or pages, for `pack` and `explain`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use treerank::Limits;
use treerank::pack::{Dictionary, Flat, Packer, PageWriter};

use super::dictionary::load_dictionary;
use super::items::{Item, ItemFlags};
use crate::input::FileArg;

#[derive(Args)]
pub struct PackFlags {
    #[command(flatten)]
    file: FileArg,
    /// The dictionary that train wrote
    #[arg(long, value_name = "DICT")]
    dict: Option<PathBuf>,
    /// Leave out the tag of up to 3 bytes that names a row's dictionary
    #[arg(long)]
    bare: bool,
    /// Pack neighbours together: a page ends with the value that brings its text to N bytes
    #[arg(long, value_name = "N", conflicts_with = "bare")]
    page_bytes: Option<NonZeroUsize>,
    /// Also try the model that needs no dictionary, however slow, and keep the smaller result
    #[arg(long)]
    best: bool,
    #[command(flatten)]
    items: ItemFlags,
}

impl PackFlags {
    pub fn makes_pages(&self) -> bool {
        self.page_bytes.is_some()
    }

    /// Gives `take` each row or page, and the packer that reads it. Unless it is `quiet`, a bar shows
    /// the progress.
    pub fn each(
        &self,
        limits: Limits,
        quiet: bool,
        mut take: impl FnMut(Packer<'_>, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let dictionary = self.dict.as_deref().map(load_dictionary).transpose()?;
        let packer = dictionary.as_ref().map_or(Packer::new(), Dictionary::packer);
        let packer = packer.with_bare(self.bare).with_best(self.best).with_limits(limits);
        let (input, mut take) = (self.file.open()?, |bytes: Vec<u8>| take(packer, &bytes));
        let Some(page_bytes) = self.page_bytes else {
            return self.items.each(input, limits, quiet, |item| item.pack(packer), take);
        };
        let mut pages = Pages { writer: packer.page_writer(), text_bytes: 0, page_bytes };
        let flatten = |item: Item| Ok((item.flatten(limits)?, item.text_len()));
        let read = self.items.each(input, limits, quiet, flatten, |(flat, text_len)| {
            pages.add(&flat, text_len, &mut take)
        });
        // As with rows, all that came before a bad value is given out.
        read.and(pages.end(&mut take))
    }
}

/// Cuts pages by the size of their text.
struct Pages<'d> {
    writer: PageWriter<'d>,
    /// The text of the values in the open page, with a line end each.
    text_bytes: usize,
    page_bytes: NonZeroUsize,
}

impl Pages<'_> {
    fn add(
        &mut self,
        value: &Flat,
        text_len: usize,
        take: &mut impl FnMut(Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        if !self.writer.push_flat(value)? {
            self.end(take)?;
            ensure!(self.writer.push_flat(value)?, "a value does not fit in a page of its own");
        }
        self.text_bytes += text_len + "\n".len();
        if self.text_bytes >= self.page_bytes.get() { self.end(take) } else { Ok(()) }
    }

    /// Gives out the open page, unless it is empty.
    fn end(&mut self, take: &mut impl FnMut(Vec<u8>) -> Result<()>) -> Result<()> {
        self.text_bytes = 0;
        if self.writer.is_empty() { Ok(()) } else { take(self.writer.finish()) }
    }
}
