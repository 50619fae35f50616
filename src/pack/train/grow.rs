//! Grows a context tree greedily: each node asks for the fact that saves the most, and gets a branch
//! for each value that pays.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use super::events::Events;
use super::score::{Item, Scorer};
use crate::pack::log2::log2;

/// A branch must save the bits of this many items, and this many more for each doubling of its
/// items, or it may have done well by luck. An item counts as the least that it takes on average at
/// any node above.
const LUCK_ITEMS: f64 = 1.2;
const LUCK_BITS_A_DOUBLING: f64 = 1.5;
/// The bits that a table must save on the items that no branch takes.
const LEAST_REST_SAVING: f64 = 4.0;

/// What a tree may cost in time.
#[derive(Clone, Copy)]
pub(super) struct Thrift {
    /// The most questions on the way to a table.
    pub deepest: usize,
    /// The bits that a question must save on each symbol for which it is asked.
    pub question_bits: f64,
    /// The bits that a table must save on each of its symbols, since some will escape from it.
    pub table_bits: f64,
}

/// A symbol that a node has seen.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub symbol: u32,
    pub chance: f32,
    /// The bits that listing it in the node's table should save.
    pub worth: f32,
}

/// A node before pruning. The tree is only a few questions deep, which bounds all recursion on it.
#[derive(Default)]
pub(super) struct Grown {
    /// Empty if the node has no table of its own.
    pub seen: Vec<Seen>,
    /// The bits that its table saves.
    pub saved: f64,
    pub split: Option<Split<Grown>>,
}

pub(super) struct Split<Node> {
    pub fact: u32,
    /// By rising value.
    pub branches: Vec<(u32, Node)>,
    pub rest: Box<Node>,
}

/// A value of a fact whose items would gain by a table, with its blend and the bits saved.
struct Branch {
    value: u32,
    items: Range<usize>,
    blend: usize,
    saved: f64,
    beyond_luck: f64,
}

struct Grower<'a> {
    events: &'a Events,
    scorer: Scorer,
    /// By a fact's value: first a count, and then a place in `sorted`. All 0 between calls.
    places: Vec<u32>,
    sorted: Vec<Item>,
    thrift: Thrift,
    /// Is told how many more items have reached a leaf.
    progress: &'a mut dyn FnMut(usize) -> ControlFlow<()>,
}

/// The tree for these events.
pub(super) fn grow(
    events: &Events,
    symbols: u32,
    thrift: Thrift,
    progress: &mut dyn FnMut(usize) -> ControlFlow<()>,
) -> ControlFlow<(), Grown> {
    let chance = 1.0 / symbols as f32;
    let item = |(event, (&symbol, &group))| Item { event, symbol, group, chance };
    let mut items: Vec<_> =
        (0..).zip(events.symbols.iter().zip(&events.groups)).map(item).collect();
    items.sort_by_key(|item| item.group);
    let values = events.facts.iter().flatten().max().map_or(0, |&most| most as usize + 1);
    let (scorer, places) = (Scorer::new(symbols), vec![0; values]);
    let mut grower = Grower { events, scorer, places, sorted: Vec::new(), thrift, progress };
    let table = grower.scorer.score(&items);
    grower.node(items, Some(table), &[], 0, f64::MAX)
}

impl Grower<'_> {
    /// The node of these items. `table` has its blend and what that saves, if it is to have one.
    fn node(
        &mut self,
        mut items: Vec<Item>,
        table: Option<(usize, f64)>,
        above: &[Seen],
        depth: usize,
        item_bits: f64,
    ) -> ControlFlow<(), Grown> {
        let mut node = Grown::default();
        if let Some((blend, saved)) = table {
            (node.seen, node.saved) = (self.table(&mut items, blend, above), saved);
        }
        let bits = -items.iter().map(|item| log2(item.chance.into())).sum::<f64>();
        let item_bits = item_bits.min(bits / items.len().max(1) as f64);
        let least = LUCK_ITEMS * item_bits;
        let is_worth_trying = depth < self.thrift.deepest && bits > least;
        let Some(fact) = is_worth_trying.then(|| self.best_fact(&items, least)).flatten() else {
            return (self.progress)(items.len()).map_continue(|()| node);
        };
        (self.progress)(0)?;

        let branches = self.branches(&items, fact, least);
        let parts: Vec<_> =
            branches.iter().map(|own| self.sorted[own.items.clone()].to_vec()).collect();
        let column = &self.events.facts[fact];
        let has_branch = |value| branches.binary_search_by_key(&value, |own| own.value).is_ok();
        items.retain(|item| !has_branch(column[item.event as usize]));
        items.shrink_to_fit();

        let above = if node.seen.is_empty() { above } else { &node.seen };
        let mut children = Vec::with_capacity(parts.len());
        for (branch, part) in branches.iter().zip(parts) {
            let table = Some((branch.blend, branch.saved));
            children.push((branch.value, self.node(part, table, above, depth + 1, item_bits)?));
        }
        let table = Some(self.scorer.score(&items)).filter(|table| table.1 > LEAST_REST_SAVING);
        let rest = Box::new(self.node(items, table, above, depth + 1, item_bits)?);
        node.split = Some(Split { fact: fact as u32, branches: children, rest });
        ControlFlow::Continue(node)
    }

    /// Gives the items a table, and returns its symbols.
    fn table(&mut self, items: &mut [Item], blend: usize, above: &[Seen]) -> Vec<Seen> {
        let (tally, events) = (self.scorer.tally(items), items.len() as u32);
        let even = items.first().map_or(0.0, |item| item.chance);
        let blend = self.scorer.apply(items, blend);
        let deference = blend.deference(events, tally.len() as u32);
        let seen = |(symbol, count)| {
            let inherited = above.binary_search_by_key(&symbol, |seen| seen.symbol);
            let inherited = deference * inherited.map_or(even, |at| above[at].chance);
            let own = blend.own_share(events, count);
            let chance = own + inherited;
            // The divergence between the odds with the symbol listed and without.
            let worth =
                chance * log2((chance / inherited).into()) as f32 - own * core::f32::consts::LOG2_E;
            Seen { symbol, chance, worth: worth * events as f32 }
        };
        tally.into_iter().map(seen).collect()
    }

    fn best_fact(&mut self, items: &[Item], least: f64) -> Option<usize> {
        let facts = self.events.facts.len();
        let merit = |fact: usize| {
            let branches = self.branches(items, fact, least);
            let saved: f64 = branches.iter().map(|branch| branch.beyond_luck).sum();
            // Many small branches leave little to learn from below them.
            let saved = saved - items.len() as f64 * self.thrift.question_bits;
            (fact, saved / log2(2.0 + branches.len() as f64))
        };
        let best = (0..facts).rev().map(merit).max_by(|a, b| a.1.total_cmp(&b.1));
        best.filter(|best| best.1 > 0.0).map(|best| best.0)
    }

    /// Sorts the items by a fact into `sorted`, and returns the branches that pay, by rising value.
    fn branches(&mut self, items: &[Item], fact: usize, least: f64) -> Vec<Branch> {
        let column = &self.events.facts[fact];
        let values: Vec<u32> = items.iter().map(|item| column[item.event as usize]).collect();
        let mut distinct = Vec::new();
        for &value in &values {
            if self.places[value as usize] == 0 {
                distinct.push(value);
            }
            self.places[value as usize] += 1;
        }
        if let [only] = distinct[..] {
            self.places[only as usize] = 0;
            return Vec::new();
        }
        let mut end = 0;
        for &value in &distinct {
            end += core::mem::replace(&mut self.places[value as usize], end);
        }
        self.sorted.resize(items.len().max(self.sorted.len()), Item::default());
        for (&item, &value) in items.iter().zip(&values) {
            self.sorted[self.places[value as usize] as usize] = item;
            self.places[value as usize] += 1;
        }

        let (mut branches, mut start) = (Vec::new(), 0);
        for value in distinct {
            let end = core::mem::take(&mut self.places[value as usize]) as usize;
            let items = core::mem::replace(&mut start, end)..end;
            if self.sorted[items.start].group != self.sorted[end - 1].group {
                let (blend, saved) = self.scorer.score(&self.sorted[items.clone()]);
                let beyond_luck = saved - least - LUCK_BITS_A_DOUBLING * log2(items.len() as f64);
                let beyond_luck = beyond_luck - items.len() as f64 * self.thrift.table_bits;
                let branch = Branch { value, items, blend, saved, beyond_luck };
                branches.extend((beyond_luck > 0.0).then_some(branch));
            }
        }
        branches.sort_unstable_by_key(|branch| branch.value);
        branches
    }
}
