//! §13: views. Past the checks that take constant time, `None` means that a view is damaged.

use super::notation::{DAMAGED, LIMIT, NEWER_VERSION, NOT_A_VIEW, TRUNCATED, bits, require, take};
use super::{Refusal, view_index};

const MAGIC: [u8; 4] = [0x89, 0x54, 0x52, 0x56];

/// A view holds a label once, but its text has it at every node, and so may be far longer.
const MAX_LABEL_BYTES: u64 = 1 << 26;

pub fn decode(bytes: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    let (word, labels) = Parts::split(bytes)?.verify().ok_or(DAMAGED)?;
    let label_bytes = labels.iter().map(|label| label.len() as u64).fold(0, u64::saturating_add);
    if word.len().div_ceil(2) > max_nodes || label_bytes > MAX_LABEL_BYTES {
        return Err(LIMIT);
    }
    let mut text = String::from("(");
    text.extend(word.iter().map(|&bit| if bit { '(' } else { ')' }));
    for label in labels {
        text += &format!(" \"{}\"", label.escape_ascii());
    }
    Ok(text)
}

/// Takes a little-endian number of `length` bytes off the front of `input`.
pub fn little_endian(input: &mut &[u8], length: u64) -> Result<u64, Refusal> {
    Ok(take(input, length)?.iter().rfold(0, |number, &byte| (number << 8) | u64::from(byte)))
}

/// Checks the magic and the version of a view of either kind, and gives what follows them.
pub fn after_version(bytes: &[u8], magic: [u8; 4]) -> Result<&[u8], Refusal> {
    if bytes.is_empty() || bytes.iter().zip(magic).any(|(&byte, right)| byte != right) {
        return Err(NOT_A_VIEW);
    }
    let input = &mut bytes.get(magic.len()..).ok_or(TRUNCATED)?;
    let (version, complement) = (little_endian(input, 1)?, little_endian(input, 1)?);
    require(version != 0 && complement == 255 - version).ok_or(DAMAGED)?;
    require(version == 1).ok_or(NEWER_VERSION)?;
    Ok(input)
}

/// The items of a column of the width `w`, if the bits that are left over are 0.
pub fn column(bytes: &[u8], items: u64, w: u64) -> Option<impl Iterator<Item = u64>> {
    let bit = move |i: u64| u64::from(bytes[(i / 8) as usize] >> (i % 8)) % 2;
    require((items * w..8 * bytes.len() as u64).all(|i| bit(i) == 0))?;
    Some((0..items).map(move |k| (0..w).map(|i| bit(k * w + i) << i).sum()))
}

/// `bits(text_len + 1)`, for any `text_len`.
fn end_width(text_len: u64) -> u64 {
    u64::from(u64::BITS - text_len.leading_zeros())
}

/// In a view with no labels, `distinct` is 0, and the numbers, ends and text are empty.
struct Parts<'a> {
    flags: u64,
    n: u64,
    distinct: u64,
    word: &'a [u8],
    index: &'a [u8],
    numbers: &'a [u8],
    ends: &'a [u8],
    text: &'a [u8],
    before_checksum: &'a [u8],
    checksum: u64,
}

impl<'a> Parts<'a> {
    /// The four checks of "What a reader refuses", in their order.
    fn split(bytes: &'a [u8]) -> Result<Self, Refusal> {
        let input = &mut after_version(bytes, MAGIC)?;
        let flags = little_endian(input, 2)?;
        require(matches!(flags, 0 | 1 | 3)).ok_or(DAMAGED)?;
        let n = little_endian(input, 4)?;
        require((1..=1 << 30).contains(&n)).ok_or(DAMAGED)?;
        let (mut distinct, mut text_len) = (0, 0);
        if flags != 0 {
            distinct = little_endian(input, 4)?;
            require((1..=n).contains(&distinct)).ok_or(DAMAGED)?;
            text_len = little_endian(input, 8)?;
        }

        let len = 2 * n - 1;
        let parts = Parts {
            flags,
            n,
            distinct,
            word: take(input, 8 * len.div_ceil(64))?,
            index: take(input, 8 * view_index::entries(len as usize) as u64)?,
            numbers: take(input, (n * bits(distinct)).div_ceil(8))?,
            ends: take(input, (distinct * end_width(text_len)).div_ceil(8))?,
            text: take(input, text_len)?,
            before_checksum: &bytes[..bytes.len() - input.len()],
            checksum: little_endian(input, 4)?,
        };
        if input.is_empty() { Ok(parts) } else { Err(DAMAGED) }
    }

    /// The word, and each node's label in preorder if there are labels.
    fn verify(&self) -> Option<(Vec<bool>, Vec<&'a [u8]>)> {
        require(u64::from(crc32fast::hash(self.before_checksum)) == self.checksum)?;
        let word: Vec<bool> = column(self.word, 2 * self.n - 1, 1)?.map(|bit| bit == 1).collect();
        let excess = view_index::excesses(&word)?;
        require(self.index == view_index::index(&word, &excess))?;
        if self.flags == 0 {
            return Some((word, Vec::new()));
        }

        let labels = self.different_labels()?;
        let numbers = column(self.numbers, self.n, bits(self.distinct))?;
        let numbers: Vec<usize> = numbers.map(|number| number as usize).collect();
        let mut is_used = vec![false; labels.len()];
        for &number in &numbers {
            *is_used.get_mut(number)? = true;
        }
        require(is_used.iter().all(|&is_used| is_used))?;
        require((self.flags == 3) == has_sorted_siblings(&word, &numbers))?;
        Some((word, numbers.iter().map(|&number| labels[number]).collect()))
    }

    fn different_labels(&self) -> Option<Vec<&'a [u8]>> {
        let (mut labels, mut start) = (Vec::new(), 0);
        for end in column(self.ends, self.distinct, end_width(self.text.len() as u64))? {
            let label = self.text.get(start..usize::try_from(end).ok()?)?;
            require(labels.last().is_none_or(|&before| before < label))?;
            labels.push(label);
            start += label.len();
        }
        (start == self.text.len()).then_some(labels)
    }
}

/// Whether no node's label has a smaller number than its previous sibling's.
fn has_sorted_siblings(word: &[bool], numbers: &[usize]) -> bool {
    // The numbers of the open nodes below the root, and that of a node that has just closed.
    let (mut open, mut previous_sibling) = (Vec::new(), None);
    let mut node = 0;
    for &enters in word {
        if enters {
            node += 1;
            if previous_sibling.take().is_some_and(|previous| numbers[node] < previous) {
                return false;
            }
            open.push(numbers[node]);
        } else {
            previous_sibling = open.pop();
        }
    }
    true
}
