//! An encoder's cutting of a label into the parts that cost the least.
//!
//! It is a shortest path through the label's positions, under prices that ignore context. To keep the
//! time in proportion to the length, positions inside a long part are not left from.

use alloc::vec::Vec;

use super::matches::{KEY_LEN, Matches, Source, common_len};
use super::parts::{ALPHABETS, ALPHABETS_OF, Begin, Part, Planned, STOP};
use super::pieces::{BIT, Pieces};

/// A longer label is cut this many bytes at a time.
const WINDOW: usize = 1 << 13;
/// No path leaves from a position if a later one has been reached at less than its price and this margin.
const MARGIN: u32 = 2 * BIT;
/// No path leaves from inside a part of this length, unless a part of the second length ends there.
const LONG: usize = 24;
const NOT_SHORT: usize = 6;
/// The places that are tried for a copy: at a label's start, and elsewhere.
const FIRST_TRIES: usize = 12;
const TRIES: usize = 3;
const SHORTEST_COPY: usize = 2;

/// What a copy or a run takes depends much on its context, so these are rough.
const SAME_SOURCE_PRICE: u32 = 4 * BIT;
const OTHER_SOURCE_PRICE: u32 = 6 * BIT;
const LENGTH_PRICE: u32 = 4 * BIT;
const ECHO_PRICE: u32 = 12 * BIT;
const RUN_PRICE: u32 = 8 * BIT;

/// For each alphabet, the shortest run and the price of a digit, in hundredths of a bit.
const RUNS: [(usize, u32); ALPHABETS.len()] =
    [(3, 332), (6, 400), (6, 400), (8, 517), (8, 517), (10, 600), (10, 600), (4, 800)];
const ALL_BYTES: usize = ALPHABETS.len() - 1;
/// The decimal and the hexadecimal alphabets, a bit for each. So many of their digits in a row are
/// hardly words.
const DIGITS: u8 = 0b111;
const SURE_RUN: usize = 12;
/// A run of another alphabet may begin this near a window's start, or after a longer part than this.
const RUN_LEAD: usize = 3;

/// The source that copies come from at first.
const FIRST_SOURCE: u32 = u32::MAX;

/// The cheapest way found to a position.
#[derive(Clone, Copy)]
struct Arrival {
    price: u32,
    part: Planned,
    /// The source after that part, and the column in it less the position.
    source: u32,
    shift: u32,
}

const UNREACHED: Arrival = Arrival {
    price: u32::MAX,
    part: Planned { symbol: 0, len: 0, distance: 0, offset: 0 },
    source: FIRST_SOURCE,
    shift: 0,
};

/// What a label may copy from.
pub(super) struct Sources<'a> {
    /// The first source's label and text.
    pub first: (Option<u32>, &'a [u8]),
    /// The earlier labels' texts, and then this one's from `start` on.
    pub matches: &'a mut Matches,
    pub start: usize,
    /// A label's distance.
    pub distance: &'a dyn Fn(u32) -> u32,
}

#[derive(Default)]
pub(in crate::pack) struct Parser {
    /// For the positions of the window, and then for the label's stop.
    arrivals: Vec<Arrival>,
    pub plan: Vec<Planned>,
}

/// The search in one window.
struct Search<'a> {
    pieces: &'a Pieces,
    /// The label up to the window's end, and where the window begins.
    text: &'a [u8],
    first: usize,
    is_last: bool,
    arrivals: &'a mut [Arrival],
    /// The ends of the furthest long part, of the last copy that was found, and of each alphabet's run.
    long_end: usize,
    /// The end and the price of the way that reaches furthest by pieces and copies.
    furthest: (usize, u32),
    copy_end: usize,
    run_ends: [usize; ALPHABETS.len()],
}

#[inline]
fn bits(number: usize) -> u32 {
    BIT * (usize::BITS - number.leading_zeros())
}

impl Search<'_> {
    #[inline(always)]
    fn ends_label(&self, end: usize) -> bool {
        self.is_last && end == self.text.len()
    }

    /// Offers a way from the position `at`, whose part `ends` the label or not.
    #[inline(always)]
    fn offer(&mut self, at: usize, ends: bool, arrival: Arrival) {
        let end = at + arrival.part.len as usize;
        let best = &mut self.arrivals[end - self.first + usize::from(ends)];
        if arrival.price < best.price {
            *best = arrival;
        }
    }

    /// Notes a way that may spare the search the positions that it passes.
    #[inline(always)]
    fn note_reach(&mut self, at: usize, len: usize, price: u32) {
        if (at + len, !price) > (self.furthest.0, !self.furthest.1) {
            self.furthest = (at + len, price);
            if len >= LONG {
                self.long_end = at + len;
            }
        }
    }

    #[inline(always)]
    fn is_worth_leaving(&self, at: usize, from: &Arrival) -> bool {
        let is_beaten =
            at < self.furthest.0 && self.furthest.1 <= from.price.saturating_add(MARGIN);
        let is_inside = at < self.long_end && (from.part.len as usize) < NOT_SHORT;
        from.price != u32::MAX && !is_beaten && !is_inside
    }

    #[inline(always)]
    fn offer_piece(&mut self, at: usize, from: &Arrival, symbol: u32, len: usize, ends: bool) {
        let price = from.price + u32::from(self.pieces.prices[symbol as usize]);
        let part = Planned { symbol, len: len as u32, ..UNREACHED.part };
        self.offer(at, ends, Arrival { price, part, ..*from });
        self.note_reach(at, len, price);
    }

    #[inline(always)]
    fn offer_pieces(&mut self, at: usize, from: &Arrival) {
        self.offer_piece(at, from, self.text[at].into(), 1, false);
        let (mut prefix, mut end) = (self.pieces.prefix(self.text[at]), at + 1);
        loop {
            let [goes_on, ends] = prefix.symbols;
            if goes_on != 0 {
                self.offer_piece(at, from, goes_on.into(), end - at, false);
            }
            let Some(&byte) = self.text.get(end) else {
                if ends != 0 && self.is_last {
                    self.offer_piece(at, from, ends.into(), end - at, true);
                }
                return;
            };
            let Some(longer) = self.pieces.longer(prefix, byte) else { return };
            (prefix, end) = (longer, end + 1);
        }
    }

    /// Where a run from `at` on ends: with its digits, or where a long copy could take over.
    #[inline(always)]
    fn run_end(&self, at: usize, alphabet: usize, sources: Option<&Sources<'_>>) -> usize {
        if alphabet == ALL_BYTES {
            return self.text.len();
        }
        let is_digit = |end: usize| ALPHABETS_OF[usize::from(self.text[end])] >> alphabet & 1 == 1;
        let is_copy =
            |end: usize| sources.is_some_and(|own| own.matches.repeats(own.start + end, SURE_RUN));
        (at + 1..self.text.len())
            .find(|&end| !is_digit(end) || is_copy(end))
            .unwrap_or(self.text.len())
    }

    /// Offers the longest run of each alphabet that is `allowed`.
    #[inline(always)]
    fn offer_runs(
        &mut self,
        at: usize,
        from: &Arrival,
        allowed: u8,
        sources: Option<&Sources<'_>>,
    ) {
        let of = |byte: &u8| ALPHABETS_OF[usize::from(*byte)];
        let Some(start) = self.text[at..].first_chunk::<3>() else { return };
        let mut alphabets = start.iter().fold(allowed, |all, byte| all & of(byte));
        // Inside a run of letters or of any bytes, few positions are worth a try.
        if at - self.first >= RUN_LEAD && from.part.len as usize <= RUN_LEAD {
            alphabets &= DIGITS | !of(&self.text[at - 1]);
        }
        while alphabets != 0 {
            let alphabet = alphabets.trailing_zeros() as usize;
            alphabets &= alphabets - 1;
            if self.run_ends[alphabet] <= at {
                self.run_ends[alphabet] = self.run_end(at, alphabet, sources);
            }
            let (len, (shortest, digit_price)) = (self.run_ends[alphabet] - at, RUNS[alphabet]);
            if len >= shortest {
                let ends = self.ends_label(at + len);
                let symbol = Part::Run { alphabet: alphabet as u32, ends }.symbol();
                let price = from.price + RUN_PRICE + len as u32 * digit_price * BIT / 100;
                let part = Planned { symbol, len: len as u32, ..UNREACHED.part };
                self.offer(at, ends, Arrival { price, part, ..*from });
                if DIGITS >> alphabet & 1 == 1 && len >= SURE_RUN {
                    self.note_reach(at, len, price);
                }
            }
        }
    }

    /// Offers `len` bytes of a source of `source_len` bytes from `offset` on. Another source than the
    /// present one has its number and its distance.
    #[inline]
    fn offer_copy(
        &mut self,
        at: usize,
        from: &Arrival,
        other: Option<(u32, u32)>,
        (offset, len, source_len): (usize, usize, usize),
    ) {
        let column =
            if other.is_some() { at } else { (at as u32).wrapping_add(from.shift) as usize };
        let (to_end, ends) = (offset + len == source_len, self.ends_label(at + len));
        let (begin, offset_price) = match offset {
            0 => (Begin::Start, 0),
            _ if offset == column => (Begin::Column, 0),
            _ => (Begin::Anywhere, if to_end { LENGTH_PRICE } else { bits(source_len) }),
        };
        let (source, distance) = other.unwrap_or((from.source, 0));
        let source_price = if other.is_some() {
            OTHER_SOURCE_PRICE + bits(distance as usize)
        } else {
            SAME_SOURCE_PRICE
        };
        let price =
            from.price + source_price + offset_price + if to_end { 0 } else { LENGTH_PRICE };
        let symbol = Part::Copy { is_other: other.is_some(), begin, to_end, ends }.symbol();
        let part = Planned { symbol, len: len as u32, distance, offset: offset as u32 };
        let shift = (offset as u32).wrapping_sub(at as u32);
        self.offer(at, ends, Arrival { price, part, source, shift });
        self.note_reach(at, len, price);
        self.copy_end = self.copy_end.max(at + len);
    }

    #[inline(always)]
    fn offer_copies(&mut self, at: usize, from: &Arrival, sources: &Sources<'_>) {
        let (matches, start) = (&*sources.matches, sources.start);
        let rest = &self.text[at..];
        let (present_label, present) = match matches.sources.get(from.source as usize) {
            Some(source) => {
                (Some(source.label), &matches.text[source.start as usize..source.end as usize])
            }
            None => sources.first,
        };
        // Inside a copy that was found, a search would mostly find the rest of it.
        let searches = at + KEY_LEN > self.copy_end || from.part.len as usize >= NOT_SHORT;
        let column = (at as u32).wrapping_add(from.shift) as usize;
        if present.get(column) == rest.first() {
            let len = common_len(&present[column..], rest);
            if len >= SHORTEST_COPY {
                self.offer_copy(at, from, None, (column, len, present.len()));
            }
        }
        let mut place = start + at;
        for _ in 0..usize::from(searches) * if at == 0 { FIRST_TRIES } else { TRIES } {
            let Some((earlier, number)) = matches.before(place) else { break };
            let Source { label, start: source_start, end } = matches.sources[number as usize];
            let len = common_len(&matches.text[earlier..end as usize], rest);
            place = earlier;
            if len < KEY_LEN {
                continue;
            } else if earlier >= start {
                self.offer_echo(at, from, start + at - earlier, len);
            } else {
                let other =
                    (Some(label) != present_label).then(|| (number, (sources.distance)(label)));
                let stretch = (earlier - source_start as usize, len, (end - source_start) as usize);
                self.offer_copy(at, from, other, stretch);
            }
            if len == rest.len() && at > 0 {
                break;
            }
        }
    }

    fn offer_echo(&mut self, at: usize, from: &Arrival, back: usize, len: usize) {
        let ends = self.ends_label(at + len);
        let symbol = Part::Echo { ends }.symbol();
        let part = Planned { symbol, len: len as u32, distance: back as u32 - 1, offset: 0 };
        let price = from.price + ECHO_PRICE + bits(back);
        self.offer(at, ends, Arrival { price, part, ..*from });
        self.note_reach(at, len, price);
        self.copy_end = self.copy_end.max(at + len);
    }

    fn run(&mut self, sources: Option<&Sources<'_>>, alphabets: u8) {
        for at in self.first..self.text.len() {
            let from = self.arrivals[at - self.first];
            if !self.is_worth_leaving(at, &from) {
                continue;
            }
            self.offer_pieces(at, &from);
            self.offer_runs(at, &from, alphabets, sources);
            if let Some(sources) = sources {
                self.offer_copies(at, &from, sources);
            }
        }
        let last = self.arrivals[self.text.len() - self.first];
        if self.is_last && last.price != u32::MAX {
            self.offer_piece(self.text.len(), &last, STOP, 0, true);
        }
    }
}

impl Parser {
    /// The bytes of memory that it holds.
    pub(super) fn capacity(&self) -> usize {
        size_of::<Arrival>() * self.arrivals.capacity()
            + size_of::<Planned>() * self.plan.capacity()
    }

    /// Makes the plan of a label that copies nothing. `alphabets` has a bit for each that a run may have.
    pub fn parse_alone(&mut self, pieces: &Pieces, text: &[u8], alphabets: u8) {
        self.parse(pieces, text, None, alphabets);
    }

    /// Makes the plan of a label.
    pub(super) fn parse(
        &mut self,
        pieces: &Pieces,
        text: &[u8],
        mut sources: Option<Sources<'_>>,
        alphabets: u8,
    ) {
        self.plan.clear();
        let mut entry = UNREACHED;
        for first in (0..text.len().max(1)).step_by(WINDOW) {
            let end = text.len().min(first + WINDOW);
            let is_last = end == text.len();
            sources.iter_mut().for_each(|sources| sources.matches.link_to(sources.start + end));
            self.arrivals.clear();
            self.arrivals.resize(end - first + 1 + usize::from(is_last), UNREACHED);
            self.arrivals[0] = Arrival { price: 0, ..entry };
            let (text, arrivals, run_ends) = (&text[..end], &mut self.arrivals, Default::default());
            Search {
                pieces,
                text,
                first,
                is_last,
                arrivals,
                long_end: 0,
                furthest: (0, 0),
                copy_end: 0,
                run_ends,
            }
            .run(sources.as_ref(), alphabets);

            let (planned, mut at) = (self.plan.len(), self.arrivals.len() - 1);
            entry = self.arrivals[at];
            while at > 0 {
                let part = self.arrivals[at].part;
                self.plan.push(part);
                at = at.min(end - first) - part.len as usize;
            }
            self.plan[planned..].reverse();
        }
    }
}
