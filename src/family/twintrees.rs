//! The family of twintrees.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::define::family;
#[cfg(feature = "arbitrary")]
use crate::codec::seed;
use crate::codec::{Mark, Scheme, forms};
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::rank::Triples;
use crate::text::{Form, Input, Next, Readers, lists, table};
use crate::tree::{Tree, Twintree};

/// Twintrees of n nodes, which are as many as the Baxter permutations, at about 3 bits a node.
///
/// Every encoding is an exact rank, which takes quadratic time, so [`Limit::Twintree`] applies.
///
/// ```
/// use treerank::{Family, Twintrees};
///
/// assert_eq!(Twintrees.count(4)?, 22u8.into());
/// assert_eq!(Twintrees.bit_width(1000)?, 2963);
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Twintrees;

family!(Twintrees, "twintree", Twintree);

impl Scheme for Twintrees {
    type Value = Twintree;
    type Items = Triples;

    const FORMS: &[Form] = forms![Table, Perm];
    const SIZE_LIMIT: Option<Limit> = Some(Limit::Twintree);

    fn items(&self) -> &Triples {
        &Triples
    }

    fn growth(&self) -> (u64, u64) {
        (1, 0)
    }

    fn size_of(&self, twins: &Twintree) -> Result<usize> {
        Ok(twins.node_count())
    }

    fn to_item<'a>(&self, twins: &'a Twintree) -> Cow<'a, Vec<u8>> {
        Cow::Owned(twins.to_paths())
    }

    fn to_tree(&self, n: usize, steps: Vec<u8>) -> Twintree {
        Twintree::from_paths(n, &steps)
    }

    fn natural_bits(&self, n: u64) -> u64 {
        4 * n
    }

    fn read_own(
        &self,
        form: Form,
        with: &mut Readers,
        input: &mut Input,
    ) -> Result<Next<Twintree>> {
        if form == Form::Table {
            return with.tables.next(input);
        }
        input.read_line(true, |line, limits| {
            Ok(Twintree::from_permutation(&line.permutation(limits)?))
        })
    }

    fn write_own(form: Form, twins: &Twintree) -> String {
        match form {
            Form::Table => table::write(twins),
            _ => lists::write_permutation(&twins.to_permutation(), 1),
        }
    }

    fn diagram(tree: &Twintree) -> Result<Vec<Tree<Mark>>> {
        let limits = Limits::new().with(Limit::Nodes, usize::MAX);
        let twin = |which: usize| {
            Tree::unfold_with_limits(tree.roots()[which], limits, |node: u32| {
                let Some(index) = node.checked_sub(1) else { return (Mark::Absent, Vec::new()) };
                let children = &tree.links()[index as usize][2 * which..][..2];
                (Mark::Label(node), if children == [0, 0] { Vec::new() } else { children.into() })
            })
        };
        Ok(alloc::vec![twin(0)?, twin(1)?])
    }

    #[cfg(feature = "arbitrary")]
    fn from_seed(seed: &[u8]) -> Twintree {
        Twintree::from_permutation(&seed::permutation(1, seed))
    }
}
