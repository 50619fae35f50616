//! Finds the trees in brackets among the other text of a file.

use super::parse::{Parsed, parse};
use super::sitter::{LONGEST_PATH, is_closing_line};
use super::strays::Sign;
use crate::error::{Error, Hint, Position, Result};
use crate::text::input::encoding::BYTE_ORDER_MARK;
use crate::text::input::{Input, Next};
use crate::text::newick::NewickTree;
use crate::text::notice::PassedText;

const DOS_END: u8 = 0x1a;

#[derive(Default)]
pub(crate) struct Brackets {
    /// Whether some tree is not closed. Then a `(` at the start of a line begins the next.
    by_lines: bool,
    /// The last line on which a tree or other text has begun.
    line: u64,
    /// What in the last tree may have closed it early.
    early_close: Option<(&'static str, Position)>,
    pub other_text: PassedText,
}

/// What the text begins with.
enum Stretch {
    /// The text ends before that shows.
    Short,
    /// This many bytes that give nothing.
    Gap(usize),
    Tree(usize, Result<NewickTree>),
}

impl Brackets {
    pub fn tree(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        while input.is_ready() {
            let (text, position) = (input.text(), input.position(0));
            let is_blank = |byte: &&u8| byte.is_ascii_whitespace() || **byte == DOS_END;
            let stretch = match (text, text.iter().take_while(is_blank).count()) {
                ([], _) if input.ended() => return Ok(Next::End),
                ([], _) => Stretch::Short,
                (_, blanks @ 1..) => Stretch::Gap(blanks),
                _ if text.starts_with(BYTE_ORDER_MARK) => Stretch::Gap(BYTE_ORDER_MARK.len()),
                ([b'(', ..], _) => self.bracket(input).map_err(|error| error.at(position))?,
                _ => self.other_text(input),
            };
            let (len, found) = match stretch {
                Stretch::Short => return input.want_more(),
                Stretch::Gap(len) => (len, None),
                Stretch::Tree(len, tree) => (len, Some(tree)),
            };
            input.check_held(len)?;
            input.take(len);
            if let Some(found) = found {
                return found.map(Next::Item).map_err(|error| error.at(position));
            }
        }
        Ok(Next::More)
    }

    /// Reads what the `(` at the start of the text begins.
    fn bracket(&mut self, input: &mut Input) -> Result<Stretch> {
        let Parsed { tree, len, strays } = parse(input, self.by_lines)?;
        let placed = |(cause, at): Sign| (cause, input.position(at));
        let (found, len, sign) = match (tree, input.text().get(len)) {
            // What follows a tree shows whether it is Newick.
            (_, None) if !input.ended() => return Ok(Stretch::Short),
            (Some(_), Some(b';' | b',' | b':')) => {
                let error = Error::syntax("Newick's punctuation follows this bracket");
                (Err(error.at(input.position(len)).hinted(Hint::Newick)), len + 1, None)
            }
            (Some(nodes), _) => {
                // A bracket that does not begin its line may be the rest of the last tree.
                let earlier = self.early_close.filter(|_| input.position(0).column > 1);
                self.early_close = earlier.or(strays.of_extra_close().map(placed));
                (NewickTree::placed(&nodes, input.position(0)), len, strays.of_whole_tree())
            }
            (None, _) if !core::mem::replace(&mut self.by_lines, true) => {
                return Ok(Stretch::Gap(0));
            }
            (None, _) => {
                (Err(Error::syntax("this '(' is never closed")), len, strays.of_open_tree())
            }
        };
        self.line = input.position(0).line;
        if let Some((cause, at)) = sign.map(placed) {
            input.doubt(Error::syntax(cause).at(at));
        }
        Ok(Stretch::Tree(len, found))
    }

    /// Reads text that is no tree, up to the end of its line or to a tree.
    fn other_text(&mut self, input: &mut Input) -> Stretch {
        let (text, position) = (input.text(), input.position(0));
        let until = |stops: &[u8], text: &[u8]| text.iter().position(|byte| stops.contains(byte));
        let all = input.ended().then_some(text.len());
        let is_remark = text.starts_with(b"#") || text.starts_with(b";;");
        let mut is_closing = false;
        if !is_remark && position.line != self.line {
            let head = &text[..text.len().min(LONGEST_PATH)];
            let is_whole = input.ended() || head.len() == LONGEST_PATH;
            let Some(len) = until(b"\n\r", head).or(is_whole.then_some(head.len())) else {
                return Stretch::Short;
            };
            is_closing = is_closing_line(&head[..len]);
        }
        let stops: &[u8] = if is_remark || is_closing { b"\n\r" } else { b"\n\r(" };
        let Some(len) = until(stops, text).or(all) else { return Stretch::Short };
        self.line = position.line;
        match until(b")\0", &text[..len]).filter(|_| !is_closing) {
            _ if is_remark => Stretch::Gap(len),
            None => {
                self.other_text.add(position);
                Stretch::Gap(len)
            }
            Some(at) => Stretch::Tree(len, Err(self.stray(input, at))),
        }
    }

    /// The error for the byte `at`, which no text between trees may hold.
    fn stray(&mut self, input: &mut Input, at: usize) -> Error {
        if input.text()[at] != b')' {
            return Error::syntax("a control character: is this a text file?")
                .at(input.position(at));
        }
        if let Some((cause, place)) = self.early_close.take() {
            input.doubt(Error::syntax(cause).at(place));
        }
        Error::syntax("this ')' closes no '('").at(input.position(at))
    }
}
