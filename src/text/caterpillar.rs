//! Peter Luschny's caterpillar notation: a walk around an increasing tree, larger children first,
//! with a node's number for the step down to it and `^` for a step up.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::input::{Input, Line};
use crate::error::{Error, ErrorKind, Result, check_range};
use crate::limits::{Limit, Limits};
use crate::tree::IncreasingTree;

/// From this n on a node can have two digits, so spaces part the numbers.
const SPACED_FROM: usize = 10;

impl IncreasingTree {
    /// The caterpillar, such as `134^^2^^`. From n = 10 on, a space parts adjacent numbers.
    pub fn to_caterpillar(&self) -> String {
        let mut out = String::new();
        for (node, up) in self.caterpillar() {
            out.push_str(&node.to_string());
            out.extend(core::iter::repeat_n('^', up));
            if up == 0 && self.power() >= SPACED_FROM {
                out.push(' ');
            }
        }
        out
    }

    /// Reads a caterpillar. Children may come in any order.
    pub fn from_caterpillar(text: &str) -> Result<Self> {
        Input::whole(text, Limits::new()).only(|input| input.read_line(true, Line::caterpillar))
    }
}

impl Line {
    pub(crate) fn caterpillar(&self, limits: &Limits) -> Result<IncreasingTree> {
        let n = self.text.matches('^').count();
        limits.check(Limit::Nodes, n as u64 + 1)?;
        let digits = self.text.bytes().filter(u8::is_ascii_digit).count();
        let longest = if n < SPACED_FROM || digits < SPACED_FROM { 1 } else { usize::MAX };
        let (mut steps, mut branch) = (Vec::new(), Vec::new());
        let mut rest = self.text.trim_start();
        while let Some(first) = rest.chars().next() {
            let digits = rest.bytes().take_while(u8::is_ascii_digit).take(longest).count();
            let word;
            (word, rest) = rest.split_at(digits.max(first.len_utf8()));
            let fault = |cause| Err(self.blame(word, Error::syntax(cause)));
            match first {
                '^' if branch.pop().is_none() => return fault("a step up from the root"),
                '0'..='9' if steps.len() == n => return fault("too few '^': each node needs one"),
                '0'..='9' => {
                    let node: u32 = self.number(word)?;
                    steps.push((word, node, branch.last().copied().unwrap_or(0)));
                    branch.push(node);
                }
                _ if first == '^' || first == ',' || first.is_whitespace() => {}
                _ => return fault("expected a node's number or '^'"),
            }
        }
        let mut parents = vec![None; n + 1];
        for (word, node, parent) in steps {
            let blame = |error| self.blame(&word[..0], error);
            check_range(node.into(), 1, n as u64).map_err(blame)?;
            if parents[node as usize].replace(parent).is_some() {
                return Err(blame(ErrorKind::RepeatedLabel { label: node.into() }.into()));
            } else if parent > node {
                let (node, parent) = (node as usize, parent as usize);
                return Err(blame(ErrorKind::NotIncreasing { node, parent }.into()));
            }
        }
        IncreasingTree::from_parents(parents)
    }
}
