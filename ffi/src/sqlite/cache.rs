//! The dictionaries that a connection has parsed.
//!
//! The table is the truth. A parsed dictionary is used only after its bytes have been compared with
//! the table's, and then only for as long as the table cannot have changed.

use std::cell::RefCell;
use std::ffi::{CStr, c_int, c_uint};

use treerank::pack::Dictionary;

use super::connection::{Connection, Lookup, MAIN};
use super::error::{Error, Result};
use super::run::Run;

const TABLE: &CStr = c"treerank_dictionaries";
const COLUMN: &CStr = c"dictionary";
/// A parsed dictionary may take 100 times its bytes, and a database may be a stranger's.
const MOST_DICTIONARY_BYTES: usize = 4 << 20;
const MOST_KEPT_BYTES: usize = 2 * MOST_DICTIONARY_BYTES;
const MOST_KEPT: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Reading,
    Packing,
}

/// A part of a statement's run in which the connection has ended no INSERT, UPDATE or DELETE.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Moment {
    run: u64,
    total_changes: c_int,
}

struct Entry {
    id: i64,
    dictionary: Dictionary,
    bytes: Vec<u8>,
    /// When it was last known to be in the table.
    seen: Moment,
    /// Whether that holds for packing too. It does if only writes were running, which do all their
    /// work in one step. Between a query's steps, a rollback can take a dictionary and leave no trace.
    may_pack: bool,
    /// The version of the main database in which it was seen, if that was committed.
    version: Option<c_uint>,
}

/// The entries, with the one that was seen last at the end.
#[derive(Default)]
pub struct Cache(RefCell<Vec<Entry>>);

impl Cache {
    /// The dictionary that the table has under this id.
    #[inline]
    pub fn get(
        &self,
        connection: Connection,
        run: &Run,
        id: i64,
        purpose: Purpose,
    ) -> Result<Dictionary> {
        let now = Moment { run: run.number, total_changes: connection.total_changes() };
        if let Some(entry) = self.0.borrow_mut().iter_mut().rfind(|entry| entry.id == id) {
            if entry.seen == now && (entry.may_pack || purpose == Purpose::Reading) {
                return Ok(entry.dictionary.clone());
            }
            if entry.version.is_some() && entry.version == connection.committed_version() {
                (entry.seen, entry.may_pack) = (now, false);
                return Ok(entry.dictionary.clone());
            }
        }
        self.load(connection, id, now, purpose)
    }

    #[inline(never)]
    fn load(
        &self,
        connection: Connection,
        id: i64,
        now: Moment,
        purpose: Purpose,
    ) -> Result<Dictionary> {
        let at = self.0.borrow().iter().position(|entry| entry.id == id);
        let old = at.map(|at| self.0.borrow_mut().remove(at));
        let (bytes, is_in_main) = read(connection, id)?;
        let dictionary = match old.filter(|old| old.bytes == bytes) {
            Some(old) => old.dictionary,
            None => parse_as(id, &bytes)?,
        };
        let mut entries = self.0.borrow_mut();
        entries.push(Entry {
            id,
            dictionary: dictionary.clone(),
            bytes,
            seen: now,
            may_pack: purpose == Purpose::Packing && !connection.has_running_query(),
            version: connection.committed_version().filter(|_| is_in_main),
        });
        let kept_bytes =
            |entries: &[Entry]| entries.iter().map(|entry| entry.bytes.len()).sum::<usize>();
        while entries.len() > MOST_KEPT || kept_bytes(&entries) > MOST_KEPT_BYTES {
            entries.remove(0);
        }
        Ok(dictionary)
    }
}

pub fn check_dictionary_len(len: usize) -> Result<()> {
    if len > MOST_DICTIONARY_BYTES {
        let most = MOST_DICTIONARY_BYTES;
        return Err(Error::new(format!("a dictionary may have {most} bytes, but this has {len}")));
    }
    Ok(())
}

fn about(id: i64, error: Error) -> Error {
    let message = format!("dictionary {id} of treerank_dictionaries: {}", error.message);
    Error { message, ..error }
}

fn parse_as(id: i64, bytes: &[u8]) -> Result<Dictionary> {
    let dictionary = Dictionary::from_bytes(bytes).map_err(|error| about(id, error.into()))?;
    match dictionary.id() {
        own if i64::from(own) == id => Ok(dictionary),
        own => Err(about(id, Error::new(format!("it is another dictionary, whose id is {own}")))),
    }
}

/// The bytes under this id, and whether the main database has them. Failing that, the first attached
/// one that has them counts. A temporary table never does, since rows would outlive it.
fn read(connection: Connection, id: i64) -> Result<(Vec<u8>, bool)> {
    let mut has_table = false;
    let mut read_from = |schema: &CStr| match connection.open_blob([schema, TABLE, COLUMN], id)? {
        Lookup::Found(blob) => {
            check_dictionary_len(blob.len()).and_then(|()| blob.read()).map(Some)
        }
        Lookup::NoTable => Ok(None),
        Lookup::NoRow => {
            has_table = true;
            Ok(None)
        }
    };
    if let Some(bytes) = read_from(MAIN).map_err(|error| about(id, error))? {
        return Ok((bytes, true));
    }
    for schema in connection.attached()? {
        if let Some(bytes) = read_from(&schema).map_err(|error| about(id, error))? {
            return Ok((bytes, false));
        }
    }
    Err(Error::new(match has_table {
        true => format!("there is no dictionary {id} in treerank_dictionaries"),
        false => format!("no such table: treerank_dictionaries, which must hold dictionary {id}"),
    }))
}
