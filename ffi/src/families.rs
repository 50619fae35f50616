//! A family that is chosen by its name, with its trees as text.

use treerank::{BigUint, Configured, Family, FamilyName, FamilyVisitor, Form, Limits, Result};

pub trait TextFamily {
    fn encode(&self, text: &str) -> Result<Vec<u8>>;
    fn decode(&self, blob: &[u8]) -> Result<String>;
    fn count(&self, n: usize) -> Result<BigUint>;
    /// The tree's size n, and its rank among the trees of that size.
    fn rank(&self, text: &str) -> Result<(usize, BigUint)>;
    fn unrank(&self, n: usize, rank: BigUint) -> Result<String>;
}

/// The family of this name, with text in the form of that name, or else in its usual one.
pub fn find(name: &str, form: Option<&str>, limits: Limits) -> Result<Box<dyn TextFamily>> {
    let name: FamilyName = name.parse()?;
    let form = form.map_or(Ok(name.forms()[0]), str::parse)?;
    Ok(name.visit(Choice { form, limits }))
}

struct Choice {
    form: Form,
    limits: Limits,
}

impl FamilyVisitor for Choice {
    type Output = Box<dyn TextFamily>;

    fn visit<F: Family>(self, family: F) -> Self::Output {
        Box::new(Chosen { family: family.with_limits(self.limits), form: self.form })
    }
}

struct Chosen<F: Family> {
    family: Configured<F>,
    form: Form,
}

impl<F: Family> TextFamily for Chosen<F> {
    fn encode(&self, text: &str) -> Result<Vec<u8>> {
        self.family.encode(&self.family.parse(text, self.form)?)
    }

    fn decode(&self, blob: &[u8]) -> Result<String> {
        self.family.format(&self.family.decode(blob)?, self.form)
    }

    fn count(&self, n: usize) -> Result<BigUint> {
        self.family.count(n)
    }

    fn rank(&self, text: &str) -> Result<(usize, BigUint)> {
        let tree = self.family.parse(text, self.form)?;
        Ok((self.family.size(&tree)?, self.family.rank(&tree)?))
    }

    fn unrank(&self, n: usize, rank: BigUint) -> Result<String> {
        self.family.format(&self.family.unrank(n, rank)?, self.form)
    }
}
