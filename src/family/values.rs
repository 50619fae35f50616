//! Bit strings of trees whose values have a fixed width.

use alloc::vec::Vec;

use bitvec::field::BitField;
use bitvec::prelude::{BitSlice, BitVec, Msb0};

use super::bit_string::{check_end, check_room, split};
use super::{Binary, Family, Ordered};
use crate::error::{Error, Result, check_range};
use crate::limits::{Limit, Limits};
use crate::tree::{Tree, ValuedBinaryTree};

/// The input is as long as the tree is large, so it is its own limit.
const UNLIMITED: Limits = Limits::new().with(Limit::Nodes, usize::MAX);

fn write<F: Family, T: Copy + Into<u64>>(
    family: F,
    shape: &F::Tree,
    values: &[T],
    width: u32,
) -> Result<BitVec<u8, Msb0>> {
    check_range(width.into(), 1, 64)?;
    let mut bits = family.with_limits(UNLIMITED).encode_bits(shape)?;
    let start = bits.len();
    check_room(start as u64 + values.len() as u64 * u64::from(width))?;
    bits.resize(start + values.len() * width as usize, false);
    for (place, &value) in bits[start..].chunks_mut(width as usize).zip(values) {
        check_range(value.into(), 0, u64::MAX >> (64 - width))?;
        place.store_be(value.into());
    }
    Ok(bits)
}

fn read<F: Family, T: TryFrom<u64>>(
    family: F,
    n: usize,
    width: u32,
    bits: &BitSlice<u8, Msb0>,
) -> Result<(F::Tree, Vec<T>)> {
    check_range(width.into(), 1, 64)?;
    let family = family.with_limits(UNLIMITED);
    let shape_width = family.bit_width(n)?;
    check_end(split(bits, shape_width + n as u64 * u64::from(width))?[1].len())?;
    let (shape, values) = family.read_bits(n, bits)?;
    let value = |bits: &BitSlice<u8, Msb0>| {
        T::try_from(bits.load_be())
            .map_err(|_| Error::non_canonical("a value does not fit its type"))
    };
    Ok((shape, values.chunks(width as usize).map(value).collect::<Result<_>>()?))
}

impl<T> ValuedBinaryTree<T> {
    /// The shape's bit string, then each value in `width` bits, from 1 to 64: in all,
    /// n·`width` + ⌈log₂ Catalan(n)⌉ bits.
    ///
    /// ```
    /// use treerank::ValuedBinaryTree;
    ///
    /// let tree = ValuedBinaryTree::new("((,),(,));".parse()?, vec![2u8, 1, 3])?;
    /// let bits = tree.encode_bits(2)?;
    /// assert_eq!(bits.len(), 3 * 2 + 3);
    /// assert_eq!(ValuedBinaryTree::decode_bits(3, 2, &bits)?, tree);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn encode_bits(&self, width: u32) -> Result<BitVec<u8, Msb0>>
    where
        T: Copy + Into<u64>,
    {
        write(Binary, self.shape(), self.values(), width)
    }

    /// The tree of `n` nodes that [`encode_bits`](Self::encode_bits) wrote with this `width`.
    pub fn decode_bits(n: usize, width: u32, bits: &BitSlice<u8, Msb0>) -> Result<Self>
    where
        T: TryFrom<u64>,
    {
        read(Binary, n, width, bits).map(|(shape, values)| Self { shape, values })
    }
}

impl<T> Tree<T> {
    /// The shape's bit string, then each value in `width` bits, from 1 to 64: in all,
    /// n·`width` + ⌈log₂ Catalan(n − 1)⌉ bits.
    pub fn encode_bits(&self, width: u32) -> Result<BitVec<u8, Msb0>>
    where
        T: Copy + Into<u64>,
    {
        write(Ordered, self.shape(), self.values(), width)
    }

    /// The tree of `n` nodes that [`encode_bits`](Self::encode_bits) wrote with this `width`.
    pub fn decode_bits(n: usize, width: u32, bits: &BitSlice<u8, Msb0>) -> Result<Self>
    where
        T: TryFrom<u64>,
    {
        read(Ordered, n, width, bits).map(|(shape, values)| Self { shape, values })
    }
}
