//! The sums of the lengths from the root down to a few nodes, the *stations* (SPEC.md §15, "The
//! totals"). With them a path of any length is added up in a bounded number of steps.

use alloc::vec;
use alloc::vec::Vec;

use crate::base::decimal::{Exact, MOST_DIGITS, Spelling};
use crate::index::partition_point;
use crate::tree::OrderedTree;
use crate::view::layout::take;
use crate::view::packed::{self, Packed, byte_len, width_for};

/// A station's depth is a multiple of this, and it has a descendant this much deeper. So at most one
/// node in so many is a station, and a climb meets one, or the root, within twice as many steps.
pub(super) const STRIDE: usize = 32;
/// The most bytes in a length.
pub(super) const MOST_LENGTH_LEN: usize = MOST_DIGITS;
/// A sum of lengths has no more digits. Each side of its point has those of a length, those that its
/// exponent adds, and a few that are carried.
const MOST_SUM_DIGITS: usize = 5 * MOST_DIGITS;

/// Whether a text is a length that a named view can hold.
pub(super) fn is_length(text: &[u8]) -> bool {
    let spelling = str::from_utf8(text).ok().and_then(Spelling::parse);
    text.len() <= MOST_LENGTH_LEN && spelling.and_then(|it| it.power_within(MOST_DIGITS)).is_some()
}

/// The lengths of some nodes together.
#[derive(Clone, Default)]
pub(super) struct Total {
    pub sum: Exact,
    /// How many of the nodes have one. It can be negative only in a damaged view.
    pub lengths: i64,
}

impl Total {
    /// That of one node, unless its text is neither empty nor a number.
    pub fn of_length(text: &[u8]) -> Option<Self> {
        if text.is_empty() {
            return Some(Self::default());
        }
        Some(Self { sum: Exact::parse(str::from_utf8(text).ok()?, MOST_DIGITS)?, lengths: 1 })
    }

    pub fn plus(mut self, other: Self) -> Self {
        self.sum += other.sum;
        Self { sum: self.sum, lengths: self.lengths + other.lengths }
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(Self { sum: -other.sum, lengths: -other.lengths })
    }
}

/// The totals' fields in the header.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct TotalsHeader {
    pub stations: u32,
    pub text_len: u32,
}

impl TotalsHeader {
    pub fn is_possible(&self, nodes: u32) -> bool {
        self.stations <= nodes / STRIDE as u32
    }

    fn end_width(&self) -> u32 {
        width_for(self.text_len.into())
    }

    /// The bytes of the stations, their counts of lengths, the ends of their sums, and the sums.
    pub fn part_lens(&self, nodes: u32) -> [u64; 4] {
        let numbers = byte_len(self.stations, node_width(nodes));
        [numbers, numbers, byte_len(self.stations, self.end_width()), self.text_len.into()]
    }
}

fn node_width(nodes: u32) -> u32 {
    width_for((nodes - 1).into())
}

#[derive(Clone, Copy)]
pub(super) struct Totals<'a> {
    pub header: TotalsHeader,
    stations: Packed<'a>,
    counts: Packed<'a>,
    ends: Packed<'a>,
    text: &'a [u8],
}

impl<'a> Totals<'a> {
    /// Takes the totals' parts from the front of `rest`.
    pub fn take(rest: &mut &'a [u8], header: TotalsHeader, nodes: u32) -> Self {
        let [stations, counts, ends, text] = header.part_lens(nodes).map(|len| take(rest, len));
        Self {
            header,
            stations: Packed { bytes: stations, width: node_width(nodes) },
            counts: Packed { bytes: counts, width: node_width(nodes) },
            ends: Packed { bytes: ends, width: header.end_width() },
            text,
        }
    }

    pub fn parts(&self) -> [&'a [u8]; 4] {
        [self.stations.bytes, self.counts.bytes, self.ends.bytes, self.text]
    }

    /// The total from the root to a node, both included, if the node is a station.
    pub fn at(&self, node: usize) -> Option<Total> {
        let (node, stations) = (node as u64, self.header.stations as usize);
        let at = partition_point(stations, |at| self.stations.get(at) < node);
        if at == stations || self.stations.get(at) != node {
            return None;
        }
        let start = at.checked_sub(1).map_or(0, |before| self.ends.get(before));
        let text = self.text.get(start as usize..self.ends.get(at) as usize)?;
        let text = str::from_utf8(text.get(..2 * MOST_SUM_DIGITS).unwrap_or(text)).ok()?;
        let sum = Exact::parse(text, MOST_SUM_DIGITS)?;
        Some(Total { sum, lengths: self.counts.get(at) as i64 })
    }
}

/// For each node, whether it is a station or above one.
fn leads_to_station(shape: &OrderedTree) -> Vec<bool> {
    let (mut leads, mut path) = (vec![false; shape.node_count()], Vec::<u32>::new());
    for (node, depth) in shape.depths().enumerate() {
        path.truncate(depth);
        path.push(node as u32);
        if depth.is_multiple_of(STRIDE) && depth > STRIDE {
            for &above in path[..=depth - STRIDE].iter().rev() {
                if core::mem::replace(&mut leads[above as usize], true) {
                    break;
                }
            }
        }
    }
    leads
}

/// The totals of a tree that has lengths. `append_length` is asked for those of some nodes, in
/// preorder. `None` if one is no number, or if the sums take more than `most_text` bytes.
pub(super) fn write(
    shape: &OrderedTree,
    mut append_length: impl FnMut(usize, &mut Vec<u8>),
    most_text: u32,
) -> Option<(TotalsHeader, [Vec<u8>; 4])> {
    let leads = leads_to_station(shape);
    let (mut stations, mut counts, mut ends) = (Vec::new(), Vec::new(), Vec::new());
    let mut text = Vec::new();
    // The lengths on the path are kept as text: one long sum would make every total below it long.
    let (mut total, mut path, mut path_ends) = (Total::default(), Vec::new(), vec![0]);
    for (node, depth) in shape.depths().enumerate().filter(|&(node, _)| leads[node]) {
        for level in depth..path_ends.len() - 1 {
            total = total.minus(Total::of_length(&path[path_ends[level]..path_ends[level + 1]])?);
        }
        path_ends.truncate(depth + 1);
        path.truncate(path_ends[depth]);
        append_length(node, &mut path);
        total = total.plus(Total::of_length(&path[path_ends[depth]..])?);
        path_ends.push(path.len());
        if depth.is_multiple_of(STRIDE) && depth > 0 {
            text.extend_from_slice(total.sum.to_shortest().as_bytes());
            if text.len() > most_text as usize {
                return None;
            }
            stations.push(node as u64);
            counts.push(total.lengths as u64);
            ends.push(text.len() as u64);
        }
    }
    let header = TotalsHeader { stations: stations.len() as u32, text_len: text.len() as u32 };
    let width = node_width(shape.node_count() as u32);
    let columns = [(width, stations), (width, counts), (header.end_width(), ends)];
    let [stations, counts, ends] =
        columns.map(|(width, numbers)| packed::to_bytes(width, numbers.into_iter()));
    Some((header, [stations, counts, ends, text]))
}
