//! Picks a dictionary's pieces, by joining the pairs of parts that often stand together.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::ControlFlow;

use hashbrown::HashMap;

use crate::base::interner::Interner;
use crate::base::strings::Strings;
use crate::pack::log2::log2;
use crate::pack::model::phrases::parse::Parser;
use crate::pack::model::phrases::parts::FIRST_PIECE;
use crate::pack::model::phrases::pieces::{BIT, LONGEST_PIECE, MOST_PIECES, Pieces};

const ROUNDS: usize = 12;
/// The most pieces that one round adds.
const MOST_JOINED: usize = 1200;
/// A piece has been used in this many groups at least, and beside copies and runs still in the other number.
const LEAST_GROUPS: u32 = 3;
const SETTLED_GROUPS: u32 = 2;
/// What a piece takes beside its bytes: a length and a price.
const OWN_BYTES: usize = 3;
/// The bits that a piece must save for each byte that it takes.
const LEAST_SAVING: f64 = 1.5;
/// The runs that are tried while pieces are joined: hexadecimal ones. Others would keep a piece of digits
/// or letters from ever forming.
const HEXADECIMAL_RUNS: u8 = 0b110;

/// The most bytes of text to learn from, and of one text.
const MOST_TEXT: usize = 1 << 20;
const LONGEST_TEXT: usize = 1 << 12;

/// The labels that the samples spell, in the order of their groups.
#[derive(Default)]
pub(super) struct Texts {
    texts: Strings,
    groups: Vec<u32>,
}

impl Texts {
    pub fn add(&mut self, text: &[u8], group: u32) {
        if !self.is_full() {
            self.texts.push(&text[..text.len().min(LONGEST_TEXT)]);
            self.groups.push(group);
        }
    }

    pub fn is_full(&self) -> bool {
        self.texts.byte_len() + self.groups.len() >= MOST_TEXT
    }
}

/// How often a symbol or a pair was used, and in how many groups.
#[derive(Clone, Copy, Default)]
pub(super) struct Use {
    count: u32,
    groups: u32,
    last_group: u32,
}

impl Use {
    pub fn note(&mut self, group: u32) {
        self.groups += u32::from(self.count == 0 || group != self.last_group);
        (self.count, self.last_group) = (self.count + 1, group);
    }

    /// Its count, with bursts in a few groups damped.
    fn steady_count(&self) -> f64 {
        f64::from(self.count.min(self.groups.saturating_mul(self.groups)))
    }
}

/// A piece's bytes, whether it ends a label, and its use.
type Piece = (Vec<u8>, bool, Use);

/// The price of a symbol, made finite for one that has not been used.
fn bits(count: f64, total: f64) -> f64 {
    log2((total + 64.0) / (count + 0.25))
}

fn total(uses: &[Use]) -> f64 {
    uses.iter().map(|own| f64::from(own.count)).sum()
}

/// The pieces that have been used widely enough.
fn in_use(pieces: &Pieces, uses: &[Use], least_groups: u32) -> Vec<Piece> {
    let all = pieces
        .iter()
        .zip(&uses[FIRST_PIECE as usize..])
        .filter(|(_, own)| own.groups >= least_groups);
    all.map(|((text, ends), &own)| (text.into(), ends, own)).collect()
}

/// The most widespread of `list` that fit in the room, each with the price that its use calls for.
fn priced(mut list: Vec<Piece>, uses: &[Use], mut room: usize) -> Pieces {
    list.sort_by_key(|piece| Reverse((piece.2.groups, piece.2.count)));
    list.truncate(MOST_PIECES as usize);
    list.retain(|piece| {
        room.checked_sub(piece.0.len() + OWN_BYTES).inspect(|&left| room = left).is_some()
    });
    let total = total(uses);
    let price = |own: &Use| (bits(own.count.into(), total) * f64::from(BIT)) as u8;
    let all_uses = uses[..FIRST_PIECE as usize].iter().chain(list.iter().map(|piece| &piece.2));
    let prices: Vec<u8> = all_uses.map(price).collect();
    Pieces::new(list.iter().map(|piece| (&piece.0[..], piece.1)), &prices)
}

/// The pieces without those that a real coding, with its copies and runs, has made little `uses` of.
pub(super) fn settle(pieces: &Pieces, uses: &[Use]) -> Pieces {
    priced(in_use(pieces, uses, SETTLED_GROUPS), uses, usize::MAX)
}

/// The pairs that would save the most as pieces of their own.
fn joined(pieces: &Pieces, uses: &[Use], pairs: HashMap<(u32, u32), Use>) -> Vec<Piece> {
    let total = total(uses);
    let price = |symbol: u32| bits(uses[symbol as usize].count.into(), total);
    let widespread = pairs.into_iter().filter(|(_, own)| own.groups >= LEAST_GROUPS);
    let judged = widespread.filter_map(|((first, second), own)| {
        let ((start, _), (end, ends)) = (pieces.text(first)?, pieces.text(second)?);
        let text = [start, end].concat();
        let saving =
            own.steady_count() * (price(first) + price(second) - bits(own.count.into(), total));
        let saving = saving - LEAST_SAVING * (text.len() + OWN_BYTES + 1) as f64;
        (saving > 0.0 && text.len() <= LONGEST_PIECE).then_some((
            saving,
            (first, second),
            (text, ends, own),
        ))
    });
    let mut judged: Vec<_> = judged.collect();
    judged.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    judged.into_iter().take(MOST_JOINED).map(|(.., piece)| piece).collect()
}

/// Pieces for these texts, which take at most `room` bytes. `progress` hears the share that is done.
pub(super) fn pick(
    texts: &Texts,
    room: usize,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<(), Pieces> {
    let (mut pieces, mut parser) = (Pieces::new([].into_iter(), &[]), Parser::default());
    for round in 0..ROUNDS {
        progress(round as f64 / ROUNDS as f64)?;
        let mut uses = vec![Use::default(); pieces.symbols() as usize];
        let mut pairs = HashMap::<_, Use>::new();
        for (text, &group) in texts.texts.iter().zip(&texts.groups) {
            parser.parse_alone(&pieces, text, HEXADECIMAL_RUNS);
            parser.plan.iter().for_each(|part| uses[part.symbol as usize].note(group));
            for pair in parser.plan.windows(2) {
                pairs.entry((pair[0].symbol, pair[1].symbol)).or_default().note(group);
            }
        }
        let mut list = in_use(&pieces, &uses, LEAST_GROUPS);
        if round + 1 < ROUNDS {
            list.extend(joined(&pieces, &uses, pairs));
        }
        let mut distinct = [Interner::default(), Interner::default()];
        list.retain(|(text, ends, _)| distinct[usize::from(*ends)].add(text).1);
        pieces = priced(list, &uses, room);
    }
    ControlFlow::Continue(pieces)
}
