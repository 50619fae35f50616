//! Reading and writing a family's trees as text.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use clap::Args;
use treerank::archive::Options;
use treerank::{ErrorKind, Family, FamilyName, Form, Limits, NewickReader, NewickTree, Phylogeny};

use crate::family::{FamilyArg, choose_form, downcast, form_help};
use crate::input::FileArg;
use crate::report::{Usage, say};
use crate::{names, options};

#[derive(Args)]
pub struct Source {
    #[command(flatten)]
    pub family: FamilyArg,
    #[command(flatten)]
    file: FileArg,
    #[arg(long, value_name = "FORM", value_parser = options::form(true), help = form_help("input"))]
    from: Option<Form>,
    /// For phylogeny: the trees are unrooted, so allow a three-way root and root each at its first name
    #[arg(long)]
    unrooted: bool,
    /// For phylogeny: write the first tree's names to this new file, for --names
    #[arg(long, value_name = "FILE")]
    save_names: Option<PathBuf>,
}

fn only_for_phylogeny(family: FamilyName, flag: &str, given: bool) -> Result<()> {
    if given && family.stem() != "phylogeny" {
        return Err(Usage(format!("{flag} is only for the family phylogeny")).into());
    }
    Ok(())
}

impl Source {
    /// Gives `take` each tree, with its names if it is a phylogeny read from Newick.
    pub fn each<F: Family>(
        &self,
        family: &F,
        limits: Limits,
        mut take: impl FnMut(&F::Tree, Option<&[String]>) -> Result<()>,
    ) -> Result<()> {
        let form = choose_form(family, self.from)?;
        only_for_phylogeny(self.family.name, "--unrooted", self.unrooted)?;
        let named = self.family.name.stem() == "phylogeny" && form == Form::Newick;
        if self.save_names.is_some() && !named {
            return Err(
                Usage("--save-names is only for phylogenies read from Newick".into()).into()
            );
        }
        let input = self.file.open()?.unpacked(Options::new().with_limits(limits))?;
        let (name, mut count) = (input.name, 0u64);
        if named {
            let mut first_names = None;
            for tree in NewickReader::with_limits(input.bytes, limits) {
                let tree = tree.with_context(|| name.clone())?;
                let (topology, names) = self.phylogeny(&tree).with_context(|| name.clone())?;
                if count == 0 {
                    self.save_names.iter().try_for_each(|path| names::save(path, &names))?;
                    first_names = Some(names.clone());
                } else if first_names.take_if(|first| *first != names).is_some() {
                    let line = tree.position().line;
                    say(format_args!(
                        "warning: {name}: line {line}: this tree has other names than the first, and each tree's leaves are numbered by its own"
                    ));
                }
                downcast(&topology).map_or(Ok(()), |tree| take(tree, Some(&names)))?;
                count += 1;
            }
        } else {
            for tree in family.read_text(input.bytes, form)? {
                let tree = tree.with_context(|| name.clone())?;
                let rerooted =
                    downcast(&tree).filter(|_| self.unrooted).map(Phylogeny::rooted_at_first_leaf);
                take(rerooted.as_ref().and_then(|tree| downcast(tree)).unwrap_or(&tree), None)?;
                count += 1;
            }
        }
        if count == 0 {
            return Err(anyhow!("{name}: {} in the form {form}", ErrorKind::NoTree));
        }
        Ok(())
    }

    fn phylogeny(&self, tree: &NewickTree) -> Result<(Phylogeny, Vec<String>)> {
        if self.unrooted {
            return Ok(Phylogeny::from_unrooted_newick(tree)?);
        }
        Phylogeny::from_newick(tree).map_err(|error| match error.kind() {
            ErrorKind::WrongDegree { node: 0, children: 3, .. } => {
                anyhow!("{error}; if the tree is unrooted, use --unrooted")
            }
            _ => error.into(),
        })
    }
}

#[derive(Args)]
pub struct NamesFlag {
    /// For phylogeny: name the leaves from this list, one a line, or from this file's first tree
    #[arg(long, value_name = "FILE")]
    names: Option<PathBuf>,
}

impl NamesFlag {
    pub fn load(&self, family: FamilyName, limits: Limits) -> Result<Option<Vec<String>>> {
        only_for_phylogeny(family, "--names", self.names.is_some())?;
        self.names.as_ref().map(|path| names::load(path, limits)).transpose()
    }
}

#[derive(Args)]
pub struct Target {
    #[arg(long, value_name = "FORM", value_parser = options::form(false), help = form_help("output"))]
    to: Option<Form>,
    #[command(flatten)]
    names: NamesFlag,
}

impl Target {
    /// A function that writes one tree and a line end.
    pub fn printer<F: Family>(
        &self,
        name: FamilyName,
        family: &F,
        limits: Limits,
    ) -> Result<impl Fn(&F::Tree, &mut dyn Write) -> Result<()>> {
        let form = choose_form(family, self.to)?;
        let names = self.names.load(name, limits)?.filter(|_| form == Form::Newick);
        Ok(move |tree: &F::Tree, out: &mut dyn Write| {
            let text = match names.as_ref().zip(downcast::<Phylogeny>(tree)) {
                Some((names, tree)) => tree.to_newick(names)?,
                None => family.format(tree, form)?,
            };
            Ok(writeln!(out, "{text}")?)
        })
    }
}
