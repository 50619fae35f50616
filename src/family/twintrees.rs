//! The family of twintrees.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::api::family;
use super::scheme::{Scheme, forms};
use crate::error::Result;
use crate::limits::Limit;
use crate::rank::Triples;
use crate::text::{Form, Input, Next, Readers, lists};
use crate::tree::Twintree;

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

family!(Twintrees: Twintree);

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

    fn write_own(&self, form: Form, twins: &Twintree) -> String {
        match form {
            Form::Table => twins.to_string(),
            _ => lists::write_permutation(&twins.to_permutation(), 1),
        }
    }
}
