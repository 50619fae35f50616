//! `treerank_encode` and `treerank_decode`.

use super::call::Call;
use super::error::{Error, Result};
use super::value::Contents;
use crate::families::{self, TextFamily};

/// The family that the first argument names, unless an argument is NULL.
fn family(call: &Call<'_>) -> Result<Option<Box<dyn TextFamily>>> {
    if call.arguments.iter().any(|argument| argument.is_null()) {
        return Ok(None);
    }
    Ok(Some(families::find(&call.arguments[0].text("the family")?, None, call.limits())?))
}

pub fn encode(call: &mut Call<'_>) -> Result<()> {
    if let Some(family) = family(call)? {
        call.give_blob(&family.encode(&call.arguments[1].text("the tree")?)?);
    }
    Ok(())
}

pub fn decode(call: &mut Call<'_>) -> Result<()> {
    if let Some(family) = family(call)? {
        let Contents::Blob(blob) = call.arguments[1].contents()? else {
            return Err(Error::new("the tree must be a blob"));
        };
        call.give_text(&family.decode(blob)?);
    }
    Ok(())
}
