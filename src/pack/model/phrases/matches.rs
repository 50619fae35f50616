//! An encoder's search for earlier text to copy.

use alloc::vec::Vec;

/// A match is found by this many bytes.
pub(super) const KEY_LEN: usize = 4;
const HEAD_BITS: u32 = 13;

/// The text of one label.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub label: u32,
    pub start: u32,
    pub end: u32,
}

/// The texts of a row's labels, with a chain through the places that begin alike.
pub(super) struct Matches {
    pub text: Vec<u8>,
    pub sources: Vec<Source>,
    /// The last place of each hash, plus `base`. Those below `base` are of earlier rows, so the table
    /// is rarely emptied.
    heads: Vec<u32>,
    base: u32,
    /// For each place, what the head was before it, and its source's number.
    links: Vec<(u32, u32)>,
}

impl Default for Matches {
    fn default() -> Self {
        let (text, sources, links) = Default::default();
        Self { text, sources, heads: alloc::vec![0; 1 << HEAD_BITS], base: 1, links }
    }
}

/// The number of bytes that two strings begin with alike.
#[inline]
pub(super) fn common_len(a: &[u8], b: &[u8]) -> usize {
    let mut len = 0;
    for (a, b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        match u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b) {
            0 => len += size_of::<u64>(),
            unlike => return len + (unlike.trailing_zeros() / u8::BITS) as usize,
        }
    }
    len + a[len..].iter().zip(&b[len..]).take_while(|(a, b)| a == b).count()
}

impl Matches {
    pub fn clear(&mut self) {
        // A row's text stays below 2³¹ bytes, so with a base below that no place overflows.
        self.base += self.text.len() as u32;
        if self.base > i32::MAX as u32 / 2 {
            self.heads.fill(0);
            self.base = 1;
        }
        self.text.clear();
        self.sources.clear();
        self.links.clear();
    }

    /// About the bytes of memory that it holds beside its table.
    pub fn capacity(&self) -> usize {
        self.text.capacity() + size_of::<(u32, u32)>() * self.links.capacity()
    }

    /// Adds a label's text, and returns where it begins.
    pub fn add(&mut self, label: u32, text: &[u8]) -> usize {
        let (start, source) = (self.text.len(), self.sources.len() as u32);
        self.text.extend_from_slice(text);
        self.sources.push(Source { label, start: start as u32, end: self.text.len() as u32 });
        let places = (self.base + start as u32..).zip(text.windows(KEY_LEN));
        self.links.extend(places.map(|(place, key)| {
            let key = u32::from_le_bytes(key.try_into().expect("a window has four bytes"));
            let head = key.wrapping_mul(0x9e37_79b1) >> (u32::BITS - HEAD_BITS);
            (core::mem::replace(&mut self.heads[head as usize], place), source)
        }));
        self.links.resize(self.text.len(), (0, source));
        start
    }

    /// Whether the `len` bytes from this place on are those at the last place that may begin alike.
    #[inline]
    pub fn repeats(&self, place: usize, len: usize) -> bool {
        let Some(earlier) = self.links[place].0.checked_sub(self.base) else { return false };
        self.text
            .get(place..place + len)
            .is_some_and(|own| self.text[earlier as usize..].starts_with(own))
    }

    /// The last place before this one that may begin alike, and its source's number.
    #[inline]
    pub fn before(&self, place: usize) -> Option<(usize, u32)> {
        let earlier = self.links[place].0.checked_sub(self.base)? as usize;
        Some((earlier, self.links[earlier].1))
    }
}
