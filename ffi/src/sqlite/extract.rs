//! `treerank_extract`.
//!
//! Releases of SQLite differ on odd paths, on a zero in a string, and on the last bit of a real
//! number. So only what they agree on is done here: following the plain start of a path within the
//! row, and giving a plain value. The connection's own `json_extract` does the rest, on that part.

use treerank::ErrorKind;
use treerank::pack::{Packer, Reader, Stored};

use super::call::Call;
use super::connection::Parameter;
use super::error::{Error, Result};
use super::kind::Kind;
use super::path::{Split, respell};
use super::rows::with_packer;
use super::value::{Contents, Value};

pub fn extract(call: &mut Call<'_>) -> Result<()> {
    let Some((&document, paths)) = call.arguments.split_first() else {
        return Err(Error::new("it takes a document and paths"));
    };
    match (document.contents()?, paths) {
        (Contents::Null, _) => Ok(()),
        (Contents::Blob(row), _) => {
            let only_path = if let [path] = paths { as_str(*path) } else { None };
            // With no plain start the row is read whole, and so is checked to its end.
            match only_path.and_then(Split::of).filter(|split| !split.pointer.is_empty()) {
                Some(split) => extract_one(call, row, split),
                None => extract_from_whole(call, row, paths),
            }
        }
        _ => {
            let arguments: Vec<_> = call.arguments.iter().copied().map(Parameter::Value).collect();
            call.give_json_extract(&arguments)
        }
    }
}

fn extract_from_whole(call: &Call<'_>, row: &[u8], paths: &[Value<'_>]) -> Result<()> {
    let json = with_packer(call, row, |packer| packer.unpack_json(row))?;
    let respelled: Vec<Option<String>> =
        paths.iter().map(|path| Some(respell(as_str(*path)?).into_owned())).collect();
    let mut arguments = vec![Parameter::Text(&json)];
    for (&path, respelled) in paths.iter().zip(&respelled) {
        arguments.push(respelled.as_deref().map_or(Parameter::Value(path), Parameter::Text));
    }
    call.give_json_extract(&arguments)
}

fn as_str(value: Value<'_>) -> Option<&str> {
    match value.contents().ok()? {
        Contents::Text(text) => str::from_utf8(text).ok(),
        _ => None,
    }
}

fn extract_one(call: &Call<'_>, row: &[u8], split: Split<'_>) -> Result<()> {
    let json = match with_packer(call, row, |packer| follow(packer, row, &split))? {
        Found::Nothing => return Ok(()),
        Found::Unsure => return extract_from_whole(call, row, &call.arguments[1..]),
        Found::Part(json) => json,
    };
    if split.rest.is_empty() && give_plain(call, &json) {
        return Ok(());
    }
    let rest = format!("${}", respell(split.rest));
    call.give_json_extract(&[Parameter::Text(&json), Parameter::Text(&rest)])
}

/// Gives the SQL value of a JSON text and returns true, unless it has escapes to undo or is an odd
/// number.
fn give_plain(call: &Call<'_>, json: &str) -> bool {
    match json.as_bytes() {
        b"null" => {}
        b"true" => call.give_integer(1),
        b"false" => call.give_integer(0),
        [b'{' | b'[', ..] => call.give_json(json),
        [b'"', text @ .., b'"'] if !text.contains(&b'\\') => {
            call.give_text(&json[1..json.len() - 1])
        }
        _ => match (json.parse(), short_real(json)) {
            (Ok(integer), _) => call.give_integer(integer),
            (_, Some(real)) => call.give_real(real),
            _ => return false,
        },
    }
    true
}

/// A real such as a price, which every release rounds rightly. SQLite divides its digits by a power of
/// ten, with at least 11 bits to spare or with none. With three decimals, the quotient is at least
/// 5⁻³ of a half step from a tie, so rounding twice gives what rounding once does.
fn short_real(json: &str) -> Option<f64> {
    const MOST_DECIMALS: usize = 3;
    /// The digits of no longer a number are sure to fit a double.
    const MOST_LEN: usize = 16;
    let (_, decimals) = json.split_once('.')?;
    let is_short = json.len() <= MOST_LEN && decimals.len() <= MOST_DECIMALS;
    (is_short && decimals.bytes().all(|digit| digit.is_ascii_digit())).then(|| json.parse().ok())?
}

enum Found {
    Nothing,
    Part(String),
    /// The pointer may not lead where the path does.
    Unsure,
}

fn follow(packer: Packer<'_>, row: &[u8], split: &Split<'_>) -> treerank::Result<Found> {
    let mut reader = packer.read_row(row)?;
    // A pointer cannot go into a tree or bytes from Rust or Python, but a path goes into their JSON.
    let found = match part(&mut reader, &split.pointer) {
        Err(error) if matches!(error.kind(), ErrorKind::Value { .. }) => return Ok(Found::Unsure),
        found => found?.map(Stored::to_json).transpose()?,
    };
    for &(len, asked) in &split.numbers {
        let Some(parent) = part(&mut reader, &split.pointer[..len])? else { break };
        match Kind::of(parent) {
            Kind::Bytes => return Ok(Found::Unsure),
            kind if kind == asked => {}
            _ => return Ok(Found::Nothing),
        }
    }
    Ok(found.map_or(Found::Nothing, Found::Part))
}

fn part<'r, 'a>(
    reader: &'r mut Reader<'a>,
    pointer: &str,
) -> treerank::Result<Option<Stored<'r, 'a>>> {
    reader.seek(0);
    reader.next_value()?.map_or(Ok(None), |whole| whole.get(pointer))
}
