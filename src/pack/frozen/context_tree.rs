//! A decision tree over facts, with the odds of the next symbol at its nodes (SPEC.md §12, "Context
//! trees").
//!
//! A table lists some symbols and an *escape*, which leads to the table above it. A table lists
//! only what the one above does, so after an escape the symbols to leave out are exactly those of
//! the table just left. Above the first table, all symbols are equally likely.

use alloc::vec::Vec;
use core::ops::Range;

use hashbrown::HashMap;

use crate::coder::adaptive::range::{Coder, Decoder, Encoder};
use crate::pack::walk::pair;

/// The shares of each table.
const TOTAL: u32 = 1 << 24;
/// The least share of an escape. No symbol is free, so a row's length bounds the time that it takes.
const LEAST_ESCAPE: u32 = 1 << 11;

/// A symbol of a table, and its shares. A table is a copy of its likeliest entry, which is tried
/// first; its symbols; and its escape.
#[derive(Clone, Copy)]
struct Entry {
    symbol: u32,
    start: u32,
    size: u32,
}
const ESCAPE: u32 = u32::MAX;

/// What an escape leaves out of the table above, for one entry of the table that it leaves.
#[derive(Clone, Copy, Default)]
struct Gap {
    /// Where the entry's symbol would begin among the shares that are left. For the escape, the
    /// total of those.
    at: u32,
    /// The shares that the earlier entries' symbols have in the table above.
    before: u32,
}

/// Where a table's entries begin, and how many of them are symbols.
#[derive(Clone, Copy)]
pub(super) struct Table {
    first: u32,
    pub len: u32,
}

impl Table {
    /// The places of its symbols and its escape.
    #[inline]
    fn span(self) -> Range<usize> {
        let first_symbol = self.first as usize + 1;
        first_symbol..first_symbol + self.len as usize + 1
    }
}

/// A node as its parent holds it, so that each question takes one load from memory.
///
/// For a question, `direct[first..]` holds the nodes of the values below `len`, and then the node of
/// the rest. For an answer, `first` and `len` are its table's.
#[derive(Clone, Copy)]
pub(super) struct Node {
    first: u32,
    len: u16,
    fact: u8,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Answer,
    /// The top table, which may be too long for `len`.
    Top,
    Question,
    /// A question with branches in `far` too.
    WideQuestion,
}

/// How many places of `direct` a question may take for each of its branches.
const DIRECT_SPREAD: usize = 8;

#[derive(Clone)]
pub(in crate::pack) struct ContextTree {
    root: Node,
    top: Table,
    direct: Vec<Node>,
    /// The branches whose values are too large for `direct`, by their question's `first` and value.
    far: HashMap<u64, Node>,
    entries: Vec<Entry>,
    /// One for each entry. That of a table's likeliest holds the `first` and `len` of the table above.
    gaps: Vec<Gap>,
}

/// The weight that a byte of a dictionary stands for: a float with three bits after its point.
pub(in crate::pack) fn weight(byte: u8) -> u64 {
    u64::from(8 + byte % 8) << (byte / 8)
}

impl From<Table> for Node {
    fn from(table: Table) -> Self {
        let kind = if table.first == 0 { Kind::Top } else { Kind::Answer };
        Self { first: table.first, len: table.len as u16, fact: 0, kind }
    }
}

impl ContextTree {
    /// A tree of just the top table, in which all symbols are equally likely.
    pub(super) fn new(symbols: u32) -> Self {
        let entry = |symbol| Entry { symbol, start: symbol, size: 1 };
        let escape = Entry { symbol: ESCAPE, start: symbols, size: 0 };
        let entries: Vec<_> =
            [0].into_iter().chain(0..symbols).map(entry).chain([escape]).collect();
        let top = Table { first: 0, len: symbols };
        Self {
            root: top.into(),
            top,
            direct: Vec::new(),
            far: HashMap::new(),
            gaps: alloc::vec![Gap::default(); entries.len()],
            entries,
        }
    }

    /// Whether it has learned nothing.
    pub fn is_blank(&self) -> bool {
        self.root.kind == Kind::Top
    }

    pub(super) fn top(&self) -> Table {
        self.top
    }

    fn above(&self, table: Table) -> Table {
        let Gap { at: first, before: len } = self.gaps[table.first as usize];
        Table { first, len }
    }

    /// Adds a table of these rising places in the table `above`, each with its weight's byte.
    pub(super) fn add_table(&mut self, above: Table, listed: &[(u32, u8)], escape: u8) -> Table {
        let (first, len) = (self.entries.len() as u32, listed.len() as u32);
        let sum = weight(escape) + listed.iter().map(|entry| weight(entry.1)).sum::<u64>();
        let mut likeliest = Entry { symbol: ESCAPE, start: 0, size: 0 };
        self.entries.push(likeliest);
        self.gaps.push(Gap { at: above.first, before: above.len });
        let (mut start, mut before) = (0, 0);
        for &(place, byte) in listed {
            let inherited = self.entries(above)[place as usize];
            let size = 1 + (weight(byte) * u64::from(TOTAL - LEAST_ESCAPE - len) / sum) as u32;
            let entry = Entry { symbol: inherited.symbol, start, size };
            likeliest = if size > likeliest.size { entry } else { likeliest };
            self.entries.push(entry);
            self.gaps.push(Gap { at: inherited.start - before, before });
            (start, before) = (start + size, before + inherited.size);
        }
        let escape_above = self.entries(above)[above.len as usize];
        self.entries[first as usize] = likeliest;
        self.entries.push(Entry { symbol: ESCAPE, start, size: TOTAL - start });
        self.gaps.push(Gap { at: escape_above.start + escape_above.size - before, before });
        Table { first, len }
    }

    /// Adds a question with these branches, by rising value.
    pub(super) fn add_question(&mut self, fact: u8, branches: &[(u32, Node)], rest: Node) -> Node {
        let room = (DIRECT_SPREAD * (branches.len() + 2)).min(u16::MAX.into());
        let (near, far) = branches.split_at(branches.partition_point(|own| own.0 < room as u32));
        let (first, len) = (self.direct.len(), near.last().map_or(0, |last| last.0 as u16 + 1));
        self.direct.resize(first + usize::from(len) + 1, rest);
        near.iter().for_each(|&(value, node)| self.direct[first + value as usize] = node);
        self.far.extend(far.iter().map(|&(value, node)| (pair(first as u32, value), node)));
        let kind = if far.is_empty() { Kind::Question } else { Kind::WideQuestion };
        Node { first: first as u32, len, fact, kind }
    }

    pub(super) fn set_root(&mut self, root: Node) {
        self.root = root;
    }

    /// The table that these facts lead to, and the total of its shares.
    #[inline(always)]
    fn answer(&self, facts: &[u32]) -> (Table, u32) {
        let mut node = self.root;
        // Plain tests, since a processor predicts them better than the jump that a `match` becomes.
        while matches!(node.kind, Kind::Question | Kind::WideQuestion) {
            let (value, len) = (facts[usize::from(node.fact)], u32::from(node.len));
            let direct = self.direct[(node.first + len.min(value)) as usize];
            node = match node.kind == Kind::WideQuestion && value >= len {
                true => self.far.get(&pair(node.first, value)).copied().unwrap_or(direct),
                false => direct,
            };
        }
        match node.kind {
            Kind::Top => (self.top, self.top.len),
            _ => (Table { first: node.first, len: node.len.into() }, TOTAL),
        }
    }

    /// A table's symbols, and then its escape.
    #[inline]
    fn entries(&self, table: Table) -> &[Entry] {
        &self.entries[table.span()]
    }

    /// The gaps of a table's symbols, and then that of its escape.
    #[inline]
    fn gaps(&self, table: Table) -> &[Gap] {
        &self.gaps[table.span()]
    }

    #[inline(always)]
    pub fn encode(&self, coder: &mut Encoder, facts: &[u32], symbol: u32) {
        let (table, total) = self.answer(facts);
        let likeliest = self.entries[table.first as usize];
        // Dividing by the constant is a shift.
        match total {
            TOTAL if symbol == likeliest.symbol => {
                coder.put(likeliest.start, likeliest.size, TOTAL)
            }
            _ => self.encode_any(coder, table, total, symbol),
        }
    }

    fn encode_any(&self, coder: &mut Encoder, mut table: Table, total: u32, symbol: u32) {
        // The symbol's place, or where it would be, and the entry of it or of the escape.
        let find = |table: Table| {
            let (entries, len) = (self.entries(table), table.len as usize);
            let place = entries[..len].binary_search_by_key(&symbol, |own| own.symbol);
            (place, entries[place.unwrap_or(len)])
        };
        let (mut place, mut entry) = find(table);
        coder.put(entry.start, entry.size, total);
        while let Err(smaller_symbols) = place {
            let gaps;
            (gaps, table) = (self.gaps(table), self.above(table));
            (place, entry) = find(table);
            let escape = gaps[gaps.len() - 1];
            let gap = if place.is_ok() { gaps[smaller_symbols] } else { escape };
            coder.put(entry.start - gap.before, entry.size, escape.at);
        }
    }

    /// `None` if the bytes are no code.
    #[inline(always)]
    pub fn decode(&self, coder: &mut Decoder<'_>, facts: &[u32]) -> Option<u32> {
        let (table, total) = self.answer(facts);
        let likeliest = self.entries[table.first as usize];
        let symbol = match total {
            TOTAL if coder.try_get(likeliest.start, likeliest.size, TOTAL) => likeliest.symbol,
            _ => self.decode_any(coder, table, total)?,
        };
        (!coder.failed()).then_some(symbol)
    }

    fn decode_any(&self, coder: &mut Decoder<'_>, mut table: Table, total: u32) -> Option<u32> {
        let find = |table: Table, share: u32| {
            let entries = self.entries(table);
            let Entry { symbol, start, size } =
                entries[entries[1..].partition_point(|next| next.start <= share)];
            (symbol, start, size)
        };
        let mut symbol = match total {
            TOTAL => coder.get(TOTAL, |share| find(table, share)),
            _ => coder.get(total, |share| find(table, share)),
        };
        while symbol == ESCAPE {
            let gaps;
            (gaps, table) = (self.gaps(table), self.above(table));
            let (escape, of_symbols) = gaps.split_last().filter(|(escape, _)| escape.at > 0)?;
            symbol = coder.get(escape.at, |share| {
                let skipped = gaps[of_symbols.partition_point(|gap| gap.at <= share)].before;
                let (symbol, start, size) = find(table, share + skipped);
                (symbol, start - skipped, size)
            });
        }
        Some(symbol)
    }
}
