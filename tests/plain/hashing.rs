//! §6, "Hashing". Hashes, keys and contexts are `u64`, so what `<<` shifts out is lost.

pub fn mix(a: u64, b: u64) -> u64 {
    let sum = a.wrapping_mul(0x2545f4914f6cdd1d).wrapping_add(b).wrapping_add(1);
    let x = sum.wrapping_mul(0x9e3779b97f4a7c15);
    x ^ (x >> 32)
}
