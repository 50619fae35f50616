//! Choosing a family by its name.

use std::any::Any;

use anyhow::Result;
use clap::Args;
use treerank::{ErrorKind, Family, FamilyName, FamilyVisitor, Form, Limits, Phylogeny};

use crate::report::Usage;

#[derive(Args)]
pub struct FamilyArg {
    #[arg(value_name = "FAMILY", value_parser = parse_name, help = all_names())]
    pub name: FamilyName,
}

/// A command's work, for any family.
pub trait Job {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()>;
}

struct Limited<'a, J>(&'a J, Limits);

impl<J: Job> FamilyVisitor for Limited<'_, J> {
    type Output = Result<()>;

    fn visit<F: Family>(self, family: F) -> Result<()> {
        self.0.run(&family.with_limits(self.1), self.1)
    }
}

impl FamilyArg {
    pub fn run(&self, job: &impl Job, limits: Limits) -> Result<()> {
        self.name.visit(Limited(job, limits))
    }
}

/// The names as a list in a sentence.
fn all_names() -> String {
    let pattern =
        |name: &FamilyName| format!("{}{}", name.stem(), name.arity().map_or("", |_| ":D"));
    let mut names: Vec<_> = FamilyName::ALL.iter().map(pattern).collect();
    let last = names.pop().unwrap_or_default();
    format!("{} or {last}", names.join(", "))
}

pub fn parse_name(text: &str) -> Result<FamilyName, String> {
    text.parse().map_err(|error: treerank::Error| {
        let stem = text.split(':').next().unwrap_or(text);
        let takes_arity = |name: &FamilyName| name.stem() == stem && name.arity().is_some();
        match error.kind() {
            ErrorKind::InvalidArity { .. } => error.to_string(),
            _ if FamilyName::ALL.iter().any(takes_arity) => {
                format!("give the arity as a number, as in {stem}:3")
            }
            _ => format!("a family is {}", all_names()),
        }
    })
}

/// The help of a flag that names the form of `what`, with each family's default.
pub fn form_help(what: &str) -> String {
    let others = FamilyName::ALL.iter().filter(|name| name.forms()[0] != Form::Newick);
    let others: Vec<_> = others.map(|name| format!("{} for {name}", name.forms()[0])).collect();
    format!("The form of the {what} [default: newick; {}]", others.join(", "))
}

/// The tree as a `T`, for the flags that only one family has.
pub fn downcast<T: Any>(tree: &dyn Any) -> Option<&T> {
    tree.downcast_ref()
}

/// Fails unless the family can take `--unrooted`.
pub fn check_can_unroot(family: FamilyName) -> Result<()> {
    if family.stem() != "phylogeny" {
        return Err(Usage("--unrooted is only for the family phylogeny".into()).into());
    }
    Ok(())
}

/// The tree with the root that `--unrooted` gives it.
pub fn rerooted<T: Any>(mut tree: T) -> T {
    if let Some(tree) = (&mut tree as &mut dyn Any).downcast_mut::<Phylogeny>() {
        *tree = tree.rooted_at_first_leaf();
    }
    tree
}

/// The families whose leaves are numbered by their names.
const NAMED_LEAVES: [&str; 3] = ["phylogeny", "multifurcating", "unrooted"];

/// Fails unless the family can take `flag`, which is about the names of leaves.
pub fn only_for_named_leaves(family: FamilyName, flag: &str) -> Result<()> {
    if !NAMED_LEAVES.contains(&family.stem()) {
        let [first, second, third] = NAMED_LEAVES;
        let only = format!("{flag} is only for the family {first}, {second} or {third}");
        return Err(Usage(only).into());
    }
    Ok(())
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
