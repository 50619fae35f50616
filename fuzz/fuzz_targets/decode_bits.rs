//! Are any bits one tree's bit string, or refused?

#![no_main]

use treerank::Family;
use treerank::bitvec::prelude::{BitSlice, Msb0};

fn check(_: &str, family: impl Family, n: usize, bits: &BitSlice<u8, Msb0>) {
    if let Ok((tree, rest)) = family.read_bits(n, bits) {
        assert_eq!(family.encode_bits(&tree).unwrap(), bits[..bits.len() - rest.len()]);
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[family, n, ref bytes @ ..] = data else { return };
    let bits = BitSlice::from_slice(bytes);
    treerank_fuzz::within(4, || treerank_fuzz::pick_family!(family, check, n.into(), bits));
    let natural = &bits[..bits.len().min(2 * usize::from(n))];
    if let Ok(tree) = treerank::Ordered.decode_natural(natural) {
        assert_eq!(treerank::Ordered.encode_natural(&tree).unwrap(), natural);
    }
});
