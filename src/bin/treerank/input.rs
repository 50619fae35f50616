//! Opening files or standard input.

use std::collections::HashSet;
use std::fs::{File, Metadata};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result};
use clap::Args;
use treerank::archive::{self, Reader};
use treerank::text::Decompressor;

use crate::identity::FileId;
use crate::{report, threads};

const STDIN: &str = "-";
/// Enough bytes to tell any of treerank's own files from text.
const MAGIC_LEN: u64 = 10;

#[derive(Args)]
pub struct FileArg {
    /// The input; standard input if it is left out or "-"
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
}

impl FileArg {
    pub fn new(file: Option<PathBuf>) -> Self {
        Self { file }
    }

    pub fn open(&self) -> Result<Input> {
        Input::open(self.file.as_deref().unwrap_or(STDIN.as_ref()))
    }
}

#[derive(Args)]
pub struct FilesArg {
    /// The inputs; standard input if there is none, or for "-"
    #[arg(value_name = "FILE", default_value = STDIN, hide_default_value = true)]
    files: Vec<PathBuf>,
}

impl FilesArg {
    pub fn count(&self) -> usize {
        self.files.len()
    }

    /// Gives `work` each input in turn. As in gzip, one that fails does not stop the others.
    pub fn each(&self, mut work: impl FnMut(Input) -> Result<()>) -> Result<()> {
        let all: Rc<HashSet<_>> = Rc::new(self.files.iter().filter_map(|path| id(path)).collect());
        let open = |path| Input::open(path).map(|input| Input { all: all.clone(), ..input });
        report::each_failure(self.files.iter().map(|path| work(open(path)?)))
    }
}

fn id(path: &Path) -> Option<FileId> {
    if path == Path::new(STDIN) { FileId::of_stdin() } else { FileId::of_path(path) }
}

pub struct Input {
    /// What messages call it.
    pub name: String,
    /// `None` for standard input.
    pub file: Option<(PathBuf, Metadata)>,
    pub bytes: Box<dyn Read>,
    /// The files that the command reads, this one too.
    all: Rc<HashSet<FileId>>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        let all = Rc::new(id(path).into_iter().collect());
        if path == Path::new(STDIN) {
            let (name, bytes) = ("standard input".into(), Box::new(io::stdin()));
            return Ok(Self { name, file: None, bytes, all });
        }
        let name = path.display().to_string();
        let file = File::open(path).and_then(|file| Ok((file.metadata()?, file)));
        let (metadata, file) = file.with_context(|| name.clone())?;
        Ok(Self { name, file: Some((path.into(), metadata)), bytes: Box::new(file), all })
    }

    /// The same input, read from elsewhere.
    pub fn with_bytes(&self, bytes: Box<dyn Read>) -> Self {
        Self { name: self.name.clone(), file: self.file.clone(), bytes, all: self.all.clone() }
    }

    /// Whether the command reads this file.
    pub fn is_among_inputs(&self, file: Option<FileId>) -> bool {
        file.is_some_and(|file| self.all.contains(&file))
    }

    /// Replaces the bytes by what `change` makes of them.
    pub fn wrap<R: Read + 'static>(&mut self, change: impl FnOnce(Box<dyn Read>) -> R) {
        self.bytes = Box::new(change(std::mem::replace(&mut self.bytes, Box::new(io::empty()))));
    }

    /// The first bytes, which are left to be read.
    pub fn peek(&mut self) -> Result<Vec<u8>> {
        self.peek_up_to(MAGIC_LEN)
    }

    pub fn peek_up_to(&mut self, len: u64) -> Result<Vec<u8>> {
        let mut start = Vec::new();
        let read = self.bytes.by_ref().take(len).read_to_end(&mut start);
        read.with_context(|| self.name.clone())?;
        // A terminal that has told of its end would wait for more if it were asked again.
        let rest = if (start.len() as u64) < len { 0 } else { u64::MAX };
        self.wrap(|bytes| Cursor::new(start.clone()).chain(bytes.take(rest)));
        Ok(start)
    }

    /// The text inside, if the bytes are compressed or an archive, which is decoded on all cores.
    pub fn unpacked(self, options: archive::Options) -> Result<Self> {
        self.unpacked_with_threads(options.with_threads(threads::cores().get()))
    }

    /// The same, on the threads that `options` allow.
    pub fn unpacked_with_threads(mut self, options: archive::Options) -> Result<Self> {
        self.wrap(Decompressor::new);
        if archive::is_archive(&self.peek()?) {
            self.wrap(|bytes| Reader::with_options(bytes, options));
        }
        Ok(self)
    }
}
