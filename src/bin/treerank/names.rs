//! Files of the names of a tree's leaves.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use treerank::archive::Options;
use treerank::topology::Taxa;
use treerank::{Limit, Limits, NewickNode, NewickReader, NewickTree, Phylogeny, TreeBuilder};

use crate::input::Input;
use crate::output::Output;

/// The names of leaves by their numbers.
pub struct NameList {
    taxa: Taxa,
    file: String,
}

impl NameList {
    /// The names of the first tree of a file, or those of a list of one name a line.
    pub fn load(path: &Path, limits: Limits) -> Result<Self> {
        let file = path.display().to_string();
        let taxa = Taxa::from_names(read(path, limits)?).with_context(|| file.clone())?;
        Ok(Self { taxa, file })
    }

    /// The names by number for a tree with this many `leaves`. If it was read with names of its
    /// `own` that are not just its numbers, each must be in the list, and keeps its place.
    pub fn for_leaves(&self, leaves: usize, own: &[String]) -> Result<Vec<&str>> {
        let (all, file) = (self.taxa.names(), &self.file);
        let listed = |name: &String| match self.taxa.position(name) {
            Some(at) => Ok(&*all[at]),
            None => bail!("the leaf {name:?} is not among the names in {file}"),
        };
        let names = match own.iter().enumerate().all(|(number, name)| name.parse() == Ok(number)) {
            true => all.iter().map(String::as_str).collect(),
            false => own.iter().map(listed).collect::<Result<_>>()?,
        };
        let found = all.len();
        ensure!(
            found == leaves,
            "{file}: expected {leaves} names, one for each leaf, but found {found}"
        );
        Ok(names)
    }
}

fn read(path: &Path, limits: Limits) -> Result<Vec<String>> {
    let mut input = Input::open(path)?.unpacked(Options::new().with_limits(limits))?;
    let mut kept = Kept(input.bytes.by_ref(), Vec::new());
    let first = NewickReader::with_limits(&mut kept, limits).next();
    let names = match first {
        Some(Ok(tree)) if tree.as_bytes().ends_with(b";") || tree.as_bytes().starts_with(b"(") => {
            let leaves =
                tree.nodes().into_iter().zip(tree.shape().degrees()).filter(|node| node.1 == 0);
            leaves.map(|node| node.0.name.into_owned()).collect()
        }
        _ => {
            let (mut bytes, most) = (kept.1, limits.get(Limit::BlockBytes));
            input
                .bytes
                .take(most as u64 + 1)
                .read_to_end(&mut bytes)
                .with_context(|| input.name.clone())?;
            if bytes.len() > most {
                bail!(
                    "{}: the list is too long; raise the limit with --max-block-bytes",
                    input.name
                );
            }
            let text = decode(&bytes);
            text.split(['\n', '\r'])
                .map(str::trim)
                .filter(|name| !name.is_empty())
                .map(Into::into)
                .collect()
        }
    };
    numbered(names).with_context(|| input.name)
}

/// Keeps what is read, so that it can be read again in another way.
struct Kept<R>(R, Vec<u8>);

impl<R: Read> Read for Kept<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(buffer).inspect(|&len| self.1.extend(&buffer[..len]))
    }
}

/// UTF-16 after its byte-order mark, or UTF-8, or else Latin-1.
fn decode(bytes: &[u8]) -> String {
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => wide(u16::from_be_bytes),
        _ => String::from_utf8(bytes.into())
            .unwrap_or_else(|_| bytes.iter().map(|&b| char::from(b)).collect()),
    };
    text.trim_start_matches('\u{feff}').into()
}

/// The names in the order in which the library numbers them, which it does for a tree.
fn numbered(mut names: Vec<String>) -> Result<Vec<String>> {
    let last = names.pop().context("there are no names in it")?;
    let (mut comb, inner) = (TreeBuilder::new(), names.len());
    for name in names {
        comb.open(NewickNode::default()).leaf(NewickNode::new(name, None));
    }
    comb.leaf(NewickNode::new(last, None));
    (0..inner).for_each(|_| _ = comb.close());
    match Phylogeny::from_newick(&NewickTree::from_nodes(&comb.finish()?)?) {
        Ok((_, names)) => Ok(names),
        Err(error) => bail!("{} ({:?})", error.kind(), error.name().unwrap_or_default()),
    }
}

/// Writes the names, one a line, to a file that must not exist.
pub fn save(path: &Path, names: &[String]) -> Result<()> {
    if path.is_file() {
        bail!("{} already exists", path.display());
    }
    let mut output = Output::create(path, false, None)?;
    output.writer.write_all((names.join("\n") + "\n").as_bytes())?;
    output.commit()
}
