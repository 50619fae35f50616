//! Whether the bytes of a frame are JSON.

use super::fault::Fault;
use super::tokens::Tokens;

/// The text, if it is one document and no more.
pub(super) fn one_document(bytes: &[u8]) -> Result<&str, Fault> {
    let text = unicode(bytes)?;
    match Tokens::new(text).end()? {
        end if end == text.len() => Ok(text),
        end => Err(Fault::after_document(bytes, end)),
    }
}

/// Fails unless the text is one document or more.
pub(super) fn documents(bytes: &[u8]) -> Result<(), Fault> {
    let (text, mut start) = (unicode(bytes)?.trim_ascii_end(), 0);
    while start < text.len() {
        let rest = &text[start..];
        let first = start + rest.len() - rest.trim_ascii_start().len();
        start += Tokens::new(rest).end().map_err(|fault| match start + fault.at {
            at if at == first && start > 0 => Fault::after_document(bytes, at),
            at => Fault { at, ..fault },
        })?;
    }
    Ok(())
}

fn unicode(bytes: &[u8]) -> Result<&str, Fault> {
    str::from_utf8(bytes).map_err(|error| {
        let at = error.valid_up_to();
        let cause = match bytes[at..] {
            // What half a pair of UTF-16 has become.
            [0xed, 0xa0..=0xbf, 0x80..=0xbf, ..] => {
                "the text is not Unicode: it has a lone surrogate"
            }
            _ => "JSON must be UTF-8 or UTF-16; save the file as one of them",
        };
        Fault { at, cause }
    })
}
