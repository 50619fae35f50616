//! §16, "The dictionary".

use super::super::super::notation::{require, take};
use super::super::context_trees::{Node, varint_below};

pub const STEP_FACTS: usize = 21;
pub const DETAILS: usize = 9;
pub const FIRST_WORD: usize = 17;
pub const FIRST_PIECE: usize = 299;

pub struct Form {
    pub label: usize,
    pub keys: Vec<usize>,
    pub sorted_keys: Vec<usize>,
}

pub struct Piece<'a> {
    pub bytes: &'a [u8],
    pub ends: bool,
}

pub struct Version2<'a> {
    pub words: Vec<&'a [u8]>,
    pub listed: usize,
    pub common: usize,
    pub forms: Vec<Form>,
    pub pieces: Vec<Piece<'a>>,
    pub steps: Node,
    pub parts: Node,
    pub rare: Node,
    pub lengths: Node,
    pub distances: Node,
    pub differences: Node,
}

impl<'a> Version2<'a> {
    /// Reads the bytes between the extensions and the checksum.
    pub fn read(mut body: &'a [u8]) -> Option<Self> {
        let input = &mut body;
        let count = at_most(input, 1 << 18)?;
        let listed = at_most(input, count)?;
        let common = at_most(input, listed)?;
        let words: Vec<_> = (0..count).map(|_| string(input)).collect::<Option<_>>()?;
        let ranks = ranks(&words);
        let forms = (0..at_most(input, 1 << 16)?).map(|_| form(input, &ranks));
        let forms: Vec<_> = forms.collect::<Option<_>>()?;
        let pieces = (0..at_most(input, 7893)?).map(|_| piece(input));
        let pieces: Vec<_> = pieces.collect::<Option<_>>()?;
        let _hints = string(input)?;
        let dictionary = Version2 {
            steps: Node::read(input, FIRST_WORD + 2 * listed + forms.len(), STEP_FACTS)?,
            parts: Node::read(input, FIRST_PIECE + pieces.len(), DETAILS)?,
            rare: Node::read(input, (count - listed).div_ceil(32).max(1), DETAILS)?,
            lengths: Node::read(input, 864, DETAILS)?,
            distances: Node::read(input, 120, DETAILS)?,
            differences: Node::read(input, 156, DETAILS)?,
            words,
            listed,
            common,
            forms,
            pieces,
        };
        require(input.is_empty())?;
        Some(dictionary)
    }
}

fn at_most(input: &mut &[u8], most: usize) -> Option<usize> {
    Some(varint_below(input, most as u64 + 1)? as usize)
}

/// A length, and that many bytes.
fn string<'a>(input: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = varint_below(input, 1 << 32)?;
    take(input, length).ok()
}

/// Each word's place in the order of sorted keys.
fn ranks(words: &[&[u8]]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..words.len()).collect();
    order.sort_by_key(|&word| (words[word], word));
    let mut ranks = vec![0; words.len()];
    for (rank, word) in order.into_iter().enumerate() {
        ranks[word] = rank;
    }
    ranks
}

fn form(input: &mut &[u8], ranks: &[usize]) -> Option<Form> {
    let word = |input: &mut &[u8]| Some(varint_below(input, ranks.len() as u64)? as usize);
    let label = word(input)?;
    let keys = (0..=varint_below(input, 1 << 32)?).map(|_| word(input));
    let keys: Vec<usize> = keys.collect::<Option<_>>()?;
    let mut sorted_keys = keys.clone();
    sorted_keys.sort_by_key(|&key| ranks[key]);
    Some(Form { label, keys, sorted_keys })
}

fn piece<'a>(input: &mut &'a [u8]) -> Option<Piece<'a>> {
    let head = varint_below(input, 2 * 255)?;
    Some(Piece { bytes: take(input, head / 2 + 1).ok()?, ends: head % 2 == 1 })
}
