//! The family of permutations.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::api::family;
use super::scheme::{Scheme, forms, label_bits};
use crate::error::Result;
use crate::rank::{Digits, lehmer};
use crate::text::{Form, Input, Line, Next, Readers};
use crate::tree::Permutation;

/// Permutations of n items, ranked in lexicographic order.
///
/// ```
/// use treerank::{Family, Permutations};
///
/// assert_eq!(Permutations.rank(&"3 2 0 1".parse()?)?, 22u8.into());
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Permutations;

family!(Permutations: Permutation);

impl Scheme for Permutations {
    type Value = Permutation;
    type Items = Digits;

    const FORMS: &[Form] = forms![Perm];

    fn items(&self) -> &Digits {
        &Digits::Falling
    }

    fn growth(&self) -> (u64, u64) {
        (1, 0)
    }

    fn size_of(&self, order: &Permutation) -> Result<usize> {
        Ok(order.len())
    }

    fn to_item<'a>(&self, order: &'a Permutation) -> Cow<'a, Vec<u32>> {
        Cow::Owned(lehmer::encode(order.0.clone()))
    }

    fn to_tree(&self, _: usize, digits: Vec<u32>) -> Permutation {
        Permutation(lehmer::decode(digits))
    }

    fn natural_bits(&self, n: u64) -> u64 {
        label_bits(n)
    }

    fn read_own(&self, _: Form, _: &mut Readers, input: &mut Input) -> Result<Next<Permutation>> {
        input.read_line(true, Line::permutation)
    }

    fn write_own(&self, _: Form, order: &Permutation) -> String {
        order.to_string()
    }
}
