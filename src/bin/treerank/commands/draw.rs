//! `treerank draw`

use anyhow::Result;
use clap::Args;
use treerank::{Family, Limits, Mark};

use crate::family::Job;
use crate::names::NameList;
use crate::output::with_stdout;
use crate::picture::{Picture, svg, terminal};
use crate::report::printable;
use crate::trees::{NamesFlag, Source};

/// Draw trees in the terminal, or as a picture
#[derive(Args)]
#[command(after_help = "\
A permutation is drawn as its increasing tree, and a twintree as its two trees.

Examples:
  treerank draw ordered staff.csv --from edges --labels
  treerank random phylogeny 12 | treerank draw phylogeny --svg > tree.svg")]
pub struct Draw {
    #[command(flatten)]
    pub source: Source,
    /// Write one SVG picture of all the trees
    #[arg(long)]
    svg: bool,
    /// Draw each tree as the text gave it, with all its names, whatever its shape
    #[arg(long, conflicts_with_all = ["names", "save_names", "unrooted"])]
    labels: bool,
    #[command(flatten)]
    names: NamesFlag,
}

/// The pictures of a family's tree. `own` has the names that its leaves were read with, if any.
fn pictures<F: Family>(
    family: &F,
    tree: &F::Tree,
    own: &[String],
    given: Option<&NameList>,
) -> Result<Vec<Picture>> {
    let diagrams = family.diagram(tree)?;
    let labels = diagrams[0].iter().filter(|mark| matches!(mark, Mark::Label(_))).count();
    let names = match given {
        Some(given) => given.for_leaves(labels, own)?,
        None => own.iter().map(String::as_str).collect(),
    };
    let text = |mark| match mark {
        Mark::Absent => None,
        Mark::Label(number) if names.is_empty() => Some(number.to_string()),
        Mark::Label(number) => Some(printable(names[number as usize])),
        _ => Some(String::new()),
    };
    Ok(diagrams.into_iter().map(|picture| picture.map(text)).collect())
}

impl Draw {
    fn each_picture<F: Family>(
        &self,
        family: &F,
        limits: Limits,
        mut take: impl FnMut(Picture) -> Result<()>,
    ) -> Result<()> {
        let form = self.source.form(family)?;
        if self.labels && form.has_names() {
            let mut trees = self.source.open(form, limits)?;
            return trees
                .try_for_each(|tree| take(tree?.nodes().map(|node| Some(printable(&node.name)))));
        }
        let given = self.names.load(self.source.family.name, limits)?;
        self.source.each(family, limits, |tree, own| {
            pictures(family, tree, own, given.as_ref())?.into_iter().try_for_each(&mut take)
        })
    }
}

impl Job for Draw {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()> {
        let (mut held, mut gap) = (Vec::new(), "");
        with_stdout(|out| {
            self.each_picture(family, limits, |picture| {
                if self.svg {
                    held.push(picture);
                    return Ok(());
                }
                write!(out, "{}", std::mem::replace(&mut gap, "\n"))?;
                Ok(terminal::draw(&picture, out)?)
            })?;
            if self.svg {
                svg::draw(&held, out)?;
            }
            Ok(())
        })
    }
}

impl Draw {
    pub fn execute(&self, limits: treerank::Limits) -> Result<()> {
        self.source.family.run(self, limits)
    }
}
