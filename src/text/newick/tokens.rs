//! The parts of what Newick writes for one node: name, lengths and comments.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use memchr::memchr2;

pub(in crate::text) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The length of the run that `text` begins with, of bytes above `,` and not among `stops`. Every
/// blank, quote and control character ends it, and a square bracket among `stops` stands for its
/// brace too. It tests eight bytes a step.
#[inline]
pub(super) fn plain_len<const N: usize>(text: &[u8], stops: [u8; N]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    // The one bit in which a square bracket and its brace differ.
    const BRACE: u8 = b'[' ^ b'{';
    let stops = stops.map(|stop| stop | BRACE);
    // A borrow can mark a byte wrongly, but only after one that is marked rightly.
    let below = |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound)) & !word;
    let (words, rest) = text.as_chunks();
    for (at, word) in words.iter().map(|word| u64::from_le_bytes(*word)).enumerate() {
        let folded = word | (ONES * u64::from(BRACE));
        let mark = |marks, &stop| marks | below(folded ^ (ONES * u64::from(stop)), 1);
        let marks = stops.iter().fold(below(word, b',' + 1), mark) & (ONES << 7);
        if marks != 0 {
            return 8 * at + marks.trailing_zeros() as usize / 8;
        }
    }
    let is_plain = |&&byte: &&u8| byte > b',' && !stops.contains(&(byte | BRACE));
    8 * words.len() + rest.iter().take_while(is_plain).count()
}

/// The length of the comment that `text` begins with, if it is closed. Comments nest.
pub(in crate::text) fn comment_len(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (1, 1usize);
    while depth > 0 {
        at += memchr2(b'[', b']', &text[at..])?;
        depth = if text[at] == b'[' { depth + 1 } else { depth - 1 };
        at += 1;
    }
    Some(at)
}

/// What follows the comments and blanks that `text` begins with. `None` if one is not closed.
pub(in crate::text) fn past_comments(mut text: &[u8]) -> Option<&[u8]> {
    while text.starts_with(b"[") {
        text = text[comment_len(text)?..].trim_ascii_start();
    }
    Some(text)
}

/// The length of the SIMMAP length, such as `{a,0.1:b,0.2}`, that `text` begins with. If it is not
/// closed, the error is where that showed.
pub(super) fn map_len(text: &[u8]) -> Result<usize, usize> {
    match text[1..].iter().position(|byte| b"{}();".contains(byte)).map(|at| at + 1) {
        Some(at) if text[at] == b'}' => Ok(at + 1),
        stop => Err(stop.unwrap_or(text.len())),
    }
}

/// The length of the quoted word that `text` begins with, if it is closed.
///
/// A doubled quote stands for one. So does one after a backslash, unless the word can end there.
pub(in crate::text) fn quoted_len(text: &[u8]) -> Option<usize> {
    let (quote, mut at) = (text[0], 1);
    loop {
        at += memchr::memchr(quote, &text[at..])?;
        let run = text[at..].iter().take_while(|&&byte| byte == quote).count();
        let backslash = text[at - 1] == b'\\';
        at += run;
        let next = text[at..].iter().find(|&&byte| !is_blank(byte));
        let can_end = next.is_none_or(|byte| b",():;[=".contains(byte));
        if if backslash { can_end } else { run % 2 == 1 } {
            return Some(at);
        }
    }
}

/// What a quoted word stands for.
pub(in crate::text) fn unquote(word: &[u8]) -> Cow<'_, [u8]> {
    let (quote, inside) = (word[0], &word[1..word.len() - 1]);
    if memchr::memchr3(quote, b'\n', b'\r', inside).is_none() {
        return inside.into();
    }
    let (mut plain, mut at) = (Vec::new(), 0);
    while let Some(&byte) = inside.get(at) {
        let escapes = (byte == quote || byte == b'\\') && inside.get(at + 1) == Some(&quote);
        let doubled_next = byte == b'\\' && inside.get(at + 2) == Some(&quote);
        at += usize::from(escapes && !doubled_next);
        plain.extend(Some(inside[at]).filter(|byte| !matches!(byte, b'\n' | b'\r')));
        at += 1;
    }
    plain.into()
}

/// Whether `text` begins with `word`, in any letter case.
pub(in crate::text) fn begins(text: &[u8], word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Token {
    Blanks,
    Comment,
    Colon,
    Quoted,
    /// Anything else, up to a comment, a colon or a line end, less its trailing blanks. A SIMMAP
    /// length is one word.
    Word,
}

/// Cuts a node's text into tokens. A quote opens a word only at the start or after a colon.
pub(crate) fn tokens(mut text: &[u8]) -> impl Iterator<Item = (Token, &[u8])> {
    let (mut fresh, mut in_length) = (true, false);
    core::iter::from_fn(move || {
        let (token, len) = match *text.first()? {
            b'[' => (Token::Comment, comment_len(text).unwrap_or(text.len())),
            b':' => (Token::Colon, 1),
            b'\'' | b'"' if fresh && quoted_len(text).is_some() => {
                (Token::Quoted, quoted_len(text)?)
            }
            b'{' if fresh && in_length && map_len(text).is_ok() => {
                (Token::Word, map_len(text).ok()?)
            }
            byte if is_blank(byte) => {
                (Token::Blanks, text.iter().take_while(|&&byte| is_blank(byte)).count())
            }
            _ => {
                let end = text.iter().position(|byte| matches!(byte, b'[' | b':' | b'\n' | b'\r'));
                let word = &text[..end.unwrap_or(text.len())];
                (Token::Word, word.iter().rposition(|&byte| !is_blank(byte))? + 1)
            }
        };
        in_length |= token == Token::Colon;
        fresh = token == Token::Colon || fresh && matches!(token, Token::Blanks | Token::Comment);
        Some((token, text.split_off(..len)?))
    })
}

/// The [`tokens`] of a node's text, with a name whole that they would cut at an escaped quote.
pub(super) fn node_tokens(text: &[u8]) -> impl Iterator<Item = (Token, &[u8])> {
    let (blanks, trimmed) = text.split_at(text.len() - text.trim_ascii_start().len());
    let name = text.contains(&b'\\').then(|| name_past_escape(trimmed)).flatten();
    let rest = name.map_or(text, |name| &trimmed[name.len()..]);
    let first =
        name.into_iter().flat_map(move |name| [(Token::Blanks, blanks), (Token::Quoted, name)]);
    first.filter(|token| !token.1.is_empty()).chain(tokens(rest))
}

/// The quoted name that `text` begins with, if [`quoted_len`] cuts it short. In `'ash\' [a1]'` the
/// word could end before the brackets, and only the quote after them shows that it does not.
fn name_past_escape(text: &[u8]) -> Option<&[u8]> {
    let mut tokens = tokens(text).take_while(|token| token.0 != Token::Colon);
    let (_, first) = tokens.next().filter(|token| token.0 == Token::Quoted)?;
    let (quote, mut len) = (first[0], first.len());
    if !first.ends_with(&[b'\\', quote]) {
        return None;
    }
    let ends = tokens.filter_map(|(token, bytes)| {
        len += bytes.len();
        (token == Token::Word && bytes.ends_with(&[quote])).then_some(len)
    });
    ends.last().map(|len| &text[..len])
}

#[cfg(test)]
mod tests {
    use super::plain_len;

    #[test]
    fn a_plain_run_ends_at_the_same_byte_in_every_place() {
        for (byte, place) in (0..=255).flat_map(|byte| (0..19).map(move |place| (byte, place))) {
            for filler in [b'-', b':', b'Z', 0x80, 0xff] {
                let mut text = [filler; 19];
                text[place] = byte;
                let ends = byte <= b',' || b";[{".contains(&byte);
                assert_eq!(plain_len(&text, *b";["), if ends { place } else { 19 }, "{text:?}");
            }
        }
    }
}
