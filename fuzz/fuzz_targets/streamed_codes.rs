//! Does the tree of any rank take exactly the bits that the exact count calls for?

#![no_main]

use treerank::{BigUint, Family};

fn check(_: &str, family: impl Family, n: usize, digits: &[u8]) {
    let Ok(count) = family.count(n) else { return };
    // The bytes are a fraction of the count, so that short inputs reach both ends.
    let rank = (&count * BigUint::from_bytes_be(digits)) >> (8 * digits.len());
    let Ok(tree) = family.unrank(n, rank.clone()) else { return };
    assert_eq!(family.rank(&tree).unwrap(), rank);
    let bits = family.encode_bits(&tree).unwrap();
    assert_eq!(bits.len() as u64, (count - 1u8).bits());
    assert_eq!(family.decode_bits(n, &bits).unwrap(), tree);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[family, n, ref digits @ ..] = data else { return };
    treerank_fuzz::pick_family!(family, check, 2 * usize::from(n) + digits.len() % 2, digits);
});
