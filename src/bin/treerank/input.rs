//! Opening a file or standard input.

use std::fs::{File, Metadata};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use flate2::read::MultiGzDecoder;
use treerank::archive::{self, Reader};

#[derive(Args)]
pub struct FileArg {
    /// The input; standard input if it is left out or "-"
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
}

impl FileArg {
    pub fn open(&self) -> Result<Input> {
        Input::open(self.file.as_deref().unwrap_or("-".as_ref()))
    }
}

pub struct Input {
    /// What messages call it.
    pub name: String,
    /// `None` for standard input.
    pub file: Option<(PathBuf, Metadata)>,
    pub bytes: Box<dyn Read>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Ok(Self {
                name: "standard input".into(),
                file: None,
                bytes: Box::new(io::stdin()),
            });
        }
        let name = path.display().to_string();
        let file = File::open(path).and_then(|file| Ok((file.metadata()?, file)));
        let (metadata, file) = file.with_context(|| name.clone())?;
        Ok(Self { name, file: Some((path.into(), metadata)), bytes: Box::new(file) })
    }

    /// Replaces the bytes by what `change` makes of them.
    pub fn wrap<R: Read + 'static>(&mut self, change: impl FnOnce(Box<dyn Read>) -> R) {
        self.bytes = Box::new(change(std::mem::replace(&mut self.bytes, Box::new(io::empty()))));
    }

    /// The first bytes, which are left to be read.
    pub fn peek(&mut self) -> Result<Vec<u8>> {
        let mut start = Vec::new();
        self.bytes.by_ref().take(6).read_to_end(&mut start).with_context(|| self.name.clone())?;
        self.wrap(|rest| Cursor::new(start.clone()).chain(rest));
        Ok(start)
    }

    /// The text inside, if the bytes are gzip or an archive.
    pub fn unpacked(mut self, options: archive::Options) -> Result<Self> {
        if self.peek()?.starts_with(b"\x1f\x8b") {
            self.wrap(MultiGzDecoder::new);
        }
        if archive::is_archive(&self.peek()?) {
            self.wrap(|bytes| Reader::with_options(bytes, options));
        }
        Ok(self)
    }
}
