//! Choosing a family by its name.

use std::fmt;

use anyhow::Result;
use clap::Args;
use treerank::{
    Binary, Dary, Family, Form, Increasing, Labeled, Limits, Ordered, Permutations, Phylogenies,
    Rooted, Twintrees,
};

use crate::report::Usage;
use crate::view::View;

const NAMES: &str =
    "binary, ordered, dary:D, permutation, labeled:D, increasing, rooted, phylogeny or twintree";

#[derive(Args)]
pub struct FamilyArg {
    #[arg(value_name = "FAMILY", value_parser = Name::parse, help = NAMES)]
    pub name: Name,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Name {
    Binary,
    Ordered,
    Dary(usize),
    Permutation,
    Labeled(usize),
    Increasing,
    Rooted,
    Phylogeny,
    Twintree,
}

/// A command's work, for any family.
pub trait Job {
    fn run<F: Family<Tree: View>>(&self, family: &F, limits: Limits) -> Result<()>;
}

impl Name {
    fn parse(text: &str) -> Result<Self, String> {
        let (name, arity) =
            text.split_once(':').map_or((text, None), |(name, arity)| (name, Some(arity)));
        let checked = || {
            let arity = arity.and_then(|arity| arity.parse().ok());
            let arity =
                arity.ok_or_else(|| format!("give the arity as a number, as in {name}:3"))?;
            Labeled::new(arity).map(|_| arity).map_err(|error| error.to_string())
        };
        Ok(match (name, arity) {
            ("binary", None) => Self::Binary,
            ("ordered", None) => Self::Ordered,
            ("dary", _) => Self::Dary(checked()?),
            ("permutation", None) => Self::Permutation,
            ("labeled", _) => Self::Labeled(checked()?),
            ("increasing", None) => Self::Increasing,
            ("rooted", None) => Self::Rooted,
            ("phylogeny", None) => Self::Phylogeny,
            ("twintree", None) => Self::Twintree,
            _ => return Err(format!("a family is {NAMES}")),
        })
    }

    pub fn run(self, job: &impl Job, limits: Limits) -> Result<()> {
        match self {
            Self::Binary => job.run(&Binary.with_limits(limits), limits),
            Self::Ordered => job.run(&Ordered.with_limits(limits), limits),
            Self::Dary(arity) => job.run(&Dary::new(arity)?.with_limits(limits), limits),
            Self::Permutation => job.run(&Permutations.with_limits(limits), limits),
            Self::Labeled(arity) => job.run(&Labeled::new(arity)?.with_limits(limits), limits),
            Self::Increasing => job.run(&Increasing.with_limits(limits), limits),
            Self::Rooted => job.run(&Rooted.with_limits(limits), limits),
            Self::Phylogeny => job.run(&Phylogenies.with_limits(limits), limits),
            Self::Twintree => job.run(&Twintrees.with_limits(limits), limits),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dary(arity) => write!(f, "dary:{arity}"),
            Self::Labeled(arity) => write!(f, "labeled:{arity}"),
            _ => f.write_str(&format!("{self:?}").to_lowercase()),
        }
    }
}

/// The form that was asked for, or else the family's usual one.
pub fn choose_form(family: &impl Family, asked: Option<Form>) -> Result<Form> {
    let form = asked.unwrap_or(family.forms()[0]);
    if !family.forms().contains(&form) {
        let forms: Vec<_> = family.forms().iter().map(|form| form.name()).collect();
        return Err(
            Usage(format!("this family has no form {form}; it has {}", forms.join(", "))).into()
        );
    }
    Ok(form)
}
