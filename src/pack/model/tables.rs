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
/// The least share of an escape. No symbol is free, so a row's length bounds the time that it takes.
const LEAST_ESCAPE: u32 = 1 << 11;
/// A table of this many symbols has a guide.
const GUIDED_FROM: u32 = 16;
const ESCAPE: u32 = u32::MAX;

/// A table's number.
pub(super) type TableId = u32;
pub(super) const TOP: TableId = 0;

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

/// Where a symbol of a table is left out of the table above, after an escape.
#[derive(Clone, Copy, Default)]
struct Gap {
    /// Where it would begin among the shares that are left. For the escape, the total of those.
    at: u32,
    /// The shares that the table's earlier symbols have above.
    before: u32,
}

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Table {
    /// The symbol that has most shares, if it is worth trying first. If not, its size is 0.
    likeliest: Shares,
    /// From `first` on, `entries` has its `len` symbols, its escape, and the end of that.
    first: u32,
    len: u32,
    above: TableId,
    /// From here `guides` has, for each of `1 << guide_bits` equal parts of the shares and for their
    /// end, the place of the entry in which the part begins.
    guide: u32,
    guide_bits: u32,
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
    tables: Vec<Table>,
    entries: Vec<Entry>,
    /// One for each entry.
    gaps: Vec<Gap>,
    guides: Vec<u16>,
}

/// The weight that a byte of a dictionary stands for: a float with three bits after its point.
pub(in crate::pack) fn weight(byte: u8) -> u64 {
    u64::from(8 + byte % 8) << (byte / 8)
}

impl Tables {
    /// Just the top table.
    pub fn new(symbols: u32) -> Self {
        let symbol_entries = (0..symbols).map(|symbol| Entry { symbol, start: symbol });
        let no_escape = [Entry { symbol: ESCAPE, start: symbols }; 2];
        let entries: Vec<_> = symbol_entries.chain(no_escape).collect();
        let likeliest = Shares::default();
        let top = Table { likeliest, first: 0, len: symbols, above: TOP, guide: 0, guide_bits: 0 };
        let gaps = alloc::vec![Gap::default(); entries.len()];
        Self { tables: alloc::vec![top], entries, gaps, guides: Vec::new() }
    }

    /// The number of tables beside the top one.
    pub fn count(&self) -> usize {
        self.tables.len() - 1
    }

    /// The number of a table's symbols.
    pub fn len(&self, table: TableId) -> u32 {
        self.tables[table as usize].len
    }

    /// The symbol or the escape at a place of a table.
    #[inline]
    fn shares(&self, table: &Table, place: usize) -> Shares {
        let at = table.first as usize + place;
        let (Entry { symbol, start }, next) = (self.entries[at], self.entries[at + 1]);
        Shares { symbol, start, size: next.start - start }
    }

    /// Adds a table of these rising places in the table `above`, each with its weight's byte.
    pub fn add(&mut self, above: TableId, listed: &[(u32, u8)], escape: u8) -> TableId {
        let (first, len) = (self.entries.len() as u32, listed.len() as u32);
        let likeliest = Shares::default();
        let mut table = Table { likeliest, first, len, above, guide: 0, guide_bits: 0 };
        self.add_entries(&table, listed, escape);
        self.add_gaps(&table, listed);
        let mut all = (0..len as usize).map(|place| self.shares(&table, place));
        table.likeliest = all.find(|shares| shares.size > TOTAL / 2).unwrap_or_default();
        if len >= GUIDED_FROM {
            self.add_guide(&mut table);
        }
        self.tables.push(table);
        self.tables.len() as TableId - 1
    }

    /// Deals out the shares: one to each symbol, the rest by weight, and what remains to the escape.
    fn add_entries(&mut self, table: &Table, listed: &[(u32, u8)], escape: u8) {
        let above = self.tables[table.above as usize];
        let all_weights = weight(escape) + listed.iter().map(|entry| weight(entry.1)).sum::<u64>();
        let by_weight = u64::from(TOTAL - LEAST_ESCAPE - table.len);
        let mut start = 0;
        for &(place, byte) in listed {
            self.entries.push(Entry { symbol: self.shares(&above, place as usize).symbol, start });
            start += 1 + (weight(byte) * by_weight / all_weights) as u32;
        }
        self.entries.extend([start, TOTAL].map(|start| Entry { symbol: ESCAPE, start }));
    }

    /// Notes which shares of the table above are void once this one has been left.
    fn add_gaps(&mut self, table: &Table, listed: &[(u32, u8)]) {
        let above = self.tables[table.above as usize];
        let mut void = 0;
        for &(place, _) in listed {
            let Shares { start, size, .. } = self.shares(&above, place as usize);
            self.gaps.push(Gap { at: start - void, before: void });
            void += size;
        }
        let total_above = self.entries[above.span().end].start;
        self.gaps.extend([Gap { at: total_above - void, before: void }, Gap::default()]);
    }

    fn add_guide(&mut self, table: &mut Table) {
        (table.guide, table.guide_bits) = (self.guides.len() as u32, table.len.ilog2() + 1);
        let (entries, mut place) = (&self.entries[table.span()], 0);
        for part in 0..=1 << table.guide_bits {
            let share = part * (TOTAL >> table.guide_bits);
            while entries.get(place + 1).is_some_and(|next| next.start <= share) {
                place += 1;
            }
            self.guides.push(place as u16);
        }
    }

    #[inline(always)]
    pub fn encode(&self, coder: &mut Encoder, table: TableId, symbol: u32) {
        match self.tables[table as usize].likeliest {
            Shares { symbol: likeliest, start, size: size @ 1.. } if symbol == likeliest => {
                coder.put(start, size, TOTAL)
            }
            _ => self.encode_any(coder, table, symbol),
        }
    }

    fn encode_any(&self, coder: &mut Encoder, id: TableId, symbol: u32) {
        // The symbol's place, or where it would be, and the shares of it or of the escape.
        let find = |table: &Table| {
            let (entries, len) = (&self.entries[table.span()], table.len as usize);
            let place = entries[..len].binary_search_by_key(&symbol, |own| own.symbol);
            (place, self.shares(table, place.unwrap_or(len)))
        };
        let mut table = &self.tables[id as usize];
        let (mut place, mut shares) = find(table);
        match id {
            TOP => coder.put(shares.start, shares.size, table.len),
            _ => coder.put(shares.start, shares.size, TOTAL),
        }
        while let Err(smaller_symbols) = place {
            let gaps = &self.gaps[table.span()];
            table = &self.tables[table.above as usize];
            (place, shares) = find(table);
            let escape = gaps[gaps.len() - 1];
            let gap = if place.is_ok() { gaps[smaller_symbols] } else { escape };
            coder.put(shares.start - gap.before, shares.size, escape.at);
        }
    }

    /// `None` if the bytes are no code.
    #[inline(always)]
    pub fn decode(&self, coder: &mut Decoder<'_>, table: TableId) -> Option<u32> {
        let Shares { symbol, start, size } = self.tables[table as usize].likeliest;
        let symbol = match coder.try_get(start, size, TOTAL) {
            true => symbol,
            false => self.decode_any(coder, table)?,
        };
        (!coder.failed()).then_some(symbol)
    }

    /// The symbol or the escape that has this share of a table.
    #[inline(always)]
    fn holder(&self, id: TableId, share: u32) -> Shares {
        if id == TOP {
            return Shares { symbol: share, start: share, size: 1 };
        }
        let table = &self.tables[id as usize];
        let (least, most) = match table.guide_bits {
            0 => (0, table.len as usize),
            bits => {
                let part = (table.guide + (share >> (TOTAL.ilog2() - bits))) as usize;
                (self.guides[part].into(), self.guides[part + 1].into())
            }
        };
        let later = &self.entries[table.first as usize + 1..][least..most];
        self.shares(table, least + later.partition_point(|next| next.start <= share))
    }

    fn decode_any(&self, coder: &mut Decoder<'_>, mut id: TableId) -> Option<u32> {
        if id == TOP {
            return Some(coder.uniform(self.len(TOP).into(), 0) as u32);
        }
        let mut symbol = coder.get(TOTAL, |share| {
            let Shares { symbol, start, size } = self.holder(id, share);
            (symbol, start, size)
        });
        while symbol == ESCAPE {
            let left = &self.tables[id as usize];
            let (escape, gaps) = self.gaps[left.span()].split_last().filter(|gap| gap.0.at > 0)?;
            id = left.above;
            symbol = coder.get(escape.at, |share| {
                let passed = gaps.partition_point(|gap| gap.at <= share);
                let void = gaps.get(passed).unwrap_or(escape).before;
                let Shares { symbol, start, size } = self.holder(id, share + void);
                (symbol, start - void, size)
            });
        }
        Some(symbol)
    }
}
