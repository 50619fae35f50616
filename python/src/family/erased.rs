//! Any family behind one type, with its trees as text.

use std::sync::Arc;

use rand_chacha::ChaCha8Rng;
use treerank::{BigUint, FamilyVisitor, Form, Limits};

/// A tree as text in a form.
pub type Written<'a> = (&'a str, Form);

/// `treerank::Family` without its type of tree.
pub trait AnyFamily: Send + Sync {
    fn count(&self, n: usize) -> treerank::Result<BigUint>;
    fn size(&self, tree: Written<'_>) -> treerank::Result<usize>;
    /// The tree's size and its rank.
    fn rank(&self, tree: Written<'_>) -> treerank::Result<(usize, BigUint)>;
    fn unrank(&self, n: usize, rank: BigUint, to: Form) -> treerank::Result<String>;
    fn random(&self, n: usize, rng: &mut ChaCha8Rng, to: Form) -> treerank::Result<String>;
    fn random_rank(&self, n: usize, rng: &mut ChaCha8Rng) -> treerank::Result<BigUint>;
    fn encode(&self, tree: Written<'_>) -> treerank::Result<Vec<u8>>;
    fn decode(&self, blob: &[u8], to: Form) -> treerank::Result<String>;
    fn convert(&self, tree: Written<'_>, to: Form) -> treerank::Result<String>;
}

struct Erased<F>(F);

impl<F: treerank::Family> AnyFamily for Erased<F> {
    fn count(&self, n: usize) -> treerank::Result<BigUint> {
        self.0.count(n)
    }

    fn size(&self, (text, form): Written<'_>) -> treerank::Result<usize> {
        self.0.size(&self.0.parse(text, form)?)
    }

    fn rank(&self, (text, form): Written<'_>) -> treerank::Result<(usize, BigUint)> {
        let tree = self.0.parse(text, form)?;
        Ok((self.0.size(&tree)?, self.0.rank(&tree)?))
    }

    fn unrank(&self, n: usize, rank: BigUint, to: Form) -> treerank::Result<String> {
        self.0.format(&self.0.unrank(n, rank)?, to)
    }

    fn random(&self, n: usize, rng: &mut ChaCha8Rng, to: Form) -> treerank::Result<String> {
        self.0.format(&self.0.random(n, rng)?, to)
    }

    fn random_rank(&self, n: usize, rng: &mut ChaCha8Rng) -> treerank::Result<BigUint> {
        self.0.rank(&self.0.random(n, rng)?)
    }

    fn encode(&self, (text, form): Written<'_>) -> treerank::Result<Vec<u8>> {
        self.0.encode(&self.0.parse(text, form)?)
    }

    fn decode(&self, blob: &[u8], to: Form) -> treerank::Result<String> {
        self.0.format(&self.0.decode(blob)?, to)
    }

    fn convert(&self, (text, form): Written<'_>, to: Form) -> treerank::Result<String> {
        self.0.format(&self.0.parse(text, form)?, to)
    }
}

pub struct Erase(pub Limits);

impl FamilyVisitor for Erase {
    type Output = Arc<dyn AnyFamily>;

    fn visit<F: treerank::Family>(self, family: F) -> Self::Output {
        Arc::new(Erased(family.with_limits(self.0)))
    }
}
