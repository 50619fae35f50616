//! The bytes of a topology's key: a header, the taxa that are present, and their places.

use alloc::vec::Vec;

use super::bits::{Reader, Writer};
use super::growth::Place;
use super::rooting::Rooting;
use crate::base::varint;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits};

/// The flags in the low bits of the header, which has the number of leaves above them.
const UNROOTED: u64 = 1;
const GAPS: u64 = 2;
const POLYTOMY: u64 = 4;
const FLAG_BITS: u32 = 3;

/// What a key says.
pub(super) struct Key {
    pub rooting: Rooting,
    /// The numbers of the taxa that are present, in increasing order. There is at least one.
    pub taxa: Vec<u32>,
    pub places: Vec<Place>,
}

/// The number of places for a leaf that finds this many leaves and inner nodes.
fn radix(leaves: u32, forks: u32, flags: u64) -> u32 {
    leaves + forks * if flags & POLYTOMY == 0 { 1 } else { 2 }
}

impl Key {
    /// The number of inner nodes of the topology.
    pub fn forks(&self) -> usize {
        self.places.iter().filter(|place| !matches!(place, Place::Inner(_))).count()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let count = self.taxa.len();
        let flag = |flag: u64, is_set: bool| if is_set { flag } else { 0 };
        let flags = flag(UNROOTED, self.rooting == Rooting::Unrooted)
            | flag(GAPS, self.taxa[count - 1] as usize >= count)
            | flag(POLYTOMY, self.places.iter().any(|place| matches!(place, Place::Inner(_))));
        let mut header = Vec::with_capacity(count + varint::MAX_LEN);
        varint::put((count as u64) << FLAG_BITS | flags, &mut header);
        let mut bits = Writer::new(header);
        if flags & GAPS != 0 {
            let mut end = None;
            for run in self.taxa.chunk_by(|a, b| a + 1 == *b) {
                // Only the first run may follow no absent taxon.
                bits.gamma(end.map_or(run[0] + 1, |end| run[0] - end));
                bits.gamma(run.len() as u32);
                end = Some(run[0] + run.len() as u32);
            }
        }
        let mut forks = 0;
        for (leaves, &place) in (1..).zip(&self.places) {
            let digit = match place {
                Place::AboveLeaf(leaf) => leaf,
                Place::AboveInner(fork) => leaves + fork,
                Place::Inner(fork) => leaves + forks + fork,
            };
            bits.digit(digit, radix(leaves, forks, flags));
            forks += u32::from(digit < leaves + forks);
        }
        bits.finish()
    }

    /// Reads a key over a list of `listed` taxa.
    pub fn from_bytes(bytes: &[u8], listed: usize, limits: &Limits) -> Result<Self> {
        let (header, len) = varint::get(bytes)?;
        let (count, flags) = (header >> FLAG_BITS, header & ((1 << FLAG_BITS) - 1));
        if count == 0 {
            return Err(ErrorKind::NewerVersion { found: flags as u8 }.into());
        }
        limits.check(Limit::Nodes, count)?;
        let mut bits = Reader::new(bytes, len);
        // Each place but the first takes a bit or more, so the key's length bounds the memory.
        let place_count = (count - 1).saturating_sub(flags & UNROOTED);
        bits.check_left(place_count.saturating_sub(1))?;
        let taxa = read_taxa(&mut bits, count, flags, listed)?;
        let (mut places, mut forks) = (Vec::with_capacity(place_count as usize), 0);
        for leaves in 1..=place_count as u32 {
            let digit = bits.digit(radix(leaves, forks, flags))?;
            places.push(match digit.checked_sub(leaves) {
                None => Place::AboveLeaf(digit),
                Some(fork) if fork < forks => Place::AboveInner(fork),
                Some(fork) => Place::Inner(fork - forks),
            });
            forks += u32::from(digit < leaves + forks);
        }
        if flags & POLYTOMY != 0 && u64::from(forks) == place_count {
            return Err(Error::non_canonical(
                "the key of a binary tree is marked as having a polytomy",
            ));
        }
        bits.finish()?;
        limits.check(Limit::Nodes, count + u64::from(forks).max(count.min(2) - 1))?;
        let rooting = if flags & UNROOTED == 0 { Rooting::Rooted } else { Rooting::Unrooted };
        Ok(Self { rooting, taxa, places })
    }
}

fn read_taxa(bits: &mut Reader<'_>, count: u64, flags: u64, listed: usize) -> Result<Vec<u32>> {
    let (mut taxa, mut end) = (Vec::with_capacity(count as usize), 0);
    while (taxa.len() as u64) < count {
        let (absent, present) = match flags & GAPS {
            0 => (0, count),
            _ => (bits.gamma()? - u32::from(taxa.is_empty()), bits.gamma()?.into()),
        };
        if taxa.len() as u64 + present > count {
            return Err(Error::non_canonical("the key has more taxa than leaves"));
        }
        end += u64::from(absent) + present;
        if end > listed as u64 {
            let (what, expected, found) = ("or more taxa in the list", end, listed as u64);
            return Err(ErrorKind::LengthMismatch { what, expected, found }.into());
        }
        taxa.extend((end - present) as u32..end as u32);
    }
    if flags & GAPS != 0 && end == count {
        return Err(Error::non_canonical("the key is marked as lacking a taxon, but lacks none"));
    }
    Ok(taxa)
}
