//! `treerank draw`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use treerank::draw::{self, Picture};
use treerank::{Family, Limits, Mark};

use crate::family::{FamilyArg, Job, parse_name};
use crate::input::FileArg;
use crate::names::NameList;
use crate::output::with_stdout;
use crate::report::Usage;
use crate::trees::{NamesFlag, Source, SourceFlags};

/// Draw trees in the terminal, or as a picture
#[derive(Args)]
#[command(after_help = "\
With no family, each tree is drawn as the text gave it, with all its names, and in SVG with its \
branch lengths to scale. A permutation is drawn as its increasing tree, and a twintree as its two \
trees.

Examples:
  treerank draw staff.csv --from edges
  treerank draw birds.nwk --svg > birds.svg
  treerank random binary 12 | treerank draw binary")]
pub struct Draw {
    /// The family to draw the trees as, such as binary; it may be left out
    #[arg(value_name = "FAMILY")]
    family_or_file: Option<PathBuf>,
    /// The input; standard input if it is left out or "-"
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// Write one SVG picture of all the trees
    #[arg(long)]
    svg: bool,
    /// Place the nodes by their depth, as is always done with a family
    #[arg(long)]
    no_lengths: bool,
    /// With a family: draw each tree as the text gave it, with all its names, whatever its shape
    #[arg(long, conflicts_with_all = ["names", "save_names", "unrooted"])]
    labels: bool,
    #[command(flatten)]
    names: NamesFlag,
    #[command(flatten)]
    source: SourceFlags,
}

/// Shows pictures as they come, or holds them for one SVG.
struct Canvas<'a> {
    out: &'a mut dyn Write,
    held: Option<Vec<Picture>>,
    gap: &'static str,
}

impl Canvas<'_> {
    fn add(&mut self, picture: Picture) -> Result<()> {
        match &mut self.held {
            Some(held) => held.push(picture),
            None => write!(self.out, "{}{picture}", std::mem::replace(&mut self.gap, "\n"))?,
        }
        Ok(())
    }
}

impl Draw {
    pub fn execute(&self, limits: Limits) -> Result<()> {
        let Some(first) = &self.family_or_file else { return self.draw_named(None, limits) };
        match parse_name(&first.to_string_lossy()) {
            Ok(name) => {
                let (family, file) = (FamilyArg { name }, FileArg::new(self.file.clone()));
                let source = Source::new(family, file, self.source.clone());
                source.family.run(&AsFamily(self, &source), limits)
            }
            Err(_) if self.file.is_none() && may_be_file(first) => {
                self.draw_named(Some(first), limits)
            }
            Err(cure) => {
                let what = if self.file.is_none() { "no file and no family" } else { "no family" };
                Err(Usage(format!("{} is {what}: {cure}", first.display())).into())
            }
        }
    }

    fn paint(&self, paint: impl FnOnce(&mut Canvas<'_>) -> Result<()>) -> Result<()> {
        with_stdout(|out| {
            let mut canvas = Canvas { out, held: self.svg.then(Vec::new), gap: "" };
            paint(&mut canvas)?;
            if let Some(held) = canvas.held {
                write!(canvas.out, "{}", draw::svg(&held))?;
            }
            Ok(())
        })
    }

    fn draw_named(&self, file: Option<&Path>, limits: Limits) -> Result<()> {
        if self.names.is_given() {
            return Err(Usage("--names needs a family, such as phylogeny".into()).into());
        }
        let reading = self.source.reading_without_family(limits)?;
        let mut trees = reading.open(FileArg::new(file.map(Into::into)).open()?)?;
        self.paint(|canvas| {
            trees.try_for_each(|tree| {
                let picture = Picture::from_newick(&tree?);
                canvas.add(if self.no_lengths { picture.without_lengths() } else { picture })
            })
        })
    }
}

/// A bare word that names no file is more likely a family that is misspelled.
fn may_be_file(path: &Path) -> bool {
    let is_bare = path.extension().is_none() && path.components().count() == 1;
    !is_bare || path == Path::new("-") || path.symlink_metadata().is_ok()
}

struct AsFamily<'a>(&'a Draw, &'a Source);

impl Job for AsFamily<'_> {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()> {
        let Self(draw, source) = self;
        let form = source.form(family)?;
        if draw.labels && form.has_names() {
            let mut trees = source.open(form, limits)?;
            return draw.paint(|canvas| {
                trees.try_for_each(|tree| {
                    canvas.add(Picture::diagram(&tree?.nodes().map(|node| Some(node.name))))
                })
            });
        }
        let given = draw.names.load(source.family.name, limits)?;
        draw.paint(|canvas| {
            source.each(family, limits, |tree, own| {
                let pictures = diagrams(family, tree, own, given.as_ref())?;
                pictures.into_iter().try_for_each(|picture| canvas.add(picture))
            })
        })
    }
}

/// The pictures of a family's tree. `own` has the names that its leaves were read with, if any.
fn diagrams<F: Family>(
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
        Mark::Label(number) => Some(names[number as usize].into()),
        _ => Some(String::new()),
    };
    Ok(diagrams.into_iter().map(|marks| Picture::diagram(&marks.map(text))).collect())
}
