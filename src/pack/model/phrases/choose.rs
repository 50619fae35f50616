//! An encoder's choice of a way for each step. Any choice decodes, but a dictionary's odds suit the
//! choices that it was trained on, so the trainer runs this code too.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::guesses::Item;
use super::matches::{KEY_LEN, Matches};
use super::numbers::{DIFFERENCE, DigitBuffer, text_of};
use super::parse::{Parser, Sources};
use super::place::{AFTER_ELDER, LIKE};
use super::row::{Choice, Row};
use super::stored::Model;
use super::ways::Way;
use crate::base::interner::Interner;
use crate::coder::adaptive::mixer::mix;
use crate::coder::adaptive::range::Encoder;
use crate::error::Result;
use crate::pack::flat::Steps;
use crate::pack::label;
use crate::pack::model::context_tree::Channel;
use crate::pack::model::log::Log;
use crate::pack::spare::{Workspace, pooled};
use crate::pack::step::Step;

/// A subtree weighs 1 for each common word in it, and this for each other label.
const UNCOMMON_WEIGHT: u32 = 6;
/// From this weight on a subtree that a guess foretells is told whole, and from the other any that has
/// stood before. A lighter one is cheaper step by step.
const GUESSED_FROM: u32 = 3;
const REPEATED_FROM: u32 = 6;
/// A dictionary of no more words than this is one of bare shapes. There a step takes about a bit, so a word
/// is never worth a guess, and only a subtree of the other number of steps is worth telling whole.
const BARE_WORDS: u32 = 2;
const BARE_SUBTREE: usize = 64;
/// A word that stood further back than this is cheaper by its number.
const FARTHEST_WORD: u32 = 32;
/// A difference has this many bits fewer than its integer at least.
const DIFFERENCE_SAVING: u32 = 3;

/// A channel that may be told to do without a part of the dictionary, as the trainer's is.
pub(in crate::pack) trait Pupil: Channel {
    /// Hears the number of the step that is about to be looked at.
    fn reach(&mut self, _step: usize) {}

    fn knows_word(&self, _word: u32) -> bool {
        true
    }

    fn knows_form(&self, _form: u32) -> bool {
        true
    }

    /// Hears a text that is about to be spelled.
    fn will_spell(&mut self, _text: &[u8]) {}
}

impl Pupil for Encoder {}

/// A step of the tree to be coded, and its subtree.
#[derive(Clone, Copy, Default)]
struct Span {
    /// The place after the subtree.
    end: u32,
    /// See [`UNCOMMON_WEIGHT`].
    weight: u32,
    hash: u64,
}

/// All that an encoder remembers of a row or a page.
#[derive(Default)]
pub(in crate::pack) struct Chooser {
    row: Row,
    /// The labels that are no words. Each is spelled once, so they have the numbers that the log's will.
    own: Interner,
    /// The tree to be coded, with its labels numbered as in the log.
    wanted: Vec<Step>,
    spans: Vec<Span>,
    /// The last place of each label in the row's `recent`, and how many places have been noted.
    last_told: HashMap<u32, u32>,
    noted: usize,
    /// The hash of each subtree that has ended, and the last subtree of each hash.
    subtree_hashes: Vec<u64>,
    subtrees: HashMap<u64, u32>,
    matches: Matches,
    parser: Parser,
    form: Vec<u32>,
}

pooled!(Chooser);

impl Workspace for Chooser {
    fn clear(&mut self) {
        self.row.clear();
        self.own.clear();
        self.last_told.clear();
        self.noted = 0;
        self.subtree_hashes.clear();
        self.subtrees.clear();
        self.matches.clear();
    }

    fn capacity(&self) -> usize {
        // Hash tables take longer to empty as they grow, so they count many times.
        const TABLE_ENTRY: usize = 256;
        let tables = TABLE_ENTRY * (self.last_told.capacity() + self.subtrees.capacity());
        let spans = size_of::<Span>() * self.spans.capacity();
        self.row.capacity() + self.matches.capacity() + self.parser.capacity() + spans + tables
    }
}

impl Chooser {
    /// Codes a tree, after any that it has coded before.
    pub fn code(
        &mut self,
        channel: &mut impl Pupil,
        model: &Model,
        log: &mut Log<'_>,
        tree: &Steps,
    ) -> Result<()> {
        self.survey(channel, model, tree);
        self.row.restart(model);
        let first = log.len();
        while let Some(&step) = self.wanted.get(log.len() - first) {
            let at = log.len() - first;
            channel.reach(at);
            let (mut digits, mut choice) = (DigitBuffer::default(), Choice::default());
            if let Some(label) = step.label() {
                choice = self.choose(channel, model, log, at, label);
                if matches!(choice.way, Way::Digits { .. } | Way::Spelled { .. }) {
                    let bytes = tree.label_of(tree.steps[at]).unwrap_or_default();
                    choice.text = text_of(bytes, &mut digits);
                    channel.will_spell(choice.text);
                    self.plan(model, log, label, choice.text);
                    choice.plan = &self.parser.plan;
                }
            }
            self.row.step(channel, model, log, &choice)?;
            self.catch_up(log, first);
        }
        debug_assert!(log.own.steps[first..] == self.wanted);
        Ok(())
    }

    /// Numbers the tree's labels, and measures its subtrees.
    fn survey(&mut self, channel: &mut impl Pupil, model: &Model, tree: &Steps) {
        let vocabulary = &model.vocabulary;
        self.wanted.clear();
        self.spans.clear();
        // An open node's `end` holds its parent's place until the node ends.
        let mut open = 0;
        for (at, &step) in (0..).zip(&tree.steps) {
            channel.reach(at as usize);
            let (wanted, weight) = tree.label_of(step).map_or((Step::END, 0), |label| {
                let word = vocabulary.find(label).filter(|&word| channel.knows_word(word));
                let number = word.unwrap_or_else(|| vocabulary.words.len() + self.own.add(label).0);
                let weight = if number < vocabulary.common { 1 } else { UNCOMMON_WEIGHT };
                (Step::child(number, step.is_inner()), weight)
            });
            self.wanted.push(wanted);
            self.spans.push(Span { end: at + 1, weight, hash: wanted.0.into() });
            let mut complete = at;
            if step.is_inner() {
                self.spans[at as usize].end = core::mem::replace(&mut open, at);
                continue;
            } else if step == Step::END {
                complete = open;
                open = core::mem::replace(&mut self.spans[open as usize].end, at + 1);
            }
            if complete > 0 {
                let child = self.spans[complete as usize];
                let parent = &mut self.spans[open as usize];
                parent.weight = parent.weight.saturating_add(child.weight);
                parent.hash = mix(parent.hash, child.hash);
            }
        }
    }

    /// Notes the labels and subtrees that the last step has added to the row's lists.
    #[inline]
    fn catch_up(&mut self, log: &Log<'_>, first: usize) {
        for (place, &label) in self.row.recent.iter().enumerate().skip(self.noted) {
            let is_new = self.last_told.insert(label, place as u32).is_none();
            if is_new && label < log.words.len() && log.label(label).len() >= KEY_LEN {
                self.matches.add(label, text_of(log.label(label), &mut DigitBuffer::default()));
                self.matches.link_to(self.matches.text.len());
            }
        }
        self.noted = self.row.recent.len();
        for subtree in &self.row.place.subtrees[self.subtree_hashes.len()..] {
            let span = self.spans[subtree.steps.start as usize - first];
            if span.weight >= REPEATED_FROM {
                self.subtrees.insert(span.hash, self.subtree_hashes.len() as u32);
            }
            self.subtree_hashes.push(span.hash);
        }
    }

    fn distance(&self, label: u32) -> Option<u32> {
        self.last_told.get(&label).map(|place| self.row.recent.len() as u32 - 1 - place)
    }

    /// The first guess whose item passes the test.
    #[inline]
    fn guess_that(&self, is_right: impl Fn(Item) -> bool) -> Option<Way> {
        let right =
            [AFTER_ELDER, LIKE].into_iter().find(|&at| is_right(self.row.place.guesses[at].item()));
        right.map(|guess| Way::Guessed(guess as u32))
    }

    #[inline]
    fn choose(
        &mut self,
        channel: &impl Pupil,
        model: &Model,
        log: &Log<'_>,
        at: usize,
        label: u32,
    ) -> Choice<'static> {
        let inner = self.wanted[at].is_inner();
        if inner {
            let as_a_whole =
                self.as_subtree(log, at).or_else(|| self.as_form(channel, model, log, at));
            if let Some(choice) = as_a_whole {
                return choice;
            }
        }
        let (way, number) = self.as_label(model, log, label, inner);
        Choice { way, number, ..Choice::default() }
    }

    fn as_subtree(&self, log: &Log<'_>, at: usize) -> Option<Choice<'static>> {
        let span = self.spans[at];
        let is_bare =
            log.words.len() <= BARE_WORDS && span.weight as usize <= span.end as usize - at;
        if span.weight < GUESSED_FROM || is_bare && span.end as usize - at < BARE_SUBTREE {
            return None;
        }
        let is_same = |subtree: u32| {
            let steps = &self.row.place.subtrees[subtree as usize].steps;
            self.subtree_hashes[subtree as usize] == span.hash
                && log.own.steps[steps.start as usize..steps.end as usize]
                    == self.wanted[at..span.end as usize]
        };
        if let Some(way) =
            self.guess_that(|item| matches!(item, Item::Subtree(own) if is_same(own)))
        {
            return Some(Choice { way, ..Choice::default() });
        }
        let subtree = self.subtrees.get(&span.hash).copied().filter(|&subtree| is_same(subtree))?;
        let distance = self.subtree_hashes.len() as u64 - 1 - u64::from(subtree);
        Some(Choice { way: Way::Subtree, number: distance, ..Choice::default() })
    }

    fn as_form(
        &mut self,
        channel: &impl Pupil,
        model: &Model,
        log: &Log<'_>,
        at: usize,
    ) -> Option<Choice<'static>> {
        let word = |step: Step| step.label().filter(|&label| label < log.words.len());
        self.form.clear();
        self.form.push(word(self.wanted[at]).filter(|&word| label::is_map(log.label(word)))?);
        let mut key = at + 1;
        while self.wanted[key] != Step::END {
            if self.wanted[key].is_inner() || self.wanted[key + 1] == Step::END {
                return None;
            }
            self.form.push(word(self.wanted[key])?);
            key = self.spans[key + 1].end as usize;
        }
        let forms =
            model.forms.find(&self.form).map(|form| form.filter(|&own| channel.knows_form(own)));
        let order = usize::from(self.row.place.sorted);
        let way = Way::Form(forms[order].or(forms[1 - order])?);
        Some(Choice { resorts: forms[order].is_none(), way, ..Choice::default() })
    }

    /// The way to tell a label, and the number that follows its symbol.
    #[inline]
    fn as_label(&self, model: &Model, log: &Log<'_>, label: u32, inner: bool) -> (Way, u64) {
        let (common, listed) = (model.vocabulary.common, model.vocabulary.listed);
        let is_guessable = !inner && (label >= common || log.words.len() > BARE_WORDS);
        if let Some(way) = self.guess_that(|item| is_guessable && item == Item::Leaf(label)) {
            return (way, 0);
        } else if label < common {
            return (Way::Listed { word: label, inner }, 0);
        }
        match (self.distance(label), label.checked_sub(log.words.len())) {
            (Some(distance), own) if own.is_some() || distance < FARTHEST_WORD => {
                (Way::Repeat { inner }, distance.into())
            }
            (_, Some(own)) => match label::small_integer(self.own.get(own)) {
                Some(_) if inner => (Way::Digits { inner }, 0),
                Some(integer) => self.as_integer(log, integer),
                None => (Way::Spelled { inner }, 0),
            },
            _ if label < listed => (Way::Listed { word: label, inner }, 0),
            _ => (Way::Rare { inner }, (label - listed).into()),
        }
    }

    /// A difference, if it has far fewer bits than the integer.
    fn as_integer(&self, log: &Log<'_>, integer: i128) -> (Way, u64) {
        let from = |base: i128, from_last: bool| {
            let way = Way::Difference { from_last, is_down: integer < base };
            (way, integer.abs_diff(base).wrapping_sub(1))
        };
        let like = self.row.like_integer(log).map(|like| from(like, false));
        let last = from(self.row.last_integer, true);
        // The like place is the steadier base, so the last integer must be much nearer.
        let (way, size) = like.filter(|like| like.1 / 4 <= last.1).unwrap_or(last);
        match size < DIFFERENCE.end.into() && size < integer.unsigned_abs() >> DIFFERENCE_SAVING {
            true => (way, size as u64),
            false => (Way::Digits { inner: false }, 0),
        }
    }

    /// Cuts the text of a new label into parts.
    fn plan(&mut self, model: &Model, log: &Log<'_>, label: u32, text: &[u8]) {
        let start = self.matches.add(label, text);
        let (first, mut digits) = (self.row.first_source(), DigitBuffer::default());
        let first_text = first.map_or(&[][..], |first| text_of(log.label(first), &mut digits));
        let (last_told, told) = (&self.last_told, self.row.recent.len() as u32);
        let distance = &|label| told - 1 - last_told[&label];
        let sources =
            Sources { first: (first, first_text), matches: &mut self.matches, start, distance };
        self.parser.parse(&model.pieces, text, Some(sources), u8::MAX);
    }
}
