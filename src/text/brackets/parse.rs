//! Reads one tree in brackets.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::sitter::{begins_child, is_like_field, may_have_fields, range_len};
use super::strays::{Strays, Token};
use super::words::{is_decided, word};
use crate::error::Result;
use crate::limits::Limit;
use crate::text::input::encoding::to_str;
use crate::text::input::{Input, line_len};
use crate::text::newick::NewickNode;
use crate::tree::{Tree, TreeBuilder};

/// What the `(` at the start of a text begins.
pub(super) struct Parsed<'a> {
    /// `None` if the text, or the stretch of this length, ends while a bracket is open.
    pub tree: Option<Tree<NewickNode<'a>>>,
    pub len: usize,
    pub strays: Strays,
}

/// The nodes so far.
#[derive(Default)]
struct Nodes<'a> {
    all: Vec<NewickNode<'a>>,
    /// The places in `all` of those that are not closed.
    open: Vec<u32>,
    /// The name of the field that the next node fills.
    field: Option<Cow<'a, str>>,
}

impl<'a> Nodes<'a> {
    fn add(&mut self, name: Cow<'a, str>) {
        let comments = self.field.take().into_iter().collect();
        self.all.push(NewickNode { comments, ..NewickNode::new(name, None) });
    }

    /// Whether the root or the open node shows that a parser has printed it.
    fn is_in_parsers_node(&self) -> bool {
        let ends = [self.open.first(), self.open.last()].into_iter().flatten();
        ends.map(|&at| &self.all[at as usize])
            .any(|node| !node.comments.is_empty() || may_have_fields(&node.name))
    }
}

/// Reads the tree that the text begins with. If `by_lines`, a `(` that begins a line is not its own.
pub(super) fn parse(input: &Input, by_lines: bool) -> Result<Parsed<'_>> {
    let text = input.text();
    let (mut shape, mut nodes, mut strays) =
        (TreeBuilder::new(), Nodes::default(), Strays::default());
    let (mut at, mut last_token) = (0, &b""[..]);
    while let (before, rest @ [first, ..]) = text.split_at(at) {
        let len = match first {
            b'\n' | b'\r' => {
                at += line_len(rest).unwrap_or(1);
                if by_lines && text.get(at) == Some(&b'(') {
                    return Ok(Parsed { tree: None, len: at, strays });
                }
                continue;
            }
            _ if first.is_ascii_whitespace() => {
                at += 1;
                continue;
            }
            b'(' => {
                strays.open(before);
                shape.open(());
                nodes.open.push(nodes.all.len() as u32);
                nodes.add("".into());
                1
            }
            b')' => {
                strays.close(before);
                shape.close();
                nodes.open.pop();
                if nodes.open.is_empty() {
                    let tree = Tree::new(shape.finish_balanced().shape, nodes.all)?;
                    return Ok(Parsed { tree: Some(tree), len: at + 1, strays });
                }
                1
            }
            _ if !input.ended() && !is_decided(rest) => break,
            _ => {
                // Neovim puts a semicolon before a range.
                let lead = if rest.starts_with(b"; [") { "; ".len() } else { 0 };
                let (name, len) = word(rest, last_token);
                let names_field = is_like_field(&rest[..len])
                    && begins_child(&rest[len..])
                    && nodes.is_in_parsers_node();
                match (range_len(&rest[lead..]), nodes.all.last_mut()) {
                    (Some(len), Some(last)) => {
                        last.comments.push(to_str(&rest[lead..lead + len]));
                        strays.last = Token::Note;
                        lead + len
                    }
                    (_, Some(last)) if strays.last == Token::Open => {
                        (last.name, strays.last) = (name, Token::Name);
                        len
                    }
                    _ if names_field => {
                        (nodes.field, strays.last) = (Some(name), Token::Note);
                        len
                    }
                    _ => {
                        strays.leaf(before);
                        shape.leaf(());
                        nodes.add(name);
                        len
                    }
                }
            }
        };
        input.limits.check(Limit::Nodes, nodes.all.len() as u64)?;
        (at, last_token) = (at + len, &rest[..len]);
    }
    Ok(Parsed { tree: None, len: text.len(), strays })
}
