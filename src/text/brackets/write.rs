//! Writes a tree in brackets.

use alloc::string::String;
use alloc::vec::Vec;

use super::sitter::{FAULT_NODES, is_field, may_have_fields};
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

/// The tree's names on one line. A leaf is a bare word wherever that reads back.
pub(crate) fn write(tree: &NewickTree) -> String {
    let nodes = tree.nodes();
    let (mut out, mut names) = (String::new(), nodes.iter().map(|node| &*node.name));
    let mut steps = nodes.shape().steps().peekable();
    // The names of the open nodes, and where the last child began if it is a bare word.
    let (mut open, mut last_word) = (Vec::new(), None::<usize>);
    while let Some(step) = steps.next() {
        let Some(name) = (step == Step::Enter).then(|| names.next()).flatten() else {
            out.push(')');
            (_, last_word) = (open.pop(), None);
            continue;
        };
        // Right after a `(`, a word would be taken for the label.
        let may_be_word = !name.is_empty() && !out.is_empty() && !out.ends_with('(');
        let is_word = may_be_word && steps.next_if_eq(&Step::Leave).is_some();
        let end = out.len();
        out.push_str(if out.is_empty() { "" } else { " " });
        let mut start = out.len();
        out.push_str(if is_word { "" } else { "(" });
        push_name(name, steps.peek() == Some(&Step::Leave), &mut out);
        // The word before this child needs brackets if it would be taken for the name of a field.
        if let Some(word) = last_word
            && is_field(&out.as_bytes()[word..end], out.as_bytes()[start])
            && open.last().copied().is_some_and(may_have_fields)
        {
            out.insert(end, ')');
            out.insert(word, '(');
            start += "()".len();
        }
        last_word = is_word.then_some(start);
        open.extend((!is_word).then_some(name));
    }
    out
}
