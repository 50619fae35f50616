//! The odds at the nodes of a context tree (SPEC.md §12, "Context trees").
//!
//! A table lists some symbols and an *escape*, which leads to the table above it. A table lists
//! only what the one above does, so after an escape the symbols to leave out are exactly those of
//! the table just left. In the top table, above all others, all symbols are equally likely.

use alloc::vec::Vec;
use core::ops::Range;

use crate::coder::adaptive::range::{Coder, Decoder, Encoder};

/// The shares of each table but the top one.
const TOTAL: u32 = 1 << 24;
/// The least share of an escape. No symbol is free, so a row's length bounds their number.
const LEAST_ESCAPE: u32 = 1 << 11;
/// A symbol of this many shares is tried first, which takes no division and no search.
const LIKELY: u32 = TOTAL / 4 * 3;
/// A search compares so many entries at once.
const WINDOW: usize = 4;
const ESCAPE: u32 = u32::MAX;

/// A table's number.
pub(super) type TableId = u32;
pub(super) const TOP: TableId = 0;

/// What an escape does to the table above.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escape {
    /// The symbols of the table that was left lose their shares.
    Excludes,
    /// Nothing. That wastes some shares, and saves a division and a search.
    Plain,
}

/// A symbol, and its first share. Its shares end where the next entry's begin.
#[derive(Clone, Copy)]
struct Entry {
    symbol: u32,
    start: u32,
}

/// A symbol with all its shares.
#[derive(Clone, Copy, Default)]
struct Shares {
    symbol: u32,
    start: u32,
    size: u32,
}

/// Where a symbol of a table is left out of the table above, after an escape that excludes.
#[derive(Clone, Copy, Default)]
struct Gap {
    /// Where it would begin among the shares that are left. For the escape, the total of those.
    at: u32,
    /// The shares that the table's earlier symbols have above.
    before: u32,
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Table {
    /// The symbol that is [`LIKELY`]. If none is, its size is 0.
    likely: Shares,
    /// From `first` on, `entries` has its `len` symbols, its escape, and a [`FILLING`].
    first: u32,
    len: u32,
    above: TableId,
    /// From here `guides` has, for each equal part of `1 << guide_shift` shares, the place of the entry
    /// in which the part begins.
    guide: u32,
    guide_shift: u32,
}

impl Table {
    /// The places of its symbols and its escape.
    #[inline]
    fn span(&self) -> Range<usize> {
        self.first as usize..(self.first + self.len + 1) as usize
    }
}

/// All tables of one context tree.
#[derive(Clone)]
pub(super) struct Tables {
    escape: Escape,
    tables: Vec<Table>,
    entries: Vec<Entry>,
    /// One for each entry, if escapes exclude.
    gaps: Vec<Gap>,
    guides: Vec<u16>,
}

/// The weight that a byte of a dictionary stands for: a float with three bits after its point.
pub(in crate::pack) fn weight(byte: u8) -> u64 {
    u64::from(8 + byte % 8) << (byte / 8)
}

/// The end of a table's shares, so often that no search looks past it.
const FILLING: [Entry; WINDOW] = [Entry { symbol: ESCAPE, start: TOTAL }; WINDOW];

impl Tables {
    /// Just the top table.
    pub fn new(symbols: u32, escape: Escape) -> Self {
        let symbol_entries = (0..symbols).map(|symbol| Entry { symbol, start: symbol });
        let no_escape = [Entry { symbol: ESCAPE, start: symbols }; 2];
        let entries = symbol_entries.chain(no_escape).collect();
        let top = Table { len: symbols, ..Table::default() };
        Self { escape, tables: alloc::vec![top], entries, gaps: Vec::new(), guides: Vec::new() }
    }

    /// The number of tables beside the top one.
    pub fn count(&self) -> usize {
        self.tables.len() - 1
    }

    /// The number of a table's symbols.
    pub fn len(&self, table: TableId) -> u32 {
        self.tables[table as usize].len
    }

    /// The symbol or the escape of an entry.
    #[inline(always)]
    fn shares(&self, entry: usize) -> Shares {
        let (Entry { symbol, start }, next) = (self.entries[entry], self.entries[entry + 1]);
        Shares { symbol, start, size: next.start - start }
    }

    /// Adds a table of these rising places in the table `above`, each with its weight's byte.
    pub fn add(&mut self, above: TableId, listed: &[(u32, u8)], escape: u8) -> TableId {
        let (first, len) = (self.entries.len() as u32, listed.len() as u32);
        let mut table = Table { first, len, above, ..Table::default() };
        self.add_entries(&table, listed, escape);
        if self.escape == Escape::Excludes {
            self.add_gaps(&table, listed);
        }
        let mut symbols = table.span().take(len as usize).map(|entry| self.shares(entry));
        table.likely = symbols.find(|shares| shares.size >= LIKELY).unwrap_or_default();
        self.add_guide(&mut table);
        self.tables.push(table);
        self.tables.len() as TableId - 1
    }

    /// Deals out the shares: one to each symbol, the rest by weight, and what remains to the escape.
    fn add_entries(&mut self, table: &Table, listed: &[(u32, u8)], escape: u8) {
        let first_above = self.tables[table.above as usize].first;
        let all_weights = weight(escape) + listed.iter().map(|entry| weight(entry.1)).sum::<u64>();
        let by_weight = u64::from(TOTAL - LEAST_ESCAPE - table.len);
        let mut start = 0;
        for &(place, byte) in listed {
            let symbol = self.entries[(first_above + place) as usize].symbol;
            self.entries.push(Entry { symbol, start });
            start += 1 + (weight(byte) * by_weight / all_weights) as u32;
        }
        self.entries.push(Entry { symbol: ESCAPE, start });
        self.entries.extend(FILLING);
    }

    /// Notes which shares of the table above are void once this one has been left.
    fn add_gaps(&mut self, table: &Table, listed: &[(u32, u8)]) {
        let above = self.tables[table.above as usize];
        self.gaps.resize(table.first as usize, Gap::default());
        let mut void = 0;
        for &(place, _) in listed {
            let Shares { start, size, .. } = self.shares((above.first + place) as usize);
            self.gaps.push(Gap { at: start - void, before: void });
            void += size;
        }
        let total_above = self.entries[above.span().end].start;
        self.gaps.push(Gap { at: total_above - void, before: void });
    }

    fn add_guide(&mut self, table: &mut Table) {
        let bits = if table.len as usize <= WINDOW { 0 } else { table.len.ilog2() + 1 };
        (table.guide, table.guide_shift) = (self.guides.len() as u32, TOTAL.ilog2() - bits);
        let (entries, mut place) = (&self.entries[table.first as usize..], 0);
        for part in 0..1 << bits {
            while entries[place + 1].start <= part << table.guide_shift {
                place += 1;
            }
            self.guides.push(place as u16);
        }
    }

    #[inline(always)]
    pub fn encode(&self, coder: &mut Encoder, table: TableId, symbol: u32) {
        match self.tables[table as usize].likely {
            Shares { symbol: likely, start, size: size @ 1.. } if symbol == likely => {
                coder.put(start, size, TOTAL)
            }
            _ => self.encode_any(coder, table, symbol),
        }
    }

    fn encode_any(&self, coder: &mut Encoder, mut id: TableId, symbol: u32) {
        // After an escape that excludes: the gaps of the table that was left, and the symbol's among them.
        let mut left: Option<(&[Gap], usize)> = None;
        loop {
            let table = &self.tables[id as usize];
            let symbols = &self.entries[table.span()][..table.len as usize];
            let place = symbols.binary_search_by_key(&symbol, |own| own.symbol);
            let Shares { start, size, .. } =
                self.shares(table.first as usize + place.unwrap_or(symbols.len()));
            match left {
                Some((gaps, smaller_symbols)) => {
                    let escape = gaps[gaps.len() - 1];
                    let gap = if place.is_ok() { gaps[smaller_symbols] } else { escape };
                    coder.put(start - gap.before, size, escape.at);
                }
                None if id == TOP => coder.put(start, size, table.len),
                None => coder.put(start, size, TOTAL),
            }
            let Err(smaller_symbols) = place else { return };
            left = self.gaps.get(table.span()).map(|gaps| (gaps, smaller_symbols));
            id = table.above;
        }
    }

    /// `None` if the bytes are no code.
    #[inline(always)]
    pub fn decode(&self, coder: &mut Decoder<'_>, id: TableId) -> Option<u32> {
        let Shares { symbol, start, size } = self.tables[id as usize].likely;
        let symbol = match coder.try_get(start, size, TOTAL) {
            true => symbol,
            false => self.decode_any(coder, id)?,
        };
        (!coder.failed()).then_some(symbol)
    }

    /// The symbol or the escape that has this share of a table.
    #[inline(always)]
    fn holder(&self, table: &Table, share: u32) -> Shares {
        let guide = self.guides[(table.guide + (share >> table.guide_shift)) as usize];
        let mut first = table.first as usize + usize::from(guide);
        loop {
            // A branch on each entry would be guessed wrong too often.
            let window = &self.entries[first..first + WINDOW + 1];
            let passed: usize =
                window[1..].iter().map(|next| usize::from(next.start <= share)).sum();
            if passed < WINDOW {
                let (Entry { symbol, start }, next) = (window[passed], window[passed + 1]);
                return Shares { symbol, start, size: next.start - start };
            }
            first += WINDOW;
        }
    }

    #[inline(always)]
    fn decode_any(&self, coder: &mut Decoder<'_>, mut id: TableId) -> Option<u32> {
        while id != TOP {
            let table = &self.tables[id as usize];
            let Shares { symbol, start, size } = self.holder(table, coder.share(TOTAL));
            coder.get(start, size, TOTAL);
            match symbol {
                ESCAPE if self.escape == Escape::Excludes => {
                    return self.decode_excluding(coder, table);
                }
                ESCAPE => id = table.above,
                symbol => return Some(symbol),
            }
        }
        Some(coder.uniform(self.len(TOP).into(), 0) as u32)
    }

    /// Decodes a symbol that the table `left` does not list.
    #[inline(never)]
    fn decode_excluding<'a>(&'a self, coder: &mut Decoder<'_>, mut left: &'a Table) -> Option<u32> {
        loop {
            let (escape, gaps) = self.gaps[left.span()].split_last().filter(|gap| gap.0.at > 0)?;
            let (table, share) = (&self.tables[left.above as usize], coder.share(escape.at));
            let void =
                gaps.get(gaps.partition_point(|gap| gap.at <= share)).unwrap_or(escape).before;
            let Shares { symbol, start, size } = match left.above {
                TOP => self.shares((share + void) as usize),
                _ => self.holder(table, share + void),
            };
            coder.get(start - void, size, escape.at);
            if symbol != ESCAPE {
                return Some(symbol);
            }
            left = table;
        }
    }
}
