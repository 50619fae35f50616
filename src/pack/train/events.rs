//! Codes the samples as an encoder would, and notes each symbol with the facts known before it.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::disturb::{Change, Writer};
use super::pieces::{Texts, Use};
use super::samples::{Grouped, Sample, weight};
use super::words::Picked;
use crate::pack::budget::Budget;
use crate::pack::flat::Steps;
use crate::pack::model::context_tree::{Channel, ContextTree};
use crate::pack::model::log::Logbook;
use crate::pack::model::phrases::facts::{KEY_NEXT, step};
use crate::pack::model::phrases::numbers::{PART_TREE, STEP_TREE, TREES};
use crate::pack::model::phrases::stored::TREE_KINDS;
use crate::pack::model::phrases::{Chooser, Model, Pupil};
use crate::pack::spare::Workspace;

/// The most events of each tree. The runs are shuffled, so those left out are no special ones.
const MOST_EVENTS: usize = 1 << 20;
/// The weight of the pages that are trained on: about 16 KiB of JSON.
const PAGE_WEIGHT: usize = 1 << 12;
/// Of this many samples, so many are also coded after each change. More would make each row pay
/// for the chance of a change.
const CHANGES: [Change; 6] =
    [Change::Sort, Change::Add, Change::Shuffle, Change::Sort, Change::Drop, Change::Retype];
const CHANGED_OF: usize = 32;
/// The start of each page is also coded after one of these changes, so that a page learns a new key.
const PAGE_CHANGES: [Change; 4] = [Change::Add, Change::Shuffle, Change::Add, Change::Drop];
const CHANGED_IN_A_PAGE: usize = 6;
/// One sample in so many is also coded key by key, to learn the order of keys.
const KEY_BY_KEY_OF: usize = 4;

/// Symbols, in columns.
pub(super) struct Events {
    pub facts: Vec<Vec<u32>>,
    pub symbols: Vec<u32>,
    pub groups: Vec<u32>,
}

/// What a pass over the samples is for.
trait Notes {
    fn symbol(&mut self, _tree: usize, _facts: &[u32], _symbol: u32, _group: u32) {}
    fn text(&mut self, _text: &[u8], _group: u32) {}
}

impl Notes for Texts {
    fn text(&mut self, text: &[u8], group: u32) {
        self.add(text, group);
    }
}

impl Notes for Vec<Use> {
    fn symbol(&mut self, tree: usize, _: &[u32], symbol: u32, group: u32) {
        if tree == PART_TREE {
            self[symbol as usize].note(group);
        }
    }
}

impl Notes for [Events; TREES] {
    fn symbol(&mut self, tree: usize, facts: &[u32], symbol: u32, group: u32) {
        let events = &mut self[tree];
        if events.symbols.len() < MOST_EVENTS {
            events.facts.iter_mut().zip(facts).for_each(|(column, &fact)| column.push(fact));
            events.symbols.push(symbol);
            events.groups.push(group);
        }
    }
}

/// The samples, and what a model's words and forms were picked by.
pub(super) struct Basis<'a> {
    pub grouped: &'a Grouped<'a>,
    pub words: Picked,
    pub forms: Picked,
}

/// A model that is being trained.
#[derive(Clone, Copy)]
pub(super) struct Lesson<'a> {
    basis: &'a Basis<'a>,
    model: &'a Model,
}

impl Basis<'_> {
    pub fn lesson<'a>(&'a self, model: &'a Model) -> Lesson<'a> {
        Lesson { basis: self, model }
    }
}

struct Recorder<'a, N> {
    lesson: Lesson<'a>,
    notes: &'a mut N,
    sample: Sample<'a>,
    group: u32,
    /// Whether maps go key by key, and only the keys are noted.
    is_keys_only: bool,
}

impl<N: Notes> Channel for Recorder<'_, N> {
    const ENCODES: bool = true;

    fn decide(&mut self, _: &[ContextTree], tree: usize, facts: &[u32], given: u32) -> Option<u32> {
        if !self.is_keys_only || tree == STEP_TREE && facts[step::KEY] == KEY_NEXT {
            self.notes.symbol(tree, facts, given, self.group);
        }
        Some(given)
    }

    fn pick(&mut self, _: u64, given: u64) -> u64 {
        given
    }
}

impl<N: Notes> Pupil for Recorder<'_, N> {
    fn reach(&mut self, step: usize) {
        self.group = self.sample.group_at(step);
    }

    fn knows_word(&self, word: u32) -> bool {
        self.lesson.basis.words.is_sure(word, self.group)
    }

    fn knows_form(&self, form: u32) -> bool {
        !self.is_keys_only && self.lesson.basis.forms.is_sure(form, self.group)
    }

    fn will_spell(&mut self, text: &[u8]) {
        self.notes.text(text, self.group);
    }
}

impl<'a> Lesson<'a> {
    /// Codes some trees as one page. Each stands for a sample, whose groups it takes.
    fn code<'t>(
        self,
        chooser: &mut Chooser,
        notes: &mut impl Notes,
        trees: impl IntoIterator<Item = (Sample<'a>, &'t Steps)>,
        is_keys_only: bool,
    ) {
        let mut log = Logbook::new(&self.model.vocabulary.words, Budget::unlimited());
        chooser.clear();
        for (sample, tree) in trees {
            let mut recorder = Recorder { lesson: self, notes, sample, group: 0, is_keys_only };
            let coded = chooser.code(&mut recorder, self.model, &mut log.open(), tree);
            debug_assert!(coded.is_ok(), "a sample is far below the limits");
        }
    }

    /// The labels that the samples spell as rows.
    pub fn texts(self) -> Texts {
        let (mut texts, mut chooser) = (Texts::default(), Chooser::default());
        for &sample in self.basis.grouped.samples() {
            if !texts.is_full() {
                self.code(&mut chooser, &mut texts, [(sample, sample.steps)], false);
            }
        }
        texts
    }

    /// The use that the samples make of each part, as rows.
    pub fn uses(self) -> Vec<Use> {
        let mut uses = vec![Use::default(); self.model.pieces.symbols() as usize];
        let mut chooser = Chooser::default();
        for &sample in self.basis.grouped.samples() {
            self.code(&mut chooser, &mut uses, [(sample, sample.steps)], false);
        }
        uses
    }

    /// Codes the sample of this number as a row, and now and then with other keys or key by key.
    fn code_row(
        self,
        chooser: &mut Chooser,
        events: &mut [Events; TREES],
        sample: Sample<'a>,
        number: usize,
    ) {
        self.code(chooser, events, [(sample, sample.steps)], false);
        let change = CHANGES.get(number % CHANGED_OF);
        let writer = change.map(|&change| Writer::new(change, number as u64));
        if let Some(changed) = writer.and_then(|mut writer| writer.write(sample.steps)) {
            self.code(chooser, events, [(sample, &changed)], false);
        }
        if number.is_multiple_of(KEY_BY_KEY_OF) && self.model.forms.len() > 0 {
            self.code(chooser, events, [(sample, sample.steps)], true);
        }
    }

    /// Codes the page of this number, and its start with other keys.
    fn code_page(
        self,
        chooser: &mut Chooser,
        events: &mut [Events; TREES],
        page: &[Sample<'a>],
        number: usize,
    ) {
        self.code(chooser, events, page.iter().map(|&own| (own, own.steps)), false);
        let change = PAGE_CHANGES[number % PAGE_CHANGES.len()];
        let mut writer = Writer::new(change, !(number as u64));
        let start = page.iter().take(CHANGED_IN_A_PAGE.min(page.len() / 4));
        let changed: Vec<_> =
            start.filter_map(|&own| Some((own, writer.write(own.steps)?))).collect();
        self.code(chooser, events, changed.iter().map(|(own, steps)| (*own, steps)), false);
    }

    /// The events of each tree. `progress` hears the share that is done.
    pub fn events(
        self,
        progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> ControlFlow<(), [Events; TREES]> {
        let mut events = TREE_KINDS.map(|(facts, _)| Events {
            facts: vec![Vec::new(); facts],
            symbols: Vec::new(),
            groups: Vec::new(),
        });
        let (mut chooser, mut rows, mut pages) = (Chooser::default(), 0.., 0..);
        for (done, run) in self.basis.grouped.runs.iter().enumerate() {
            progress(done as f64 / self.basis.grouped.runs.len() as f64)?;
            for (&sample, number) in run.iter().zip(&mut rows) {
                self.code_row(&mut chooser, &mut events, sample, number);
            }
            let mut filled = 0;
            let is_same_page = |last: &Sample<'_>, _: &Sample<'_>| {
                filled = if filled < PAGE_WEIGHT { filled } else { 0 } + weight(last.steps);
                filled < PAGE_WEIGHT
            };
            for (page, number) in
                run.chunk_by(is_same_page).filter(|page| page.len() > 1).zip(&mut pages)
            {
                self.code_page(&mut chooser, &mut events, page, number);
            }
        }
        ControlFlow::Continue(events)
    }
}
