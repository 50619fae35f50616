//! §3: the families, their counts, and the items that their trees stand for.

use super::notation::{LIMIT, RANK_OUT_OF_RANGE, TOO_SMALL, product};
use super::recurrences::{self, Recurrence};
use super::{Refusal, digits, shapes, twintrees};
use num_bigint::BigUint;

const UNKNOWN_FAMILY: Refusal = "unknown-family";

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Binary,
    Ordered,
    Dary(u64),
    Permutation,
    Labeled(u64),
    Increasing,
    Rooted,
    Phylogeny,
    Twintree,
    Recurrent(Recurrence),
    Unrooted,
}

/// The kind of item that the trees of one size stand for.
pub enum Item {
    Word { d: u64, ones: u64 },
    Digits { radices: Vec<u64> },
    Paths,
    Itself(Recurrence),
}

impl Family {
    pub fn parse(name: &str) -> Result<Self, Refusal> {
        let arity = |d: &str| d.parse().ok().filter(|d| (2..1 << 30).contains(d));
        let family = match name.split_once(':') {
            Some(("dary", d)) => arity(d).map(Self::Dary),
            Some(("labeled", d)) => arity(d).map(Self::Labeled),
            _ => match name {
                "binary" => Some(Self::Binary),
                "ordered" => Some(Self::Ordered),
                "permutation" => Some(Self::Permutation),
                "increasing" => Some(Self::Increasing),
                "rooted" => Some(Self::Rooted),
                "phylogeny" => Some(Self::Phylogeny),
                "twintree" => Some(Self::Twintree),
                "unordered" => Some(Self::Recurrent(Recurrence::Unordered)),
                "free" => Some(Self::Recurrent(Recurrence::Free)),
                "unordered-binary" => Some(Self::Recurrent(Recurrence::UnorderedBinary)),
                "multifurcating" => Some(Self::Recurrent(Recurrence::Multifurcating)),
                "unrooted" => Some(Self::Unrooted),
                _ => None,
            },
        };
        family.ok_or(UNKNOWN_FAMILY)
    }

    pub fn least(self) -> u64 {
        match self {
            Self::Unrooted => 3,
            Self::Ordered | Self::Rooted | Self::Phylogeny | Self::Recurrent(_) => 1,
            _ => 0,
        }
    }

    /// Refuses a size with no trees, or with too many nodes (§2). Passing keeps `n` within 2³⁰.
    pub fn check_size(self, n: u64, max_nodes: usize) -> Result<(), Refusal> {
        if n < self.least() {
            return Err(TOO_SMALL);
        }
        if matches!(self, Self::Recurrent(_)) && n > recurrences::MAX_SIZE {
            return Err(LIMIT);
        }
        let n = u128::from(n);
        let nodes = match self {
            Self::Binary => 2 * n + 1,
            Self::Dary(d) | Self::Labeled(d) => u128::from(d) * n + 1,
            Self::Increasing => n + 1,
            Self::Phylogeny => 2 * n - 1,
            Self::Ordered | Self::Permutation | Self::Rooted | Self::Twintree => n,
            Self::Recurrent(Recurrence::Unordered | Recurrence::Free) => n,
            Self::Recurrent(Recurrence::UnorderedBinary | Recurrence::Multifurcating) => 2 * n - 1,
            Self::Unrooted => 2 * n - 2,
        };
        let most = if self == Self::Twintree { 1 << 20 } else { 1 << 30 };
        if nodes > max_nodes.min(most) as u128 { Err(LIMIT) } else { Ok(()) }
    }

    pub fn item(self, n: u64) -> Item {
        match self {
            Self::Binary => Item::Word { d: 2, ones: n },
            Self::Ordered => Item::Word { d: 2, ones: n - 1 },
            Self::Dary(d) => Item::Word { d, ones: n },
            Self::Permutation | Self::Increasing => {
                Item::Digits { radices: (1..=n).rev().collect() }
            }
            Self::Labeled(d) => Item::Digits { radices: (1..=d * n).rev().collect() },
            Self::Rooted => Item::Digits { radices: (1..n).map(|_| n).collect() },
            Self::Phylogeny => Item::Digits { radices: (1..n).map(|i| 2 * i - 1).collect() },
            Self::Twintree => Item::Paths,
            Self::Recurrent(recurrence) => Item::Itself(recurrence),
            Self::Unrooted => Self::Phylogeny.item(n - 1),
        }
    }

    pub fn count(self, n: u64) -> BigUint {
        match self.item(n) {
            Item::Word { d, ones } => shapes::count(d, ones),
            Item::Digits { radices } => product(&radices),
            Item::Paths => twintrees::count(n),
            Item::Itself(recurrence) => recurrence.count(n),
        }
    }

    /// Whether count(n) > 2^`power` is plain without computing it, as (Dn)! ≥ 2^(Dn − 1).
    /// Only `labeled:D` has huge counts at tiny sizes.
    pub fn surely_above(self, n: u64, power: u64) -> bool {
        matches!(self, Self::Labeled(d) if d * n > power + 1)
    }

    /// The tree with this rank. The size must have passed `check_size`.
    pub fn unrank(self, n: u64, rank: &BigUint) -> Result<String, Refusal> {
        if *rank >= self.count(n) {
            return Err(RANK_OUT_OF_RANGE);
        }
        Ok(match self.item(n) {
            Item::Word { d, ones } => self.word_text(&shapes::unrank(d, ones, rank)),
            Item::Digits { radices } => self.digits_text(&digits::unrank(&radices, rank)),
            Item::Paths => twintrees::text(n, &twintrees::unrank(n, rank)),
            Item::Itself(recurrence) => recurrence.text(n, rank),
        })
    }

    /// The tree with this index: its rank plus the counts of all smaller sizes.
    pub fn unindex(self, index: &BigUint, max_nodes: usize) -> Result<String, Refusal> {
        let mut baxter = twintrees::Counts::new();
        let (mut n, mut rank) = (self.least(), index.clone());
        loop {
            self.check_size(n, max_nodes)?;
            let count = if self == Self::Twintree { baxter.advance() } else { self.count(n) };
            if rank < count {
                return self.unrank(n, &rank);
            }
            rank -= count;
            n += 1;
        }
    }

    pub fn word_text(self, word: &[bool]) -> String {
        match self {
            Self::Binary => shapes::dary_text(2, word),
            Self::Dary(d) => shapes::dary_text(d as usize, word),
            Self::Ordered => shapes::ordered_text(word),
            _ => unreachable!("this family's item is not a word"),
        }
    }

    pub fn digits_text(self, digits: &[usize]) -> String {
        match self {
            Self::Permutation => digits::permutation_text(digits),
            Self::Labeled(d) => digits::labeled_text(d as usize, digits),
            Self::Increasing => digits::increasing_text(digits),
            Self::Rooted => digits::rooted_text(digits),
            Self::Phylogeny => digits::phylogeny(digits).text(),
            Self::Unrooted => digits::phylogeny(digits).with_leaf_0().text(),
            _ => unreachable!("this family's item is not digits"),
        }
    }
}
