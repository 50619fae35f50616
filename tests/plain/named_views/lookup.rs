//! §15, "The lookup".

use super::super::Refusal;
use super::super::notation::bits;
use super::lists::List;

pub struct Lookup<'a> {
    slots: u64,
    directory: List<'a>,
    runs: List<'a>,
    numbers: List<'a>,
}

fn slot(name: &[u8], slots: u64) -> u64 {
    let mut h: u64 = 0xcbf29ce484222325;
    for &b in name {
        h = (h ^ u64::from(if b == 0x20 { 0x5f } else { b })).wrapping_mul(0x100000001b3);
    }
    h = (h ^ (h >> 32)).wrapping_mul(0x9e3779b97f4a7c15);
    ((h >> 32) * slots) >> 32
}

impl<'a> Lookup<'a> {
    pub fn take(
        input: &mut &'a [u8],
        slots: u64,
        pairs: u64,
        buckets: u64,
    ) -> Result<Self, Refusal> {
        Ok(Lookup {
            slots,
            directory: List::take(input, slots.div_ceil(64), bits(pairs + 1))?,
            runs: List::take(input, slots + pairs, 1)?,
            numbers: List::take(input, pairs, bits(buckets))?,
        })
    }

    /// Fails unless this is the lookup of these names, of which an empty one stands for none.
    pub fn verify(&self, names: &[Vec<u8>], span: u64) -> Option<()> {
        let named = (0u64..).zip(names).filter(|(_, name)| !name.is_empty());
        let mut pairs: Vec<_> = named.map(|(v, name)| (slot(name, self.slots), v / span)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let below = |slot: u64| pairs.partition_point(|pair| pair.0 < slot);
        let run = |slot: u64| std::iter::repeat_n(1, below(slot + 1) - below(slot)).chain([0]);
        self.directory.holds((0..self.slots.div_ceil(64)).map(|g| below(64 * g) as u64))?;
        self.runs.holds((0..self.slots).flat_map(run))?;
        self.numbers.holds(pairs.iter().map(|&(_, bucket)| bucket))
    }
}
