//! Predicts which name stands at a node, from the leaves before it (SPEC.md §9, "Names").
//!
//! A name is spelled once. A later tree is first offered the name that stood in the same company
//! before, and else picks among those that it has not used yet, which makes it a permutation of the
//! list.

use core::cmp::Ordering;

use super::memo::{Memo, slots};
use super::shape::{Shape, Trail};
use super::speller::FullStrings;
use super::string_list::{StringList, fork};
use super::strings::Kind;
use super::unused::Unused;
use crate::archive::streams::{Stream, Streams};
use crate::coder::adaptive::context::{Fields, Width};
use crate::coder::adaptive::mixer::{Mixer, mix, stretch};
use crate::coder::adaptive::range::{Coder, PRECISION};

const FOLLOWER_BITS: u32 = 17;

/// The mixer's sets.
enum Question {
    IsOffer,
    IsNew,
    /// A bit of an id, while the bits above it are those of the last name.
    BitBesideLast,
    BitElsewhere,
}

const QUESTIONS: usize = Question::BitElsewhere as usize + 1;

/// How a name was coded.
#[derive(Clone, Copy)]
enum Outcome {
    Offered = 1,
    Picked,
    New,
}

const OUTCOME: Width = Width(2);

/// Where the last name's id lies, seen from a fork on the way to this one.
#[derive(Clone, Copy)]
enum LastId {
    InLowBranch,
    InHighBranch,
    Before,
    After,
}

const LAST_ID: Width = Width(2);

impl LastId {
    fn seen_from(high: u32, level: u32, last: u32) -> Self {
        match (last >> level >> 1).cmp(&high) {
            Ordering::Less => Self::Before,
            Ordering::Greater => Self::After,
            Ordering::Equal if last >> level & 1 == 0 => Self::InLowBranch,
            Ordering::Equal => Self::InHighBranch,
        }
    }

    fn question(self) -> Question {
        match self {
            Self::InLowBranch | Self::InHighBranch => Question::BitBesideLast,
            Self::Before | Self::After => Question::BitElsewhere,
        }
    }
}

/// The company that a name stands in, from the nearest to the widest.
#[derive(Clone, Copy)]
struct Company {
    /// For a leaf the leaf before it, and for an inner node its own leaves.
    anchor: u64,
    /// For a leaf the clade before it, and for an inner node its last leaf.
    neighbor: u64,
    /// All the leaves before it.
    seen: u64,
    /// The answers since the last leaf.
    since: u64,
}

impl Company {
    fn of(kind: Kind, shape: &Shape) -> Self {
        let Trail { last_leaf, seen, closed, since } = shape.trail();
        match kind {
            Kind::LeafName => Self {
                anchor: last_leaf,
                neighbor: mix(closed, since),
                seen: mix(seen, since),
                since,
            },
            _ => Self { anchor: shape.clade(), neighbor: last_leaf, seen, since },
        }
    }
}

/// The names of leaves, or those of inner nodes.
pub(super) struct Names {
    kind: Kind,
    mixer: Mixer<5>,
    list: StringList,
    unused: Unused,
    /// The name that came last with each anchor.
    followers: Memo<u32>,
    last: u32,
    /// An [`OUTCOME`] for each name so far.
    outcomes: u64,
}

impl Names {
    pub fn new(kind: Kind, text_len: usize) -> Self {
        Self {
            kind,
            mixer: Mixer::new(QUESTIONS),
            list: StringList::default(),
            unused: Unused::default(),
            followers: Memo::new(slots(text_len, FOLLOWER_BITS)),
            last: 0,
            outcomes: 0,
        }
    }

    pub fn begin_tree(&mut self) {
        self.unused.reset(self.list.len());
    }

    pub fn get<'a>(&self, id: u32, strings: &'a FullStrings) -> &'a [u8] {
        self.list.get(id, strings)
    }

    /// Codes the open node's name, and returns its id.
    pub fn code<C: Coder>(
        &mut self,
        coders: &mut Streams<C>,
        strings: &mut FullStrings,
        shape: &Shape,
        given: &[u8],
    ) -> Option<u32> {
        let [order, spelling] = coders.pair(Stream::Order, Stream::Names);
        let company = Company::of(self.kind, shape);
        let key = mix(company.anchor, 0);
        // A block's first tree has nothing to be offered, and is spared the cache miss.
        let offer = if self.unused.is_empty() { None } else { self.followers.get(key) };
        let offer = offer.filter(|&id| self.unused.has(id));
        let (id, outcome) = if let Some(id) = offer
            && self.is_offer(order, company, id, C::ENCODES && self.get(id, strings) == given)
        {
            (id, Outcome::Offered)
        } else if let Some(id) = self.pick_other(order, strings, company, offer, given) {
            (id, Outcome::Picked)
        } else {
            let place = strings.code(spelling, self.kind, given).filter(|name| !name.is_empty())?;
            (self.list.add(place), Outcome::New)
        };
        if !matches!(outcome, Outcome::New) {
            self.unused.take(id);
        }
        self.followers.set(key, id);
        (self.outcomes, self.last) = (self.outcomes.then(OUTCOME, outcome as u8), id);
        (!order.failed()).then_some(id)
    }

    fn is_offer(&mut self, coder: &mut impl Coder, company: Company, id: u32, given: bool) -> bool {
        let contexts = || {
            let Company { anchor, neighbor, seen, since } = company;
            let (id, outcomes) = (id.into(), self.outcomes.newest(OUTCOME.times(6)));
            [mix(anchor, id), mix(neighbor, id), mix(seen, id), mix(since, id), outcomes]
        };
        self.mixer.flag(coder, Question::IsOffer as usize, contexts, 0, given)
    }

    /// Codes the id of an unused name other than the `refused` offer. `None` if the name is new.
    fn pick_other<C: Coder>(
        &mut self,
        coder: &mut C,
        strings: &FullStrings,
        company: Company,
        refused: Option<u32>,
        given: &[u8],
    ) -> Option<u32> {
        refused.inspect(|&id| self.unused.take(id));
        let mut picked = None;
        if !self.unused.is_empty() {
            let known = if C::ENCODES { self.list.find(given, strings) } else { None };
            let known = known.filter(|&id| self.unused.has(id));
            let outcomes = self.outcomes.newest(OUTCOME.times(4));
            let contexts = || [company.anchor, refused.is_some().into(), outcomes];
            if !self.mixer.flag(coder, Question::IsNew as usize, contexts, 0, known.is_none()) {
                picked = Some(self.pick(coder, company, known.unwrap_or(0)));
            }
        }
        refused.inspect(|_| self.unused.put_back());
        picked
    }

    /// Codes an unused id from its high bit down. A bit that only one value is left for is free.
    fn pick(&mut self, coder: &mut impl Coder, company: Company, given: u32) -> u32 {
        let mut id = 0;
        for level in (0..self.unused.levels()).rev() {
            let [low, high] = [0, 1].map(|bit| u64::from(self.unused.count(level, 2 * id + bit)));
            let mut bit = low == 0;
            if low > 0 && high > 0 {
                let (fork, last) = (fork(id, level), LastId::seen_from(id, level, self.last));
                let contexts = [
                    mix(company.anchor, fork),
                    mix(company.neighbor, fork),
                    mix(company.since, level.then(LAST_ID, last as u8)),
                    fork,
                ];
                let prior = stretch(((high << PRECISION) / (low + high)).max(1) as u32);
                let (set, given) = (last.question() as usize, given >> level & 1 == 1);
                bit = self.mixer.bit(coder, set, contexts, prior, given);
            }
            id = 2 * id + u32::from(bit);
        }
        id
    }
}
