//! A second decoder for the treerank formats, written from sections 2 to 9 and 12 to 17 of SPEC.md
//! alone.
//!
//! It shares no code with the library, keeps the spec's names, and prefers plain to fast.
//! A `§` cites a section of the spec.
//!
//! `family` is a name such as `binary` or `dary:3`; any other is refused as `unknown-family`.
//! Trees come back in the text form of §3, without a last line end. A tree of more than
//! `max_nodes` nodes is refused as `limit`, and so is an n above 1,000 in `unordered`, `free`,
//! `unordered-binary` and `multifurcating`.

// §2
mod notation;
// §3
mod digits;
mod families;
mod forests;
mod growth;
mod multifurcating;
mod newick;
mod recurrences;
mod shapes;
mod twintrees;
mod unordered_binary;
// §4 and §5
mod bit_strings;
mod blobs;
// §6
mod hashing;
mod mixer;
mod range;
mod softmax;
mod walk;
// §7 and §8
mod archives;
mod records;
// §9
mod decimal;
mod memo;
mod names;
mod numbers;
mod spelling;
mod streams;
mod strings;
mod templates;
// §9.1
mod fast;
// §12, §16 and §17
mod rows;
// §13
mod view_index;
mod views;
// §14
mod topologies;
// §15
mod named_views;

use families::Family;
use num_bigint::BigUint;

/// The name of a reason in §2, such as `non-canonical`.
pub type Refusal = &'static str;

/// The tree of size `n` with this rank (§3).
pub fn rank(family: &str, n: usize, rank: &BigUint, max_nodes: usize) -> Result<String, Refusal> {
    let family = Family::parse(family)?;
    family.check_size(n as u64, max_nodes)?;
    family.unrank(n as u64, rank)
}

/// The tree with this index (§3).
pub fn index(family: &str, index: &BigUint, max_nodes: usize) -> Result<String, Refusal> {
    Family::parse(family)?.unindex(index, max_nodes)
}

/// The tree of size `n` with this bit string (§4).
pub fn bits(family: &str, n: usize, bits: &[bool], max_nodes: usize) -> Result<String, Refusal> {
    let family = Family::parse(family)?;
    family.check_size(n as u64, max_nodes)?;
    bit_strings::decode(family, n as u64, bits)
}

/// The tree with this blob (§5).
pub fn blob(family: &str, bytes: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    blobs::decode(Family::parse(family)?, bytes, max_nodes)
}

/// The tree in exactly one record (§7).
pub fn record(family: &str, bytes: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    records::decode(Family::parse(family)?, bytes, max_nodes)
}

/// The original bytes of an archive, or of several joined (§8).
/// A block with `text_len` above `max_text` is a `limit`.
pub fn archive(bytes: &[u8], max_text: usize) -> Result<Vec<u8>, Refusal> {
    archives::decode(bytes, max_text)
}

/// The labeled tree in a packed row, in the text form of the examples of §12. The dictionary, of
/// either version, is checked first, even if the row has none. More than `max_nodes` nodes, or more
/// than `max_label_bytes` in the labels of all nodes together, are a `limit`.
pub fn row(
    dictionary: Option<&[u8]>,
    bare: bool,
    row: &[u8],
    max_nodes: usize,
    max_label_bytes: usize,
) -> Result<String, Refusal> {
    rows::decode(dictionary, bare, row, max_nodes, max_label_bytes)
}

/// The labeled trees in a page, in the text form of the examples of §17. The dictionary and the
/// limits are as for a row, and the limits hold for all trees together.
pub fn page(
    dictionary: Option<&[u8]>,
    page: &[u8],
    max_nodes: usize,
    max_label_bytes: usize,
) -> Result<String, Refusal> {
    rows::decode_page(dictionary, page, max_nodes, max_label_bytes)
}

/// A view's tree, as its parentheses and then each label in quotes (§13). Labels are escaped as by
/// `escape_ascii`. The whole view is verified first, and only then may it be a `limit`: for its
/// nodes, or for more than 2²⁶ bytes in the labels of all nodes together.
pub fn view(bytes: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    views::decode(bytes, max_nodes)
}

/// A named view's tree, in the text form of the examples of §15. Once the header and the checksum
/// are right, it may be a `limit`: for its nodes, or for more than 2²⁶ bytes in its names and
/// lengths together.
pub fn named_view(bytes: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    named_views::decode(bytes, max_nodes)
}

/// The rooting and the tree of a topology key, with the taxa's numbers as names (§14). It is a
/// `limit` if n, the number of leaves, is above `max_nodes`.
pub fn topology(bytes: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    topologies::decode(bytes, max_nodes)
}
