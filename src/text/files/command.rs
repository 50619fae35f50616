//! The words of one NEXUS command.

use alloc::string::String;
use alloc::vec::Vec;

use memchr::memchr3;

use crate::text::input::encoding::to_str;
use crate::text::newick::tokens::{begins, comment_len, is_blank, quoted_len, unquote};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keyword {
    Begin,
    End,
    TaxLabels,
    Title,
    Link,
    Translate,
    Tree,
    Other,
}

impl Keyword {
    fn of(word: &[u8]) -> Self {
        const ALL: [(&str, Keyword); 9] = [
            ("tree", Keyword::Tree),
            ("utree", Keyword::Tree),
            ("begin", Keyword::Begin),
            ("end", Keyword::End),
            ("endblock", Keyword::End),
            ("taxlabels", Keyword::TaxLabels),
            ("title", Keyword::Title),
            ("link", Keyword::Link),
            ("translate", Keyword::Translate),
        ];
        let found = ALL.iter().find(|known| word.eq_ignore_ascii_case(known.0.as_bytes()));
        found.map_or(Self::Other, |known| known.1)
    }
}

/// The widest gap before a word.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Gap {
    /// At most a comment, which parts nothing.
    None,
    Blank,
    Line,
    Comma,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Semicolon,
    /// `TREE name =`. The tree follows.
    Equals,
    /// The `;` is missing, and a TREE command follows.
    Missing,
}

pub(super) struct Command {
    pub keyword: Keyword,
    /// The words after the keyword, for the commands that bear on names.
    pub words: Vec<(Gap, String)>,
    pub ending: Ending,
    pub len: usize,
}

/// The keyword that `text` begins with, and its length.
fn keyword(text: &[u8]) -> Option<(Keyword, usize)> {
    let (mut word, mut at) = (Vec::new(), 0);
    loop {
        let letters = text[at..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        word.extend_from_slice(&text[at..at + letters]);
        at += letters;
        match (Keyword::of(&word), text.get(at)?) {
            (Keyword::Other, b'[') => at += comment_len(&text[at..])?,
            (keyword, _) => return Some((keyword, at)),
        }
    }
}

/// The length of the quoted word that `text` begins with, in a command that may be free text.
/// There a quote may be a lone mark for inches or feet, whose length is 1.
fn loose_quoted_len(text: &[u8], ended: bool) -> Option<usize> {
    let lone = ended.then_some(1);
    let len = match text[0] {
        b'"' => match memchr3(b'"', b'\n', b'\r', &text[1..]) {
            Some(at) if text[at + 1] == b'"' => at + 2,
            Some(_) => return Some(1),
            None => return lone,
        },
        _ => match quoted_len(text) {
            Some(len) if ended || !text[len..].trim_ascii_start().is_empty() => len,
            _ => return lone,
        },
    };
    let mut commands = text[..len].split(|&byte| byte == b';').skip(1);
    let hides_trees = commands.any(|command| begins(command.trim_ascii_start(), "begin trees"));
    Some(if hides_trees { 1 } else { len })
}

impl Command {
    /// The command that `text` begins with. `None` if its end is not in the text. Unless
    /// `trees_count`, TREE is a command like any other.
    pub fn read(text: &[u8], ended: bool, trees_count: bool) -> Option<Self> {
        let (keyword, mut at) = match keyword(text)? {
            (Keyword::Tree | Keyword::Translate, len) if !trees_count => (Keyword::Other, len),
            found => found,
        };
        let keeps_words = !matches!(keyword, Keyword::Tree | Keyword::End | Keyword::Other);
        let has_names = matches!(keyword, Keyword::Translate | Keyword::TaxLabels);
        let (mut words, mut gap) = (Vec::<(Gap, String)>::new(), Gap::Blank);
        // Where a word TREE may begin the next command, and the words before it.
        let mut next_tree: Option<(usize, usize)> = None;
        loop {
            let rest = &text[at..];
            let widen = |wider: Gap| if wider > gap { wider } else { gap };
            let (len, after) = match (*rest.first()?, next_tree) {
                (b';', _) => {
                    return Some(Self { keyword, words, ending: Ending::Semicolon, len: at + 1 });
                }
                (b'=', Some((len, count))) => {
                    words.truncate(count);
                    return Some(Self { keyword, words, ending: Ending::Missing, len });
                }
                (b'=', None) if keyword == Keyword::Tree => {
                    return Some(Self { keyword, words, ending: Ending::Equals, len: at + 1 });
                }
                (b'[', _) => (comment_len(rest)?, gap),
                (b',', _) => {
                    next_tree = None;
                    (1, Gap::Comma)
                }
                (b'\n' | b'\r', _) => (1, widen(Gap::Line)),
                (byte, _) if byte == b'=' || is_blank(byte) => (1, widen(Gap::Blank)),
                (b'\'' | b'"', _) if gap != Gap::None || has_names => {
                    let len =
                        if has_names { quoted_len(rest)? } else { loose_quoted_len(rest, ended)? };
                    if keeps_words && len > 1 {
                        words.push((widen(Gap::Blank), to_str(&unquote(&rest[..len])).into()));
                    }
                    (len, Gap::Blank)
                }
                _ => {
                    let len = rest.iter().position(|&b| is_blank(b) || b",;=[".contains(&b))?;
                    let may_begin = gap == Gap::Line || keyword == Keyword::Translate;
                    if (trees_count || keyword == Keyword::Begin)
                        && may_begin
                        && next_tree.is_none()
                        && Keyword::of(&rest[..len]) == Keyword::Tree
                    {
                        next_tree = Some((at, words.len()));
                    }
                    match words.last_mut() {
                        Some(word) if gap == Gap::None => word.1 += &to_str(&rest[..len]),
                        _ if keeps_words => words.push((gap, to_str(&rest[..len]).into())),
                        _ => {}
                    }
                    (len, Gap::None)
                }
            };
            (at, gap) = (at + len, after);
        }
    }
}
