//! What tree-sitter prints beside the nodes: ranges, the names of fields, and a closing line.

use crate::text::input::encoding::to_str;

/// tree-sitter's nodes for faults, after which a token stands in quotes, even if it is a bracket.
pub(super) const FAULT_NODES: [&[u8]; 2] = [b"MISSING", b"UNEXPECTED"];
/// No range, such as `[0, 4] - [0, 7]`, is longer.
const LONGEST_RANGE: usize = 64;
/// The start of a name that tells its letter case. A name is looked at once for each field.
const TELLING_BYTES: usize = 64;
/// No closing line has its time later than this.
pub(super) const LONGEST_PATH: usize = 1024;

/// The length of tree-sitter's range at the start of `text`.
pub(super) fn range_len(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    for &expected in b"[0, 0] - [0, 0]" {
        let rest = &text[at..text.len().min(LONGEST_RANGE)];
        let len = match expected {
            b'0' => rest.iter().take_while(|byte| byte.is_ascii_digit()).count(),
            // Editors print it with other spacing.
            b' ' => {
                at += rest.iter().take_while(|&&byte| byte == b' ').count();
                continue;
            }
            _ => usize::from(rest.first() == Some(&expected)),
        };
        at += (len > 0).then_some(len)?;
    }
    Some(at)
}

/// Whether a node of this name may be a parser's, and so have fields. A treebank's names are in
/// capitals, and a word of its sentences may end in a colon.
pub(super) fn may_have_fields(name: &str) -> bool {
    name == "ERROR" || name.bytes().take(TELLING_BYTES).any(|byte| byte.is_ascii_lowercase())
}

/// Whether a word is like `left:`. It names a field if a parser's child follows.
pub(super) fn is_like_field(word: &[u8]) -> bool {
    let [b'a'..=b'z' | b'A'..=b'Z' | b'_', rest @ .., b':'] = word else { return false };
    rest.iter().all(|&byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
}

/// Whether `text` begins with what a parser prints for a child: a node, or a token in quotes.
pub(super) fn begins_child(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start(), [b'(' | b'"', ..])
}

/// Whether this is the start of the line that may follow a tree. It has the file's name, a time,
/// perhaps a speed, and a copy of any first fault: `a.py  0.05 ms  (ERROR [0, 4] - …`.
pub(super) fn is_closing_line(line: &[u8]) -> bool {
    let line = to_str(line);
    let is_number = |word: &str| word.parse::<f64>().is_ok();
    let head =
        ["(ERROR", "(MISSING", "(UNEXPECTED"].iter().filter_map(|node| line.find(node)).min();
    let mut words = line[..head.unwrap_or(line.len())].split_whitespace().rev();
    matches!(words.next(), Some("ms" | "bytes/ms")) && words.next().is_some_and(is_number)
}
