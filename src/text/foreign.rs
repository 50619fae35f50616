//! Formats that hold trees but are not read. Their start gives them away, so that the user is told
//! their name and not some fault of a Newick tree or a table.

use alloc::vec::Vec;

use memchr::memmem;

use super::input::encoding::BYTE_ORDER_MARK;
use super::input::{Input, line_len};
use crate::error::{Error, Hint, Position};
use crate::limits::Limit;

/// The most text that is looked at.
const WINDOW: usize = 1 << 16;
/// What RFC 7464 puts before a document of JSON.
const RECORD_SEPARATOR: u8 = 0x1e;

/// Keys that only Nextstrain's files have: those of a node, and those of the settings, which may
/// fill the window before the first node comes.
const NEXTSTRAIN_NODE_KEYS: [&[u8]; 2] = [b"node_attrs", b"branch_attrs"];
const NEXTSTRAIN_META_KEYS: [&[u8]; 4] =
    [b"colorings", b"geo_resolutions", b"genome_annotations", b"panels"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Foreign {
    PhyloXml,
    NeXml,
    Nextstrain,
    ConllU,
    /// Any other JSON, whose strings may hold trees.
    Json,
}

impl Foreign {
    pub fn refusal(self) -> Error {
        let cause = match self {
            Self::PhyloXml => {
                "this is PhyloXML, which is not read: convert it, as with Biopython's \
                Bio.Phylo.convert(IN, 'phyloxml', OUT, 'newick')"
            }
            Self::NeXml => {
                "this is NeXML, which is not read: convert it, as with Biopython's \
                Bio.Phylo.convert(IN, 'nexml', OUT, 'newick')"
            }
            Self::Nextstrain => concat!(
                "this is Nextstrain's JSON, which is not read: convert it to the form edges with ",
                r#"jq -r '"id,parent", (.tree//. | .. | objects | .name as $p"#,
                " | .children[]? | [.name, $p] | @csv)'",
            ),
            Self::ConllU => concat!(
                "this is CoNLL-U, which is not read: convert it to the form edges with ",
                r#"awk -F'\t' 'BEGIN {print "id,parent"} $1=="1" {s++}"#,
                r#" $1~/^[0-9]+$/ {print s "w" $1 "," ($7 ? s "w" $7 : "")}'"#,
            ),
            Self::Json => "this is JSON, and not a text of trees",
        };
        let hint = if self == Self::Json { Hint::Json } else { Hint::Convert };
        Error::syntax(cause).at(Position::START).hinted(hint)
    }
}

/// The text ends before its format shows.
pub(super) struct Short;

/// The format of a text, once its start has come.
#[derive(Clone, Copy, Default)]
pub(super) enum Format {
    #[default]
    Unseen,
    Ours,
    Foreign(Foreign),
    /// The user has been told, and the rest of the text holds nothing.
    Refused,
}

impl Format {
    /// Looks at an input from which nothing has been taken, unless that has been done.
    #[inline]
    pub fn settle(&mut self, input: &Input) -> Result<Self, Short> {
        if let Self::Unseen = self {
            let most = WINDOW.min(input.limits.get(Limit::BlockBytes));
            let text = &input.text()[..input.text().len().min(most)];
            let has_room = text.len() < most;
            *self = match recognise(text, input.ended() && has_room) {
                Ok(found) => found.map_or(Self::Ours, Self::Foreign),
                Err(Short) if !input.ended() && has_room => return Err(Short),
                Err(Short) if is_json(text) => Self::Foreign(Foreign::Json),
                Err(Short) => Self::Ours,
            };
        }
        Ok(*self)
    }
}

fn past_blanks(text: &[u8]) -> &[u8] {
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    text.strip_prefix(&[RECORD_SEPARATOR]).unwrap_or(text).trim_ascii_start()
}

fn recognise(text: &[u8], ended: bool) -> Result<Option<Foreign>, Short> {
    if text.len() < BYTE_ORDER_MARK.len() && BYTE_ORDER_MARK.starts_with(text) {
        return Err(Short);
    }
    let text = past_blanks(text);
    match text.first().ok_or(Short)? {
        b'<' => xml(text),
        b'{' | b'[' => json(text),
        _ => conll_u(text, ended),
    }
}

/// The format that the root element names.
fn xml(mut text: &[u8]) -> Result<Option<Foreign>, Short> {
    loop {
        let end: &[u8] = match text {
            [] | [b'<'] | [b'<', b'!'] | [b'<', b'!', b'-'] => return Err(Short),
            [b'<', b'!', b'-', b'-', ..] => b"-->",
            [b'<', b'?' | b'!', ..] => b">",
            [b'<', ..] => break,
            _ => return Ok(None),
        };
        text = text[memmem::find(text, end).ok_or(Short)? + end.len()..].trim_ascii_start();
    }
    let len = text[1..].iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b':');
    let name = text[1..=len.ok_or(Short)?].rsplit(|&byte| byte == b':').next().unwrap_or_default();
    let roots = [
        ("phyloxml", Foreign::PhyloXml),
        ("phylogeny", Foreign::PhyloXml),
        ("nexml", Foreign::NeXml),
    ];
    Ok(roots.iter().find(|root| name.eq_ignore_ascii_case(root.0.as_bytes())).map(|root| root.1))
}

/// The string that `text` begins with, less its quotes, and what follows it and any blanks.
fn string(text: &[u8]) -> Result<(&[u8], &[u8]), Short> {
    let mut end = 1;
    loop {
        end += memchr::memchr2(b'"', b'\\', text.get(end..).ok_or(Short)?).ok_or(Short)?;
        match text[end] {
            b'"' => return Ok((&text[1..end], text[end + 1..].trim_ascii_start())),
            _ => end += 2,
        }
    }
}

/// The text from the `{` of its first object on, if it begins with one that has a key, perhaps
/// inside arrays.
fn first_object(text: &[u8]) -> Result<Option<&[u8]>, Short> {
    let start = text.iter().position(|&byte| byte != b'[' && !byte.is_ascii_whitespace());
    let object = &text[start.ok_or(Short)?..];
    let Some(inside) = object.strip_prefix(b"{").map(<[u8]>::trim_ascii_start) else {
        return Ok(None);
    };
    let has_key =
        *inside.first().ok_or(Short)? == b'"' && *string(inside)?.1.first().ok_or(Short)? == b':';
    Ok(has_key.then_some(object))
}

fn is_json(text: &[u8]) -> bool {
    matches!(first_object(past_blanks(text)), Ok(Some(_)))
}

/// Tells Nextstrain from other JSON by the keys in the first object.
fn json(text: &[u8]) -> Result<Option<Foreign>, Short> {
    let Some(mut rest) = first_object(text)? else { return Ok(None) };
    let (mut depth, mut in_meta, mut has_meta, mut is_v2) = (0usize, false, false, false);
    loop {
        rest = &rest[memchr::memchr3(b'"', b'{', b'}', rest).ok_or(Short)?..];
        match rest[0] {
            b'{' => (depth, rest) = (depth + 1, &rest[1..]),
            b'}' if depth == 1 => return Ok(Some(Foreign::Json)),
            b'}' => (depth, rest) = (depth - 1, &rest[1..]),
            _ => {
                let key;
                (key, rest) = string(rest)?;
                if *rest.first().ok_or(Short)? != b':' {
                    continue;
                } else if depth == 1 {
                    in_meta = key == b"meta";
                    let value = rest[1..].trim_ascii_start();
                    is_v2 |= key == b"version" && value.starts_with(b"\"v2\"");
                    has_meta |= in_meta;
                    if is_v2 && has_meta && key == b"tree" {
                        return Ok(Some(Foreign::Nextstrain));
                    }
                }
                let is_setting = in_meta && depth == 2 && NEXTSTRAIN_META_KEYS.contains(&key);
                if is_setting || NEXTSTRAIN_NODE_KEYS.contains(&key) {
                    return Ok(Some(Foreign::Nextstrain));
                }
            }
        }
    }
}

/// Whether the first line that is no remark is the first word of a sentence.
fn conll_u(mut text: &[u8], ended: bool) -> Result<Option<Foreign>, Short> {
    let mut has_sentence_id = false;
    while text.starts_with(b"#") {
        has_sentence_id |= text.starts_with(b"# sent_id") || text.starts_with(b"# text =");
        text = text[line_len(text).ok_or(Short)?..].trim_ascii_start();
    }
    match text {
        [] | [b'1'] => return Err(Short),
        // The first word, or a token such as `1-2` that stands for several.
        [b'1', b'\t' | b'-', ..] => {}
        _ => return Ok(None),
    }
    let line = &text[..line_len(text).or(ended.then_some(text.len())).ok_or(Short)?];
    let cells: Vec<&[u8]> = line.trim_ascii().split(|&byte| byte == b'\t').collect();
    let [_, _, _, tag, _, _, head, relation, _, _] = cells[..] else { return Ok(None) };
    let is_word = |cell: &[u8]| cell.first().is_some_and(|first| !first.is_ascii_digit());
    let has_head = head == b"_" || !head.is_empty() && head.iter().all(u8::is_ascii_digit);
    let has_gap = cells.contains(&&b"_"[..]);
    let is_it = has_head && is_word(tag) && is_word(relation) && (has_sentence_id || has_gap);
    Ok(is_it.then_some(Foreign::ConllU))
}
