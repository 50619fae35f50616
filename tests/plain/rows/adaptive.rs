//! §12, "The adaptive model".

use super::super::Refusal;
use super::super::hashing::mix;
use super::super::mixer::Mixer;
use super::super::notation::{NON_CANONICAL, require};
use super::super::range::RangeDecoder;
use super::speller::{LAST_HEAD, STOP, Speller};
use super::walk::{Model, Step, Walk, pair};

pub struct Adaptive {
    step_mixer: Mixer,
    unit_mixer: Mixer,
    speller: Speller,
    /// The sign of each label.
    signs: Vec<u64>,
}

impl Adaptive {
    pub fn new() -> Self {
        Adaptive {
            step_mixer: Mixer::new(),
            unit_mixer: Mixer::new(),
            speller: Speller::new(),
            signs: Vec::new(),
        }
    }

    fn ask(
        &mut self,
        stream: &mut RangeDecoder,
        walk: &Walk,
        set: usize,
        about: u64,
        hint: bool,
    ) -> Result<bool, Refusal> {
        let hits = u64::from(walk.hits % 16);
        let guesses = ((hits * 4 + kind(walk.close)) * 4 + kind(walk.loose)) * 2 + u64::from(hint);
        let mut contexts = places(walk).map(|x| mix(x, about)).to_vec();
        contexts.push(guesses);
        self.step_mixer.mixed(stream, set, &contexts, 0).ok_or(NON_CANONICAL)
    }

    /// The label of a guess, if the row takes one.
    fn guessed_label(
        &mut self,
        stream: &mut RangeDecoder,
        walk: &Walk,
        c: Option<usize>,
        l: Option<usize>,
    ) -> Result<Option<usize>, Refusal> {
        let agree = c.map(|c| self.sign(c)) == l.map(|l| self.sign(l));
        for (set, offer) in [(1, c), (2, if agree { None } else { l })] {
            let Some(label) = offer else { continue };
            let is_long = self.bytes(label).len() >= 2;
            if is_long && self.ask(stream, walk, set, self.sign(label), agree)? {
                return Ok(Some(label));
            }
        }
        Ok(None)
    }

    fn new_label(
        &mut self,
        stream: &mut RangeDecoder,
        walk: &Walk,
        like: Option<usize>,
        max_bytes: usize,
    ) -> Result<usize, Refusal> {
        let places = places(walk);
        let label = self.speller.spell(stream, like, max_bytes, |stream, speller| {
            unit(stream, &mut self.unit_mixer, &places, speller)
        })?;
        self.signs.push((self.speller.word % (1 << 32)) | 1);
        Ok(label)
    }
}

impl Model for Adaptive {
    fn step(
        &mut self,
        stream: &mut RangeDecoder,
        walk: &Walk,
        max_bytes: usize,
    ) -> Result<Step, Refusal> {
        if walk.depth() > 0 && !self.ask(stream, walk, 0, 0, false)? {
            return Ok(Step::End);
        }
        let (c, l) = (walk.close.and_then(Step::label), walk.loose.and_then(Step::label));
        let (guessed, label) = match self.guessed_label(stream, walk, c, l)? {
            Some(label) => (true, label),
            None => (false, self.new_label(stream, walk, c.or(l), max_bytes)?),
        };
        let inner = self.ask(stream, walk, 3, self.sign(label), guessed)?;
        Ok(Step::Child { label, inner })
    }

    fn bytes(&self, label: usize) -> &[u8] {
        &self.speller.labels[label]
    }

    fn sign(&self, label: usize) -> u64 {
        self.signs[label]
    }
}

fn places(walk: &Walk) -> [u64; 9] {
    let (open, parent, last) = (walk.open(), walk.parent(), walk.last);
    let family = pair(open.sign, open.elder);
    let with_parent = mix(family, parent.sign);
    [
        pair(open.children.min(15), open.elder),
        family,
        with_parent,
        mix(with_parent, walk.grandparent().sign),
        mix(pair(open.elder, open.second_elder), open.second_child),
        open.subtree,
        mix(parent.subtree, open.subtree),
        mix(pair(last[0], last[1]), pair(last[2], open.sign)),
        mix(family, pair(parent.elder, walk.depth().min(31))),
    ]
}

fn kind(guess: Option<Step>) -> u64 {
    match guess {
        None => 0,
        Some(Step::End) => 1,
        Some(Step::Child { inner: false, .. }) => 2,
        Some(Step::Child { inner: true, .. }) => 3,
    }
}

/// The contexts of `ask_unit`, which are the same for all questions about one unit.
fn unit_contexts(places: &[u64; 9], speller: &Speller) -> Vec<u64> {
    let Speller { recent, word, position, .. } = *speller;
    let mut contexts = vec![recent % (1 << 16), recent % (1 << 32), recent % (1 << 48), recent];
    contexts.push(pair(position.min(31), speller.aligned().into()));
    contexts.extend([0, 1, 2, 3, 6].map(|i| mix(places[i], word)));
    contexts.push(mix(0, word));
    contexts
}

fn unit(
    stream: &mut RangeDecoder,
    mixer: &mut Mixer,
    places: &[u64; 9],
    speller: &Speller,
) -> Option<u16> {
    let contexts = unit_contexts(places, speller);
    let mut ask_unit = |set: usize, about: u16, hint: u64| {
        let mut all = vec![hint];
        all.extend(contexts.iter().map(|&x| mix(x, about.into())));
        mixer.mixed(stream, set, &all, 0)
    };
    let (predicted, matched) = (speller.predicted(), speller.matched);
    if matched >= 4 && ask_unit(0, predicted, matched)? {
        return Some(predicted);
    }
    let class = u64::from((matched + 1).ilog2());
    let is_byte = ask_unit(1, 0, pair(class, u64::from(predicted < STOP)))?;
    let (base, width, set) = match (is_byte, speller.position) {
        (true, 0) => (0, 8, 3),
        (true, _) => (0, 8, 4),
        (false, 0) => (STOP, 6, 2),
        (false, _) => (STOP, 0, 2),
    };
    let expected = ((predicted < STOP) == is_byte).then(|| predicted - base + (1 << width));
    let mut so_far: u16 = 1;
    for level in (0..width).rev() {
        let hint = match expected {
            Some(expected) if expected >> (level + 1) == so_far => {
                pair(class, 2 * level + u64::from((expected >> level) % 2))
            }
            _ => pair(256 + u64::from(so_far), 0),
        };
        so_far = 2 * so_far + u16::from(ask_unit(set, so_far, hint)?);
    }
    let u = base + so_far - (1 << width);
    require(u <= LAST_HEAD)?;
    Some(u)
}
