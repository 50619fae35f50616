//! The notation of the Penn Treebank and of tree-sitter: `(S (NP (DT the) (NN wren)))`.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::input::encoding::{BYTE_ORDER_MARK, to_str};
use super::input::{Input, Next, line_len};
use super::newick::{NewickNode, NewickTree};
use super::notice::PassedText;
use crate::error::{Error, Hint, Result};
use crate::limits::Limit;
use crate::tree::{Step, Tree, TreeBuilder};

/// tree-sitter's nodes for faults, after which a token stands in quotes, even if it is a bracket.
const FAULT_NODES: [&[u8]; 2] = [b"MISSING", b"UNEXPECTED"];
/// No range, such as `[0, 4] - [0, 7]`, is longer.
const LONGEST_RANGE: usize = 64;

fn ends_word(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b'(' | b')')
}

/// How a word is written. A quote is an ordinary character unless the word needs it, which is when
/// it has a blank or a backslash inside, and no bare bracket.
enum Spelling {
    Bare,
    /// In quotes, with this length.
    Quoted(usize),
}

/// The spelling of the word that `text` begins with. `None` if the text ends before it shows.
fn spelling(text: &[u8]) -> Option<Spelling> {
    if !text.starts_with(b"\"") {
        return Some(Spelling::Bare);
    }
    let (mut at, mut needed) = (1, false);
    loop {
        match *text.get(at)? {
            b'"' if needed && ends_word(*text.get(at + 1)?) => {
                return Some(Spelling::Quoted(at + 1));
            }
            b'"' | b'(' | b')' | b'\n' | b'\r' => return Some(Spelling::Bare),
            b'\\' if !matches!(text.get(at + 1), Some(b'\n' | b'\r')) => {
                (at, needed) = (at + 1, true)
            }
            byte => needed |= byte.is_ascii_whitespace(),
        }
        at += 1;
    }
}

fn unescaped(inside: &[u8]) -> String {
    let (mut plain, mut bytes) = (Vec::new(), inside.iter());
    while let Some(byte) = bytes.next() {
        plain.extend(if *byte == b'\\' { bytes.next() } else { Some(byte) });
    }
    to_str(&plain).into()
}

/// The length of tree-sitter's range at the start of `text`.
fn range_len(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    for &expected in b"[0, 0] - [0, 0]" {
        let rest = &text[at..text.len().min(LONGEST_RANGE)];
        let len = match expected {
            b'0' => rest.iter().take_while(|byte| byte.is_ascii_digit()).count(),
            _ => usize::from(rest.first() == Some(&expected)),
        };
        at += (len > 0).then_some(len)?;
    }
    Some(at)
}

/// The word that `text` begins with, and its length. `before` is the word before it.
fn word<'a>(text: &'a [u8], before: &[u8]) -> (Cow<'a, str>, usize) {
    let len = match text {
        [open @ (b'"' | b'\''), b'(' | b')' | b' ', close, ..]
            if open == close && FAULT_NODES.contains(&before) =>
        {
            3
        }
        _ => match spelling(text) {
            Some(Spelling::Quoted(len)) => return (unescaped(&text[1..len - 1]).into(), len),
            _ => text.iter().take_while(|&&byte| !ends_word(byte)).count(),
        },
    };
    (to_str(&text[..len]), len)
}

enum Outcome<'a> {
    Tree(Tree<NewickNode<'a>>, usize),
    /// The text, or the stretch of this length, ends while a bracket is open.
    Open(usize),
}

#[derive(Default)]
pub(crate) struct Brackets {
    /// Whether some tree is not closed. Then a `(` at the start of a line begins the next.
    by_lines: bool,
    pub other_text: PassedText,
}

impl Brackets {
    pub fn tree(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        while input.is_ready() {
            let (text, ended, position) = (input.text(), input.ended(), input.position(0));
            let blanks = text.iter().take_while(|&&b| b.is_ascii_whitespace() || b == 0x1a).count();
            let (len, found) = match text {
                [] if ended => return Ok(Next::End),
                _ if blanks > 0 => (blanks, None),
                _ if text.starts_with(BYTE_ORDER_MARK) => (BYTE_ORDER_MARK.len(), None),
                [b'(', ..] => match self.parse(input).map_err(|error| error.at(position))? {
                    // What follows a tree shows whether it is Newick.
                    Outcome::Tree(_, len) if len == text.len() && !ended => {
                        return input.want_more();
                    }
                    Outcome::Tree(_, len) if matches!(text.get(len), Some(b';' | b',' | b':')) => {
                        let error = Error::syntax("Newick's punctuation follows this bracket");
                        let error = error.at(input.position(len)).hinted(Hint::Newick);
                        (len + 1, Some(Err(error)))
                    }
                    Outcome::Tree(nodes, len) => (len, Some(NewickTree::placed(&nodes, position))),
                    Outcome::Open(len) if len == text.len() && !ended => return input.want_more(),
                    Outcome::Open(_) if !core::mem::replace(&mut self.by_lines, true) => continue,
                    Outcome::Open(len) => {
                        (len, Some(Err(Error::syntax("this '(' is never closed"))))
                    }
                },
                _ => {
                    let is_remark = text.starts_with(b"#") || text.starts_with(b";;");
                    let ends = |byte: &u8| b"\n\r".contains(byte) || !is_remark && *byte == b'(';
                    let Some(len) = text.iter().position(ends).or(ended.then_some(text.len()))
                    else {
                        return input.want_more();
                    };
                    match text[..len].iter().position(|&byte| byte == b')' || byte == 0) {
                        _ if is_remark => (len, None),
                        Some(at) => {
                            let cause = match text[at] {
                                b')' => "this ')' closes no '('",
                                _ => "a control character: is this a text file?",
                            };
                            (len, Some(Err(Error::syntax(cause).at(input.position(at)))))
                        }
                        None => {
                            self.other_text.add(position);
                            (len, None)
                        }
                    }
                }
            };
            input.check_held(len)?;
            input.take(len);
            if let Some(found) = found {
                return found.map(Next::Item).map_err(|error| error.at(position));
            }
        }
        Ok(Next::More)
    }

    /// Reads the tree that the text begins with.
    fn parse<'a>(&self, input: &'a Input) -> Result<Outcome<'a>> {
        let text = input.text();
        let (mut shape, mut nodes) = (TreeBuilder::new(), Vec::<NewickNode<'_>>::new());
        let (mut at, mut depth, mut before) = (0, 0usize, &b""[..]);
        while let rest @ [first, ..] = &text[at..] {
            let len = match (first, nodes.last_mut()) {
                (b'\n' | b'\r', _) => {
                    at += line_len(rest).unwrap_or(1);
                    if self.by_lines && text.get(at) == Some(&b'(') {
                        return Ok(Outcome::Open(at));
                    }
                    continue;
                }
                _ if first.is_ascii_whitespace() => {
                    at += 1;
                    continue;
                }
                (b'(', _) => {
                    depth += 1;
                    shape.open(());
                    nodes.push(NewickNode::default());
                    1
                }
                (b')', _) if depth == 1 => {
                    shape.close();
                    let tree = Tree::new(shape.finish_balanced().shape, nodes)?;
                    return Ok(Outcome::Tree(tree, at + 1));
                }
                (b')', _) => {
                    depth -= 1;
                    shape.close();
                    1
                }
                _ if !input.ended() && spelling(rest).is_none() => break,
                (_, last) => match (range_len(rest), word(rest, before), last) {
                    (Some(len), _, Some(last)) => {
                        last.comments.push(to_str(&rest[..len]));
                        len
                    }
                    (_, (label, len), Some(last)) if before == b"(" => {
                        last.name = label;
                        len
                    }
                    (_, (name, len), _) => {
                        shape.leaf(());
                        nodes.push(NewickNode::new(name, None));
                        len
                    }
                },
            };
            input.limits.check(Limit::Nodes, nodes.len() as u64)?;
            (at, before) = (at + len, &rest[..len]);
        }
        Ok(Outcome::Open(text.len()))
    }
}

/// The tree's names on one line. A leaf is a bare word wherever that reads back.
pub(super) fn write(tree: &NewickTree) -> String {
    let nodes = tree.nodes();
    let (mut out, mut names) = (String::new(), nodes.iter().map(|node| &*node.name));
    let mut steps = nodes.shape().steps().peekable();
    while let Some(step) = steps.next() {
        let Some(name) = (step == Step::Enter).then(|| names.next()).flatten() else {
            out.push(')');
            continue;
        };
        // Right after a `(`, a word would be taken for the label.
        let may_be_word = !name.is_empty() && !out.is_empty() && !out.ends_with('(');
        let is_word = may_be_word && steps.next_if_eq(&Step::Leave).is_some();
        out.push_str(if out.is_empty() { "" } else { " " });
        out.push_str(if is_word { "" } else { "(" });
        let is_last = steps.peek() == Some(&Step::Leave);
        // Before a `)` a lone quote opens nothing, unless tree-sitter's faults are about.
        let opens = name.starts_with(['"', '[']) && !(name.len() == 1 && is_last)
            || FAULT_NODES.contains(&name.as_bytes()) && !is_last;
        if opens || name.bytes().any(ends_word) {
            out.push('"');
            for (at, character) in name.char_indices() {
                let is_escaped = "\\\"()".contains(character) || at == 0 && opens;
                out.extend(is_escaped.then_some('\\').into_iter().chain([character]));
            }
            out.push('"');
        } else {
            out.push_str(name);
        }
    }
    out
}
