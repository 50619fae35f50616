//! An encoder's search for earlier text to copy.

use alloc::vec::Vec;

/// A match is found by this many bytes.
pub(super) const KEY_LEN: usize = 4;
const HEAD_BITS: u32 = 13;
/// A match is at most this many bytes of text back, which bounds the memory of the search.
const REACH: usize = 1 << 20;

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
    /// For each of the last places below `linked`, modulo [`REACH`]: what the head was before it, and its
    /// source's number.
    links: Vec<(u32, u32)>,
    linked: usize,
}

impl Default for Matches {
    fn default() -> Self {
        let (text, sources, links) = Default::default();
        Self { text, sources, heads: alloc::vec![0; 1 << HEAD_BITS], base: 1, links, linked: 0 }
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
        self.linked = 0;
    }

    /// About the bytes of memory that it holds beside its table.
    pub fn capacity(&self) -> usize {
        self.text.capacity() + size_of::<(u32, u32)>() * self.links.capacity()
    }

    /// Adds a label's text, and returns where it begins. It must be linked to its end before the next.
    pub fn add(&mut self, label: u32, text: &[u8]) -> usize {
        let start = self.text.len();
        self.text.extend_from_slice(text);
        self.sources.push(Source { label, start: start as u32, end: self.text.len() as u32 });
        start
    }

    /// Takes the last label's places below `end` into the chains.
    #[inline]
    pub fn link_to(&mut self, end: usize) {
        let source = self.sources.len() as u32 - 1;
        self.links.resize(end.min(REACH), (0, 0));
        for place in core::mem::replace(&mut self.linked, end)..end {
            let earlier = self.text[place..].first_chunk::<KEY_LEN>().map_or(0, |&key| {
                let head =
                    u32::from_le_bytes(key).wrapping_mul(0x9e37_79b1) >> (u32::BITS - HEAD_BITS);
                core::mem::replace(&mut self.heads[head as usize], self.base + place as u32)
            });
            self.links[place % REACH] = (earlier, source);
        }
    }

    #[inline]
    fn earlier(&self, place: usize) -> Option<usize> {
        let earlier = self.links[place % REACH].0.checked_sub(self.base)? as usize;
        (self.linked - earlier <= REACH).then_some(earlier)
    }

    /// Whether the `len` bytes from this place on are those at the last place that may begin alike.
    #[inline]
    pub fn repeats(&self, place: usize, len: usize) -> bool {
        let Some(earlier) = self.earlier(place) else { return false };
        self.text.get(place..place + len).is_some_and(|own| self.text[earlier..].starts_with(own))
    }

    /// The last place before this one that may begin alike, and its source's number.
    #[inline]
    pub fn before(&self, place: usize) -> Option<(usize, u32)> {
        self.earlier(place).map(|earlier| (earlier, self.links[earlier % REACH].1))
    }
}
