//! `treerank_pack`, `treerank_unpack`, `treerank_id` and `treerank_train`.

use treerank::ErrorKind;
use treerank::pack::{self, Dictionary, Flat, Packer, Trainer};

use super::cache::{Purpose, check_dictionary_len};
use super::call::Call;
use super::error::{Error, Result};
use super::value::{Contents, Value};
use crate::format::Format;

/// The magic number of a dictionary.
const DICTIONARY_START: &[u8] = b"\x89TRD";

/// The format that an optional last argument names.
fn format(argument: Option<&Value<'_>>) -> Result<Format> {
    match argument.map(|name| name.text("the format")).transpose()?.as_deref() {
        None => Ok(Format::Json),
        Some(name) if name.eq_ignore_ascii_case("json") => Ok(Format::Json),
        Some(name) if name.eq_ignore_ascii_case("newick") => Ok(Format::Newick),
        Some(_) => Err(Error::new("the format must be 'json' or 'newick'")),
    }
}

#[inline]
fn needed_id(row: &[u8]) -> Result<Option<i64>> {
    pack::dictionary_id(row).map(|id| id.map(i64::from)).map_err(|error| match error.kind() {
        ErrorKind::NewerVersion { .. } => Error::new(
            "the blob is not a row, or is one of a newer treerank: if it holds text, cast it to TEXT",
        ),
        _ => error.into(),
    })
}

/// What `read` makes of a row, with a packer that has the row's dictionary.
#[inline]
pub fn with_packer<T>(
    call: &Call<'_>,
    row: &[u8],
    read: impl FnOnce(Packer<'_>) -> treerank::Result<T>,
) -> Result<T> {
    let dictionary = needed_id(row)?.map(|id| call.dictionary(id, Purpose::Reading)).transpose()?;
    let packer = dictionary.as_ref().map_or_else(Packer::new, Dictionary::packer);
    Ok(read(packer.with_limits(call.limits()))?)
}

/// All that a row holds, whichever format or language wrote it.
fn flatten_row(call: &Call<'_>, row: &[u8]) -> Result<Flat> {
    with_packer(call, row, |packer| Flat::from_tree(&packer.unpack_tree(row)?, call.limits()))
}

pub fn pack(call: &mut Call<'_>) -> Result<()> {
    let (document, id) = (call.arguments[0], call.arguments[1]);
    if document.is_null() {
        return Ok(());
    }
    // Were NULL to give NULL here, an UPDATE with an unbound id would erase every document.
    let id = match id.contents()? {
        Contents::Integer(id) => Some(id),
        Contents::Text(_) => id.text("the id")?.parse().ok(),
        Contents::Null => return Err(Error::new("the dictionary's id is NULL")),
        _ => None,
    };
    let id = id.ok_or_else(|| Error::new("the dictionary's id must be an integer"))?;
    let (format, dictionary) =
        (format(call.arguments.get(2))?, call.dictionary(id, Purpose::Packing)?);
    let packer = dictionary.packer().with_limits(call.limits());
    call.give_blob(&match document.contents()? {
        Contents::Blob(row) => packer.pack_flat(&flatten_row(call, row)?)?,
        _ => format.pack(packer, &document.text("the document")?)?,
    });
    Ok(())
}

pub fn unpack(call: &mut Call<'_>) -> Result<()> {
    let (document, format_name) = (call.arguments[0], call.arguments.get(1));
    if document.is_null() {
        return Ok(());
    }
    let format = format(format_name)?;
    match document.contents()? {
        Contents::Blob(row) => {
            call.give_text(&with_packer(call, row, |packer| format.unpack(packer, row))?)
        }
        _ => call.give_value(document),
    }
    Ok(())
}

/// One row in 2³¹ begins as a dictionary does, but hardly with a version and its complement too.
fn is_dictionary(bytes: &[u8]) -> bool {
    matches!(bytes.strip_prefix(DICTIONARY_START), Some(&[version, check, ..]) if check == !version)
}

pub fn id(call: &mut Call<'_>) -> Result<()> {
    let id = match call.arguments[0].contents()? {
        Contents::Blob(bytes) if is_dictionary(bytes) => {
            check_dictionary_len(bytes.len())?;
            Some(Dictionary::from_bytes(bytes)?.id().into())
        }
        Contents::Blob(row) => needed_id(row)?,
        _ => None,
    };
    if let Some(id) = id {
        call.give_integer(id);
    }
    Ok(())
}

fn trainer<'c>(call: &'c mut Call<'_>) -> Result<&'c mut Option<Box<Trainer>>> {
    // SAFETY: only the two halves of `treerank_train` call this, and it asks for nothing else.
    unsafe { call.aggregate() }
}

pub fn add_sample(call: &mut Call<'_>) -> Result<()> {
    let document = call.arguments[0];
    if document.is_null() {
        return Ok(());
    }
    // SQLite calls `train` after a failure too, which then finds no trainer and wastes no time.
    let mut taken = trainer(call)?.take().unwrap_or_default();
    let format = format(call.arguments.get(1))?;
    taken.add_flat(&match document.contents()? {
        Contents::Blob(row) => flatten_row(call, row)?,
        _ => format.flatten(&document.text("the document")?, call.limits())?,
    })?;
    *trainer(call)? = Some(taken);
    Ok(())
}

pub fn train(call: &mut Call<'_>) -> Result<()> {
    if let Some(trainer) = trainer(call)?.take() {
        call.give_blob(&trainer.train().to_bytes());
    }
    Ok(())
}
