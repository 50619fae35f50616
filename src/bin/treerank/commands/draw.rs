//! `treerank draw`

use anyhow::Result;
use clap::Args;
use treerank::{Family, Limits, Mark, Phylogeny};

use crate::family::{Job, downcast};
use crate::output::with_stdout;
use crate::picture::{Picture, svg, terminal};
use crate::report::printable;
use crate::trees::{NamesFlag, Source};

/// Draw trees in the terminal, or as a picture
#[derive(Args)]
#[command(after_help = "\
A permutation is drawn as its increasing tree, and a twintree as its two trees.

Example:
  treerank random phylogeny 12 | treerank draw phylogeny --svg > tree.svg")]
pub struct Draw {
    #[command(flatten)]
    pub source: Source,
    /// Write one SVG picture of all the trees
    #[arg(long)]
    svg: bool,
    #[command(flatten)]
    names: NamesFlag,
}

fn pictures<F: Family>(
    family: &F,
    tree: &F::Tree,
    names: Option<&[String]>,
) -> Result<Vec<Picture>> {
    if let Some((tree, names)) = downcast::<Phylogeny>(tree).zip(names) {
        let (leaves, count) = (tree.leaf_count(), names.len());
        anyhow::ensure!(
            leaves == count,
            "the tree has {leaves} leaves, but there are {count} names"
        );
    }
    let text = |mark| match (mark, names) {
        (Mark::Absent, _) => None,
        (Mark::Label(number), Some(names)) => Some(printable(&names[number as usize])),
        (Mark::Label(number), None) => Some(number.to_string()),
        _ => Some(String::new()),
    };
    Ok(family.diagram(tree)?.into_iter().map(|picture| picture.map(text)).collect())
}

impl Job for Draw {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()> {
        let given = self.names.load(self.source.family.name, limits)?;
        let (mut held, mut gap) = (Vec::new(), "");
        with_stdout(|out| {
            self.source.each(family, limits, |tree, own| {
                held.extend(pictures(family, tree, given.as_deref().or(own))?);
                for picture in held.drain(if self.svg { 0..0 } else { 0..held.len() }) {
                    write!(out, "{}", std::mem::replace(&mut gap, "\n"))?;
                    terminal::draw(&picture, out)?;
                }
                Ok(())
            })?;
            if self.svg {
                svg::draw(&held, out)?;
            }
            Ok(())
        })
    }
}
