//! The nodes of a JSON text.

use alloc::vec::Vec;

use crate::error::Result;
use crate::pack::builder::Builder;
use crate::pack::label::{BOOL, LIST, MAP};
use crate::text::json::{Token, Tokens};

/// Adds the value of a text that is one document.
pub(in crate::pack) fn add_document(builder: &mut Builder<'_>, text: &str) -> Result<()> {
    let (mut tokens, mut open) = (Tokens::new(text), Vec::new());
    while let Some(token) = tokens.next()? {
        match token {
            Token::OpenMap => open.push(builder.open(MAP, "")?),
            Token::OpenList => open.push(builder.open(LIST, "")?),
            Token::Close => open.pop().into_iter().for_each(|node| builder.close(node)),
            Token::Key(text) | Token::String(text) => builder.text(text)?,
            Token::Number(text) => builder.exact_number(text)?,
            Token::True => builder.leaf(BOOL, &[1])?,
            Token::False => builder.leaf(BOOL, &[0])?,
            Token::Null => builder.null()?,
        }
    }
    Ok(())
}
