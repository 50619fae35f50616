//! Cuts a grown tree down to what pays for its bytes, and writes it (SPEC.md §12, "A dictionary").

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::grow::{Grown, Split};
use crate::base::varint;
use crate::pack::model::tables::weight;

/// About the bytes of a symbol in a table, and of a branch without its table.
const ENTRY_BYTES: f64 = 2.0;
const BRANCH_BYTES: f64 = 4.0;

#[derive(Default)]
struct Pruned {
    /// The symbols of its table in rising order, with their chances.
    listed: Vec<(u32, f32)>,
    split: Option<Split<Pruned>>,
    /// The bits that the subtree saves, less the price of its bytes.
    profit: f64,
}

/// Appends the tree in which each byte saves `price` bits at least.
pub(super) fn write(root: &Grown, symbols: u32, price: f64, out: &mut Vec<u8>) {
    let root = Some(prune(root, price)).filter(|root| root.profit > 0.0).unwrap_or_default();
    root.write(&(0..symbols).map(|symbol| (symbol, 0.0)).collect::<Vec<_>>(), out);
}

fn prune(grown: &Grown, price: f64) -> Pruned {
    let mut node = Pruned::default();
    if let Some(Split { fact, branches, rest }) = &grown.split {
        let pays = |node: &Pruned| node.profit > 0.0;
        let branches = branches.iter().map(|(value, branch)| (*value, prune(branch, price)));
        let branches: Vec<_> = branches.filter(|branch| pays(&branch.1)).collect();
        let rest = Box::new(Some(prune(rest, price)).filter(pays).unwrap_or_default());
        node.profit = rest.profit + branches.iter().map(|branch| branch.1.profit).sum::<f64>();
        node.split = pays(&node).then_some(Split { fact: *fact, branches, rest });
    }
    let mut needed = Vec::new();
    node.symbols_below(&mut needed);
    needed.sort_unstable();
    // What the symbols that are left out would have saved, as a share of all.
    let (mut worth, mut lost) = (f64::MIN_POSITIVE, 0.0);
    for seen in &grown.seen {
        worth += f64::from(seen.worth);
        match f64::from(seen.worth) > ENTRY_BYTES * price
            || needed.binary_search(&seen.symbol).is_ok()
        {
            true => node.listed.push((seen.symbol, seen.chance)),
            false => lost += f64::from(seen.worth),
        }
    }
    let bytes = BRANCH_BYTES + ENTRY_BYTES * node.listed.len() as f64;
    node.profit += grown.saved * (1.0 - lost / worth) - price * bytes;
    node
}

impl Pruned {
    /// Adds the symbols of the tables whose escapes lead to this node.
    fn symbols_below(&self, symbols: &mut Vec<u32>) {
        let Some(split) = &self.split else { return };
        for child in split.branches.iter().map(|branch| &branch.1).chain([&*split.rest]) {
            symbols.extend(child.listed.iter().map(|entry| entry.0));
            if child.listed.is_empty() {
                child.symbols_below(symbols);
            }
        }
    }

    fn write(&self, above: &[(u32, f32)], out: &mut Vec<u8>) {
        varint::put(2 * self.listed.len() as u64 + u64::from(self.split.is_some()), out);
        let mut next = 0;
        for &(symbol, chance) in &self.listed {
            put_rising(above.partition_point(|entry| entry.0 < symbol) as u32, &mut next, out);
            out.push(weight_byte(chance.into()));
        }
        if !self.listed.is_empty() {
            out.push(weight_byte(
                1.0 - self.listed.iter().map(|own| f64::from(own.1)).sum::<f64>(),
            ));
        }
        let Some(Split { fact, branches, rest }) = &self.split else { return };
        let above = if self.listed.is_empty() { above } else { &self.listed };
        varint::put((*fact).into(), out);
        varint::put(branches.len() as u64, out);
        let mut next = 0;
        for (value, branch) in branches {
            put_rising(*value, &mut next, out);
            branch.write(above, out);
        }
        rest.write(above, out);
    }
}

/// Appends a number of a rising list, as how far it is above `next`, the least that it could be.
fn put_rising(number: u32, next: &mut u32, out: &mut Vec<u8>) {
    varint::put((number - core::mem::replace(next, number + 1)).into(), out);
}

/// The byte whose weight is nearest to this chance, where the largest is certainty.
fn weight_byte(chance: f64) -> u8 {
    let wanted = (chance * weight(u8::MAX) as f64) as u64;
    let bit_if_below = |byte: u8, bit: u32| match byte | 1 << bit {
        higher if weight(higher - 1) + weight(higher) <= 2 * wanted => higher,
        _ => byte,
    };
    (0..u8::BITS).rev().fold(0, bit_if_below)
}
