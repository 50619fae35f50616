//! The commands of a NEXUS file, as far as they bear on its trees.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::tokens::{comment_len, is_blank, quoted_len, unquote};
use crate::text::encoding::to_str;

/// A TRANSLATE table: the name that each short name stands for.
pub(super) type Translation = BTreeMap<String, String>;

pub(super) enum Command {
    /// `BEGIN`, which ends the reach of a table.
    Begin,
    Translate(Translation),
    /// `TREE name =`. The tree follows.
    Tree,
    Other,
}

/// The command that `text` begins with, and its length. `None` if its end is not in the text.
pub(super) fn command(text: &[u8]) -> Option<(Command, usize)> {
    let keyword = &text[..text.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()];
    let is = |name: &str| keyword.eq_ignore_ascii_case(name.as_bytes());
    let (mut table, mut words) = (Translation::new(), Vec::<String>::new());
    let mut at = keyword.len();
    loop {
        let rest = &text[at..];
        let first = *rest.first()?;
        let len = match first {
            b'=' if is("tree") || is("utree") => return Some((Command::Tree, at + 1)),
            b'[' => comment_len(rest)?,
            b'\'' | b'"' => quoted_len(rest)?,
            b',' | b';' | b'=' => 1,
            _ if is_blank(first) => 1,
            _ => rest.iter().position(|&byte| is_blank(byte) || b",;=[".contains(&byte))?,
        };
        at += len;
        match first {
            _ if !is("translate") || first == b'[' || is_blank(first) => {}
            b',' | b';' => {
                if let [short, name @ ..] = &core::mem::take(&mut words)[..] {
                    table.insert(short.clone(), name.join(" "));
                }
            }
            b'\'' | b'"' => words.push(to_str(&unquote(&rest[..len])).into()),
            _ => words.push(to_str(&rest[..len]).into()),
        }
        match first {
            b';' if is("translate") => return Some((Command::Translate(table), at)),
            b';' if is("begin") => return Some((Command::Begin, at)),
            b';' => return Some((Command::Other, at)),
            _ => {}
        }
    }
}
