//! The signs that a well-formed tree was not meant as it is read.

use alloc::collections::BTreeSet;

use memchr::{memchr, memchr_iter};

use super::recovery::DECIMAL_COMMAS;
use crate::error::{Error, Hint};
use crate::text::input::Input;
use crate::text::newick::NewickTree;

const NETWORK: &str = "this is a network, and each copy of a hybrid node is read as a node of its \
    own: for one tree, write the network's major tree";
const SEVERAL_COLUMNS: &str = "trees stand in more than one column, and all are read";

/// What extended Newick puts between the `#` and the number of a hybrid node.
const HYBRID_KINDS: [&str; 3] = ["H", "LGT", "R"];

/// Tells `input` the doubts about a tree that it has not heard yet.
pub(crate) fn raise(tree: &NewickTree, several_columns: bool, input: &mut Input) {
    if several_columns && !input.has_doubted(SEVERAL_COLUMNS) {
        input.doubt(Error::syntax(SEVERAL_COLUMNS).at(tree.position).hinted(Hint::Column));
    }
    if !input.has_doubted(DECIMAL_COMMAS)
        && let Some(at) = decimal_comma(&tree.text)
    {
        input.doubt(Error::syntax(DECIMAL_COMMAS).at(tree.position.after(&tree.text[..at])));
    }
    if memchr(b'#', &tree.text).is_some()
        && !input.has_doubted(NETWORK)
        && let Some(node) = second_hybrid(tree)
    {
        input.doubt(tree.blame(node, Error::syntax(NETWORK)));
    }
}

/// The first comma between a whole length and a leaf that is only digits, if no length has a point.
fn decimal_comma(text: &[u8]) -> Option<usize> {
    let digits = |from: usize| text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut found = None;
    for colon in memchr_iter(b':', text) {
        let start = colon + 1 + usize::from(matches!(text.get(colon + 1), Some(b'-' | b' ')));
        let point = start + digits(start);
        match text.get(point) {
            Some(b'.') => return None,
            Some(b',') if point > start && found.is_none() && digits(point + 1) > 0 => {
                let rest = &text[point + 1 + digits(point + 1)..];
                let ends =
                    matches!(rest, [b',' | b')' | b'[', ..] | [b'e' | b'E', b'-' | b'+', ..]);
                found = ends.then_some(point);
            }
            _ => {}
        }
    }
    found
}

/// The first node whose name ends in the same tag, such as `#H1`, as an earlier one's.
fn second_hybrid(tree: &NewickTree) -> Option<usize> {
    let (nodes, mut seen) = (tree.nodes(), BTreeSet::new());
    nodes.iter().position(|node| {
        node.name.rsplit_once('#').is_some_and(|(_, tag)| {
            let kind = tag.trim_end_matches(|c: char| c.is_ascii_digit());
            kind.len() < tag.len() && HYBRID_KINDS.contains(&kind) && !seen.insert(tag)
        })
    })
}
