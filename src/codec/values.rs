//! Bit strings of trees whose values have a fixed width.

use alloc::vec::Vec;

use bitvec::field::BitField;
use bitvec::prelude::{BitSlice, BitVec, Msb0};

use super::bit_string::{check_end, check_room, split};
use super::ranks::Codec;
use super::scheme::Scheme;
use crate::error::{Error, Result, check_range};
use crate::limits::{Limit, Limits};

/// The input is as long as the tree is large, so it is its own limit.
const UNLIMITED: Limits = Limits::new().with(Limit::Nodes, usize::MAX);

pub(crate) fn write<S: Scheme, T: Copy + Into<u64>>(
    scheme: &S,
    shape: &S::Value,
    values: &[T],
    width: u32,
) -> Result<BitVec<u8, Msb0>> {
    check_range(width.into(), 1, 64)?;
    let mut bits = BitVec::new();
    Codec { scheme, limits: UNLIMITED, model: false }.append_bits(shape, &mut bits)?;
    let start = bits.len();
    check_room(start as u64 + values.len() as u64 * u64::from(width))?;
    bits.resize(start + values.len() * width as usize, false);
    for (place, &value) in bits[start..].chunks_mut(width as usize).zip(values) {
        check_range(value.into(), 0, u64::MAX >> (64 - width))?;
        place.store_be(value.into());
    }
    Ok(bits)
}

pub(crate) fn read<S: Scheme, T: TryFrom<u64>>(
    scheme: &S,
    n: usize,
    width: u32,
    bits: &BitSlice<u8, Msb0>,
) -> Result<(S::Value, Vec<T>)> {
    check_range(width.into(), 1, 64)?;
    let codec = Codec { scheme, limits: UNLIMITED, model: false };
    scheme.check_size(n, &UNLIMITED)?;
    check_end(split(bits, codec.width(n) + n as u64 * u64::from(width))?[1].len())?;
    let (shape, values) = codec.read_bits(n, bits)?;
    let value = |bits: &BitSlice<u8, Msb0>| {
        T::try_from(bits.load_be())
            .map_err(|_| Error::non_canonical("a value does not fit its type"))
    };
    Ok((shape, values.chunks(width as usize).map(value).collect::<Result<_>>()?))
}
