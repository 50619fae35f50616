//! §12, "Context trees", and `node` of "A dictionary", which reads one.

use super::super::notation::{require, take, varint};
use super::super::range::RangeDecoder;
use std::rc::Rc;

enum Table {
    /// Every symbol below `size` has a share of 1, and the escape has 0.
    Top { size: usize },
    /// The last of `shares` is the escape's.
    Below { symbols: Vec<usize>, shares: Vec<u64>, above: Rc<Table> },
}

struct Question {
    fact: usize,
    /// By the fact's value, which rises.
    branches: Vec<(u64, Node)>,
    rest: Node,
}

/// A context tree, or a part of one. None has more than 25 levels.
pub struct Node {
    table: Rc<Table>,
    question: Option<Box<Question>>,
}

impl Node {
    /// Takes a tree with this many symbols and facts off the front of `input`.
    pub fn read(input: &mut &[u8], symbols: usize, facts: usize) -> Option<Node> {
        node(input, facts, &Rc::new(Table::Top { size: symbols }), 0)
    }

    pub fn decide(&self, stream: &mut RangeDecoder, facts: &[u64]) -> Option<usize> {
        self.decide_with(stream, facts, true)
    }

    /// `decide` as §16 has it in `PARTS`, where an escape refuses no symbols.
    pub fn decide_refusing_none(&self, stream: &mut RangeDecoder, facts: &[u64]) -> Option<usize> {
        self.decide_with(stream, facts, false)
    }

    fn decide_with(
        &self,
        stream: &mut RangeDecoder,
        facts: &[u64],
        refuses: bool,
    ) -> Option<usize> {
        let mut node = self;
        while let Some(question) = &node.question {
            let Question { fact, branches, rest } = &**question;
            let found = branches.binary_search_by_key(&facts[*fact], |(value, _)| *value);
            node = found.map_or(rest, |i| &branches[i].1);
        }
        let mut table = &*node.table;
        let mut refused: &[usize] = &[];
        loop {
            match table {
                Table::Top { size } => return choose_from_top(stream, *size, refused),
                Table::Below { symbols, shares, above } => {
                    let mut shares = shares.clone();
                    for symbol in refused {
                        shares[symbols.binary_search(symbol).ok()?] = 0;
                    }
                    // The escape's share is never 0 here.
                    if let Some(&symbol) = symbols.get(stream.choose(&shares)?) {
                        return Some(symbol);
                    }
                    refused = if refuses { symbols } else { &[] };
                    table = above;
                }
            }
        }
    }
}

/// The top table may have half a million shares. As each is 0 or 1, `uniform` does for `choose`.
fn choose_from_top(stream: &mut RangeDecoder, size: usize, refused: &[usize]) -> Option<usize> {
    require(size > refused.len())?;
    let mut symbol = stream.uniform((size - refused.len()) as u64)? as usize;
    for &skipped in refused {
        symbol += usize::from(skipped <= symbol);
    }
    Some(symbol)
}

impl Table {
    fn symbol(&self, place: u64) -> Option<usize> {
        let place = usize::try_from(place).ok()?;
        match self {
            Table::Top { size } => (place < *size).then_some(place),
            Table::Below { symbols, .. } => symbols.get(place).copied(),
        }
    }
}

pub fn varint_below(input: &mut &[u8], end: u64) -> Option<u64> {
    varint(input).ok().filter(|&value| value < end)
}

/// The next of a list of rising numbers. `least` is 0 before the first.
fn rising(input: &mut &[u8], least: &mut u64) -> Option<u64> {
    let number = least.checked_add(varint(input).ok()?)?;
    *least = number.checked_add(1)?;
    Some(number)
}

fn weight(input: &mut &[u8]) -> Option<u64> {
    let b = u64::from(take(input, 1).ok()?[0]);
    Some((8 + b % 8) << (b / 8))
}

fn table(input: &mut &[u8], count: u64, above: &Rc<Table>) -> Option<Table> {
    let (mut symbols, mut weights, mut least) = (Vec::new(), Vec::new(), 0);
    for _ in 0..count {
        symbols.push(above.symbol(rising(input, &mut least)?)?);
        weights.push(weight(input)?);
    }
    let total = weights.iter().sum::<u64>() + weight(input)?;
    let share = |weight: &u64| 1 + weight * ((1 << 24) - (1 << 11) - count) / total;
    let mut shares: Vec<u64> = weights.iter().map(share).collect();
    shares.push((1 << 24) - shares.iter().sum::<u64>());
    Some(Table::Below { symbols, shares, above: Rc::clone(above) })
}

fn node(input: &mut &[u8], facts: usize, above: &Rc<Table>, level: u32) -> Option<Node> {
    let head = varint(input).ok()?;
    let table = match head / 2 {
        0 => Rc::clone(above),
        count @ 1..=8192 => Rc::new(table(input, count, above)?),
        _ => return None,
    };
    if head & 1 == 0 {
        return Some(Node { table, question: None });
    }
    require(level < 24)?;
    let fact = varint_below(input, facts as u64)? as usize;
    let (mut branches, mut least) = (Vec::new(), 0);
    for _ in 0..varint_below(input, 1 << 32)? {
        let value = rising(input, &mut least)?;
        require(value < (1 << 32) - 1)?;
        branches.push((value, node(input, facts, &table, level + 1)?));
    }
    let rest = node(input, facts, &table, level + 1)?;
    Some(Node { table, question: Some(Box::new(Question { fact, branches, rest })) })
}
