//! §9, "Numbers": how a number is decoded.

use super::decimal::{Number, decimal_digits, rough, size, ten_to};
use super::hashing::mix;
use super::memo::Memo;
use super::mixer::Mixer;
use super::notation::require;
use super::range::RangeDecoder;
use super::softmax::Softmax;

/// Where in a tree a number stands.
#[derive(Clone, Copy)]
pub struct Site {
    pub field: u8,
    pub leaf: bool,
    pub clade: u64,
    pub height: u128,
    pub sibling: Option<Number>,
    pub top: u128,
}

/// The state that lasts from number to number.
pub struct Numbers {
    mixer: Mixer,
    softmax: Softmax,
    memo: Memo<Number>,
    previous: Number,
    ways: [u64; 256],
    forms: [[u64; 64]; 4],
}

impl Numbers {
    pub fn new(text_len: usize) -> Self {
        Numbers {
            mixer: Mixer::new(),
            softmax: Softmax::new(),
            memo: Memo::new(text_len, 15),
            previous: Number::default(),
            ways: [0; 256],
            forms: [[0; 64]; 4],
        }
    }

    pub fn number(&mut self, stream: &mut RangeDecoder, site: Site) -> Option<Number> {
        let field = usize::from(site.field);
        let kind = (u64::from(site.field) << 1) | u64::from(site.leaf);
        let keys = [mix(site.clade, kind), mix(self.previous.hash(), kind + 512)];
        let mut call = Call {
            stream,
            site,
            kind,
            class: if field == 1 { usize::from(site.leaf) } else { field.min(3) },
            ways: self.ways[field],
            expected: site.top.saturating_sub(site.height),
            offers: [self.memo.get(keys[0]), site.sibling, self.memo.get(keys[1])],
            offered: Vec::new(),
            model: self,
        };
        let (x, how) = call.offered_or_spelled()?;
        require(x.is_valid())?;
        self.memo.set(keys[0], x);
        self.memo.set(keys[1], x);
        self.ways[field] = ((self.ways[field] << 3) | how) % 512;
        self.previous = x;
        Some(x)
    }
}

/// The variables of one call of `number`, which its functions share.
struct Call<'a, 'bytes> {
    model: &'a mut Numbers,
    stream: &'a mut RangeDecoder<'bytes>,
    site: Site,
    kind: u64,
    class: usize,
    /// `ways[field]`.
    ways: u64,
    expected: u128,
    offers: [Option<Number>; 3],
    offered: Vec<Number>,
}

impl Call<'_, '_> {
    /// `flag(base + set, contexts, prior)`.
    fn flag(&mut self, set: usize, contexts: &[u64], prior: i64) -> Option<bool> {
        self.model.mixer.flag(self.stream, 9 * self.class + set, contexts, prior)
    }

    fn symbol(&mut self, set: usize, contexts: &[u64], size: usize) -> Option<u64> {
        self.model.softmax.symbol(self.stream, set, contexts, size)
    }

    fn uniform(&mut self, total: u128) -> Option<u128> {
        self.stream.uniform(total as u64).map(u128::from)
    }

    fn halves(&mut self, set: usize, contexts: &[u64], size: usize) -> Option<u64> {
        let high = self.symbol(set, contexts, size)?;
        let contexts: Vec<u64> = contexts.iter().map(|c| (c << 4) | high).collect();
        Some((high << 4) | self.symbol(set + 1, &contexts, 16)?)
    }

    /// Adds `o` to `offered`, and says whether it is new there.
    fn offer(&mut self, o: Number) -> bool {
        let is_new = !self.offered.contains(&o);
        self.offered.push(o);
        is_new
    }

    /// The number, and `how` it came.
    fn offered_or_spelled(&mut self) -> Option<(Number, u64)> {
        for (way, o) in self.offers.into_iter().enumerate() {
            let Some(o) = o.filter(|&o| self.offer(o)) else { continue };
            let is_close = o.fixed().abs_diff(self.expected) <= o.fixed() >> 12;
            let fits = if self.expected == 0 { 0 } else { 1 + u64::from(is_close) };
            let [v0, v1, v2] = self.offers.map(|other| u64::from(other == Some(o)));
            let own = (self.kind << 5) | (fits << 3) | (4 * v0 + 2 * v1 + v2);
            let contexts = [
                (own << 9) | self.ways,
                mix(own, o.hash()),
                mix(own, self.site.clade),
                mix(own, self.model.previous.hash()),
            ];
            if self.flag(way, &contexts, 0)? {
                return Some((o, way as u64));
            }
        }
        self.spelled()
    }

    fn spelled(&mut self) -> Option<(Number, u64)> {
        let (kind, previous) = (self.kind, self.model.previous);
        let guess = (kind << 8) | if self.expected > 0 { size(self.expected) as u64 } else { 0 };
        let [r0, r1, r2] = [self.offers[0], self.site.sibling, Some(previous)].map(rough);
        let cues = [r0, r1, r2, self.site.clade].map(|c| (c << 9) | kind);
        let magnitude = match self.symbol(0, &[guess, cues[0], cues[1], cues[2], cues[3]], 16)? {
            0 => 0,
            15 => self.halves(1, &[kind, guess], 4)?,
            s => 22 + s,
        };
        let sized = (kind << 8) | magnitude;
        let mut form = self.model.forms[self.class][magnitude as usize];
        let contexts = [sized, (sized << 8) | form, (sized << 8) | previous.form, kind];
        if !self.flag(6, &contexts, 0)? {
            form = self.halves(3, &contexts, 14)?;
            self.model.forms[self.class][magnitude as usize] = form;
        }
        // The number, but for its digits.
        let x = Number { digits: 0, magnitude, form };
        require(x.has_valid_form())?;
        if magnitude == 0 {
            return Some((x, 3));
        }

        if self.expected > 0
            && let Some(u) = x.fixed_unit()
        {
            let mut near = self.expected.saturating_add(u / 2) / u;
            let deep = (size(self.site.top) - x.unit()) as u64;
            if decimal_digits(near) == x.count()
                && self.flag(7, &[(kind << 9) | self.ways, deep], 0)?
            {
                let len = self.symbol(5, &[0, deep, (deep << 8) | form], 16)?;
                if len > 0 {
                    let r = self.uniform(1 << len)?;
                    let gap = (1 << (len - 1)) + r / 2;
                    near = if r % 2 == 1 { near.saturating_sub(gap) } else { near + gap };
                }
                return Some((x.with_digits(near), 4));
            }
        }

        let mut marks = Vec::new();
        let result = self.digit_by_digit(x, cues, &mut marks)?;
        for key in marks {
            self.model.memo.set(key, result.0);
        }
        Some(result)
    }

    /// The last loop of `spelled`, for the magnitude and form of `x`.
    fn digit_by_digit(
        &mut self,
        x: Number,
        cues: [u64; 4],
        marks: &mut Vec<u64>,
    ) -> Option<(Number, u64)> {
        let (kind, count) = (self.kind, x.count());
        let mut prefix = 0u64;
        for at in 0..count.min(6) {
            let so_far = (prefix << 6) | x.magnitude;
            let own = (so_far << 17) | (kind << 8) | x.form;
            let q = cues.map(|c| (c << 16) | so_far);
            let digit = match at {
                0 => 1 + self.symbol(6, &[own, q[0], q[1], q[2], q[3]], 9)?,
                1 => self.symbol(7, &[own, q[0], q[3]], 10)?,
                2 if count <= 5 => self.symbol(8, &[own, count as u64], 10)?,
                _ => self.stream.uniform(10)?,
            };
            prefix = 10 * prefix + digit;
            let left = count - at - 1;
            if at % 2 == 1 && left >= 2 {
                let prefix = u128::from(prefix);
                let key = mix(x.with_digits(prefix).hash(), u64::from(self.site.field) + 1024);
                marks.push(key);
                let o = self.model.memo.get(key);
                let own = (((kind << 5) | left as u64) << 1) | u64::from(o.is_some());
                let o = o.unwrap_or(x.with_digits(prefix * ten_to(left)));
                let contexts =
                    [(own << 6) | x.magnitude, (own << 9) | self.ways, mix(own, o.hash())];
                if self.offer(o) && self.flag(3 + at as usize / 2, &contexts, -256)? {
                    return Some((o, 5));
                }
            }
        }
        Some((x.with_digits(self.tail(x, u128::from(prefix))?), 6))
    }

    /// All the digits, given up to six first ones.
    fn tail(&mut self, x: Number, mut prefix: u128) -> Option<u128> {
        let (count, unit) = (x.count(), x.unit());
        if count >= 17 && (-30..=0).contains(&unit) {
            // `low << shift` is below 10³¹ or 5³⁰ · 2⁵³, so all of this fits, and `steps` < 2³⁷.
            let (fives, span) = (5u128.pow(-unit as u32), ten_to(count - 6));
            let low = prefix * span;
            let e = if fives <= low {
                i64::from((low / fives).ilog2())
            } else {
                -(1..).find(|&up| fives <= low << up)?
            };
            let (spacing, shift) = (fives << (e - 52).max(0), (52 - e).max(0));
            let steps = (span << shift) / spacing + 2;
            if steps < span && self.flag(8, &[(self.kind << 8) | x.form], 0)? {
                let step = (low << shift) / spacing + self.uniform(steps)?;
                return Some((step * spacing + (1 << shift) / 2) >> shift);
            }
        }
        let mut left = (count - 6).max(0);
        while left > 0 {
            let len = left.min(12);
            left -= len;
            prefix = prefix * ten_to(len) + self.uniform(ten_to(len))?;
        }
        Some(prefix)
    }
}
