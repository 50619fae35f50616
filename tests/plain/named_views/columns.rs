//! §15, "A column".

use super::super::Refusal;
use super::super::notation::{DAMAGED, LIMIT, bits, require, take};
use super::lists::List;

#[derive(Clone, Copy)]
pub struct Fields {
    pub count: u64,
    pub span: u64,
    heads: u64,
    pieces: u64,
    text_len: u64,
    codes: u64,
}

impl Fields {
    pub fn new([count, span, heads, pieces, text_len, codes]: [u64; 6]) -> Self {
        Fields { count, span, heads, pieces, text_len, codes }
    }

    pub fn are_in_bounds(self, n: u64) -> bool {
        let Fields { count, span, heads, pieces, text_len, codes } = self;
        if count == 0 {
            return [span, heads, pieces, text_len, codes] == [0; 5];
        }
        count <= n.min(codes)
            && (1..=32).contains(&span)
            && (1..=pieces).contains(&heads)
            && pieces <= 1 << 16
            && text_len <= 16 * pieces
    }

    pub fn buckets(self, n: u64) -> u64 {
        if self.count == 0 { 0 } else { n.div_ceil(self.span) }
    }
}

pub struct Column<'a> {
    n: u64,
    pub fields: Fields,
    present: List<'a>,
    starts: List<'a>,
    code: List<'a>,
    bound: List<'a>,
    text: &'a [u8],
}

impl<'a> Column<'a> {
    pub fn take(input: &mut &'a [u8], n: u64, fields: Fields) -> Result<Self, Refusal> {
        let Fields { count, pieces, text_len, codes, .. } = fields;
        Ok(Column {
            n,
            fields,
            present: List::take(input, if count == 0 { 0 } else { n }, 1)?,
            starts: List::take(input, fields.buckets(n), bits(codes + 1))?,
            code: List::take(input, codes, bits(pieces).max(1))?,
            bound: List::take(input, pieces + 1, bits(text_len + 1))?,
            text: take(input, text_len)?,
        })
    }

    /// Each node's text, which is empty if it has none. Their bytes are taken from `room`.
    pub fn texts(&self, room: &mut usize) -> Result<Vec<Vec<u8>>, Refusal> {
        let Fields { count, span, heads, codes, .. } = self.fields;
        let mut texts = vec![Vec::new(); self.n as usize];
        if count == 0 {
            return Ok(texts);
        }
        let pieces = self.pieces().ok_or(DAMAGED)?;
        let piece = |p: u64| pieces.get(p as usize).copied().ok_or(DAMAGED);
        let mut starts = self.starts.items().ok_or(DAMAGED)?;
        let mut code = self.code.items().ok_or(DAMAGED)?.peekable();
        let (mut at, mut found, mut last) = (0, 0, Vec::new());
        for (v, present) in (0..).zip(self.present.items().ok_or(DAMAGED)?) {
            if v % span == 0 {
                require(starts.next() == Some(at)).ok_or(DAMAGED)?;
                last.clear();
            }
            if present == 0 {
                continue;
            }
            let head = piece(code.next_if(|&p| p < heads).ok_or(DAMAGED)?)?;
            at += 1;
            require(usize::from(head[0]) <= last.len()).ok_or(DAMAGED)?;
            last.truncate(head[0].into());
            last.extend(&head[1..]);
            while let Some(tail) = code.next_if(|&p| p >= heads) {
                require(last.len() <= *room).ok_or(LIMIT)?;
                last.extend(piece(tail)?);
                at += 1;
            }
            require(!last.is_empty()).ok_or(DAMAGED)?;
            *room = room.checked_sub(last.len()).ok_or(LIMIT)?;
            texts[v as usize].clone_from(&last);
            found += 1;
        }
        require(at == codes && found == count).ok_or(DAMAGED)?;
        Ok(texts)
    }

    fn pieces(&self) -> Option<Vec<&'a [u8]>> {
        let bound: Vec<usize> = self.bound.items()?.map(|bound| bound as usize).collect();
        require(bound.first() == Some(&0) && bound.last() == Some(&self.text.len()))?;
        let piece = |ends: &[usize]| {
            self.text.get(ends[0]..ends[1]).filter(|piece| (1..=16).contains(&piece.len()))
        };
        bound.windows(2).map(piece).collect()
    }
}
