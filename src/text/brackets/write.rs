//! Writes a tree in brackets.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::sitter::{FAULT_NODES, begins_child, is_like_field, may_have_fields};
use super::words::ends_word;
use crate::text::newick::NewickTree;
use crate::tree::Step;

/// Adds a name, in quotes if it needs them. `is_last` says that a `)` will follow.
fn push_name(name: &str, is_last: bool, out: &mut String) {
    // Before a `)` a lone quote opens nothing, unless tree-sitter's faults are about.
    let opens = name.starts_with(['"', '[']) && !(name.len() == 1 && is_last)
        || FAULT_NODES.contains(&name.as_bytes()) && !is_last;
    if !opens && !name.bytes().any(ends_word) {
        return out.push_str(name);
    }
    out.push('"');
    for (at, character) in name.char_indices() {
        let is_escaped = "\\\"()".contains(character) || at == 0 && opens;
        out.extend(is_escaped.then_some('\\').into_iter().chain([character]));
    }
    out.push('"');
}

/// Puts brackets around each of the words in `words` of `out`, which have a blank before each.
fn enclose(words: Range<usize>, out: &mut String) {
    let tail = out.split_off(words.start);
    let (words, rest) = tail.split_at(words.len());
    words.split(' ').skip(1).for_each(|word| out.extend([" (", word, ")"]));
    out.push_str(rest);
}

/// The tree's names on one line. A leaf is a bare word wherever that reads back.
pub(crate) fn write(tree: &NewickTree) -> String {
    let nodes = tree.nodes();
    let (mut out, mut names) = (String::new(), nodes.iter().map(|node| &*node.name));
    let mut steps = nodes.shape().steps().peekable();
    // The names of the open nodes, and where the last children begin that are words like `left:`.
    let (mut open, mut like_fields) = (Vec::new(), None::<usize>);
    while let Some(step) = steps.next() {
        let Some(name) = (step == Step::Enter).then(|| names.next()).flatten() else {
            out.push(')');
            (_, like_fields) = (open.pop(), None);
            continue;
        };
        // Right after a `(`, a word would be taken for the label.
        let may_be_word = !name.is_empty() && !out.is_empty() && !out.ends_with('(');
        let is_word = may_be_word && steps.next_if_eq(&Step::Leave).is_some();
        let end = out.len();
        out.push_str(if out.is_empty() { "" } else { " " });
        out.push_str(if is_word { "" } else { "(" });
        push_name(name, steps.peek() == Some(&Step::Leave), &mut out);
        if is_word && is_like_field(name.as_bytes()) {
            like_fields.get_or_insert(end);
        } else if let Some(start) = like_fields.take()
            && begins_child(&out.as_bytes()[end..])
            && [open.first(), open.last()].into_iter().flatten().copied().any(may_have_fields)
        {
            // The last of them would be read as this child's field, and then each as the next one's.
            enclose(start..end, &mut out);
        }
        open.extend((!is_word).then_some(name));
    }
    out
}
