//! §16, "A step".

use super::super::super::Refusal;
use super::super::super::notation::{NON_CANONICAL, require};
use super::super::super::range::RangeDecoder;
use super::super::room::Room;
use super::details::Details;
use super::dictionary::{FIRST_WORD, Version2};
use super::guesses::Item;
use super::labels::Labels;
use super::parts::Spelling;
use super::place::{Place, Role};
use super::tree::Trees;

/// The most bytes of an integer's digits, with the `-`.
const MOST_DIGITS: usize = 20;

/// The texts of `count` trees, with nothing between them.
pub fn trees(
    stream: &mut RangeDecoder,
    dictionary: &Version2,
    count: u64,
    room: Room,
) -> Result<String, Refusal> {
    let mut model = Phrases {
        dictionary,
        labels: Labels::new(&dictionary.words),
        place: Place::new(dictionary.listed),
        trees: Trees::new(room),
        recent: Vec::new(),
        last_integer: 0,
    };
    for _ in 0..count {
        model.step(stream)?;
        while model.place.depth() > 0 {
            model.step(stream)?;
        }
        model.place.restart();
    }
    Ok(model.trees.texts(&model.labels))
}

struct Phrases<'a> {
    dictionary: &'a Version2<'a>,
    labels: Labels<'a>,
    place: Place<'a>,
    trees: Trees,
    recent: Vec<usize>,
    last_integer: i128,
}

impl Phrases<'_> {
    fn step(&mut self, stream: &mut RangeDecoder) -> Result<(), Refusal> {
        let s = self.symbol(stream)?;
        self.act(
            s,
            &mut Details { stream, dictionary: self.dictionary, d: self.place.details(s) },
        )?;
        while let Role::Formed(keys) = self.place.open.role {
            if let [key, rest @ ..] = keys {
                self.place.open.role = Role::Formed(rest);
                self.place.set_key(*key);
                return self.trees.gain_child(&self.labels, *key, false);
            }
            self.end();
        }
        Ok(())
    }

    fn symbol(&mut self, stream: &mut RangeDecoder) -> Result<usize, Refusal> {
        self.place.guess();
        self.dictionary.steps.decide(stream, &self.place.facts()).ok_or(NON_CANONICAL)
    }

    /// Does what the table says for `s`.
    fn act(&mut self, s: usize, details: &mut Details) -> Result<(), Refusal> {
        let first_form = FIRST_WORD + 2 * self.dictionary.listed;
        match s {
            0 => {
                let is_formed = matches!(self.place.open.role, Role::Formed(_));
                require(self.place.depth() > 0 && !is_formed).ok_or(NON_CANONICAL)?;
                self.place.set_end();
                self.end();
                Ok(())
            }
            1 => {
                self.place.sorted = !self.place.sorted;
                let t = self.symbol(details.stream)?;
                self.form(t.checked_sub(first_form).ok_or(NON_CANONICAL)?)
            }
            2 | 3 => match self.place.item_of_guess(s - 2) {
                Some(Item::Leaf(label)) => self.child(label, false),
                Some(Item::Subtree(subtree)) => self.again(subtree),
                Some(Item::End) | None => Err(NON_CANONICAL),
            },
            4 => self.again(details.back(self.place.subtrees()).ok_or(NON_CANONICAL)?),
            5 | 6 => {
                // Digits are no label, so too many of them are a failure and not a limit.
                let digits = self.spell(details, MOST_DIGITS).map_err(|_| NON_CANONICAL)?;
                let label = value(&digits).and_then(|n| self.integer(n));
                self.told(label.ok_or(NON_CANONICAL)?, s == 6)
            }
            7..=10 => {
                let label = self.difference(s, details).and_then(|n| self.integer(n));
                self.told(label.ok_or(NON_CANONICAL)?, false)
            }
            11 | 12 => {
                let bytes = self.spell(details, self.trees.room.label_bytes)?;
                let label = self.labels.add(bytes);
                self.told(label, s == 12)
            }
            13 | 14 => self.told(details.rare_word().ok_or(NON_CANONICAL)?, s == 14),
            15 | 16 => {
                let place = details.back(self.recent.len()).ok_or(NON_CANONICAL)?;
                self.told(self.recent[place], s == 16)
            }
            _ if s < first_form => {
                let (w, inner) = ((s - FIRST_WORD) / 2, (s - FIRST_WORD) % 2 == 1);
                if w < self.dictionary.common { self.child(w, inner) } else { self.told(w, inner) }
            }
            _ => self.form(s - first_form),
        }
    }

    fn end(&mut self) {
        self.trees.gain_end();
        self.place.leave();
    }

    fn child(&mut self, label: usize, inner: bool) -> Result<(), Refusal> {
        self.trees.gain_child(&self.labels, label, inner)?;
        let sign = self.place.sign(label);
        match self.labels.bytes(label).first() {
            _ if !inner => self.place.leaf(label),
            Some(0xf6 | 0xf9) => self.place.enter(label, Role::Key, sign),
            _ => self.place.enter(label, Role::Plain, sign),
        }
        Ok(())
    }

    fn told(&mut self, label: usize, inner: bool) -> Result<(), Refusal> {
        self.recent.push(label);
        self.child(label, inner)
    }

    fn again(&mut self, subtree: usize) -> Result<(), Refusal> {
        self.trees.gain_subtree(subtree)?;
        self.place.again(subtree);
        Ok(())
    }

    fn form(&mut self, i: usize) -> Result<(), Refusal> {
        let form = &self.dictionary.forms[i];
        self.trees.gain_child(&self.labels, form.label, true)?;
        let keys = if self.place.sorted { &form.sorted_keys } else { &form.keys };
        self.place.enter(form.label, Role::Formed(keys), (3 + self.dictionary.listed + i) as u64);
        Ok(())
    }

    fn integer(&mut self, n: i128) -> Option<usize> {
        self.last_integer = n;
        self.labels.add_integer(n)
    }

    /// The value that the symbols from 7 to 10 give.
    fn difference(&self, s: usize, details: &mut Details) -> Option<i128> {
        let b = match s {
            7 | 8 => self.labels.integer(self.place.label_of_guess(1)?)?,
            _ => self.last_integer,
        };
        let n = details.difference()?;
        Some(if s == 7 || s == 9 { b + n } else { b - n })
    }

    fn spell(&self, details: &mut Details, max_bytes: usize) -> Result<Vec<u8>, Refusal> {
        let source = self.place.label_of_guess(0).or(self.place.label_of_guess(1));
        Spelling::new(&self.labels, &self.recent, source, max_bytes).spell(details)
    }
}

/// The value of an integer's digits.
fn value(text: &[u8]) -> Option<i128> {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    require(digits.iter().all(u8::is_ascii_digit))?;
    std::str::from_utf8(text).ok()?.parse().ok()
}
