//! An append-only log in redb. Events are packed together in pages of at most 4 KiB, and each page is
//! stored under the sequence number of its first event.
//!
//! `cargo run --example log`

use std::error::Error;
use std::path::Path;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use redb::{Database, ReadableDatabase, ReadableTable, TableDefinition};
use serde::{Deserialize, Serialize};
use treerank::pack::Dictionary;

const PAGES: TableDefinition<u64, &[u8]> = TableDefinition::new("pages");
const DICTIONARY: TableDefinition<(), &[u8]> = TableDefinition::new("dictionary");
const PAGE_BYTES: usize = 4096;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Event {
    time: u64,
    path: String,
    status: u16,
}

struct Log {
    db: Database,
    dictionary: Dictionary,
}

impl Log {
    /// A new log, for events like these samples.
    fn create(file: &Path, samples: &[Event]) -> Result<Self> {
        let db = Database::create(file)?;
        let (dictionary, write) = (Dictionary::train(samples)?, db.begin_write()?);
        if write.open_table(DICTIONARY)?.insert((), &*dictionary.to_bytes())?.is_some() {
            return Err("the log exists, and its pages need the dictionary that it has".into());
        }
        write.open_table(PAGES)?;
        write.commit()?;
        Ok(Self { db, dictionary })
    }

    fn open(file: &Path) -> Result<Self> {
        let db = Database::open(file)?;
        let stored = db.begin_read()?.open_table(DICTIONARY)?.get(())?;
        let dictionary =
            Dictionary::from_bytes(stored.ok_or("the log has no dictionary")?.value())?;
        Ok(Self { db, dictionary })
    }

    /// Stores all the events or none, and returns the sequence number of the first.
    fn append(&self, events: &[Event]) -> Result<u64> {
        let write = self.db.begin_write()?;
        let mut pages = write.open_table(PAGES)?;
        // The last page may have room, so its events are packed again with the new ones.
        let (mut key, tail): (u64, Vec<Event>) = match pages.pop_last()? {
            Some((key, page)) => (key.value(), self.dictionary.unpack_page(page.value())?),
            None => (0, Vec::new()),
        };
        let first = key + tail.len() as u64;
        let mut writer = self.dictionary.packer().page_writer().with_max_bytes(PAGE_BYTES);
        for event in tail.iter().chain(events) {
            // An empty page takes an event or fails, so this turns at most once.
            while !writer.push(event)? {
                let len = writer.len() as u64;
                pages.insert(key, &*writer.finish())?;
                key += len;
            }
        }
        pages.insert(key, &*writer.finish())?;
        drop(pages);
        write.commit()?;
        Ok(first)
    }

    /// The event with this sequence number. Its page is decoded only as far as the event.
    fn get(&self, number: u64) -> Result<Option<Event>> {
        let pages = self.db.begin_read()?.open_table(PAGES)?;
        let Some((key, page)) = pages.range(..=number)?.next_back().transpose()? else {
            return Ok(None);
        };
        let mut reader = self.dictionary.packer().read_page(page.value())?;
        reader.seek(usize::try_from(number - key.value())?);
        Ok(reader.next_value()?.map(|event| event.unpack()).transpose()?)
    }

    /// The bytes of each page.
    fn page_sizes(&self) -> Result<Vec<usize>> {
        let pages = self.db.begin_read()?.open_table(PAGES)?;
        pages.iter()?.map(|entry| Ok(entry?.1.value().len())).collect()
    }
}

/// Made-up requests to a web server.
fn requests(count: usize, seed: u64) -> Vec<Event> {
    let (mut rng, mut time) = (ChaCha8Rng::seed_from_u64(seed), 1_700_000_000_000);
    let request = |_| {
        time += rng.random_range(0..2000);
        let species = ["ash", "elm", "fir", "oak"].choose(&mut rng).expect("there are four");
        let path = format!("/trees/{species}/{}", rng.random_range(0..500));
        Event { time, path, status: if rng.random_bool(0.95) { 200 } else { 404 } }
    };
    (0..count).map(request).collect()
}

fn main() -> Result<()> {
    let (folder, events) = (tempfile::tempdir()?, requests(5000, 1));
    let log = Log::create(&folder.path().join("log.redb"), &requests(500, 2))?;
    for batch in events.chunks(700) {
        log.append(batch)?;
    }
    drop(log);

    let log = Log::open(&folder.path().join("log.redb"))?;
    let (sizes, json) = (log.page_sizes()?, serde_json::to_vec(&events)?.len());
    let (pages, bytes) = (sizes.len(), sizes.iter().sum::<usize>());
    println!("{} events in {pages} pages: {bytes} bytes, {json} as JSON", events.len());
    println!("event 4321: {:?}", log.get(4321)?.ok_or("it is missing")?);
    Ok(())
}

#[test]
fn events_are_found_by_their_numbers() -> Result<()> {
    let (folder, events) = (tempfile::tempdir()?, requests(3000, 3));
    let file = folder.path().join("log.redb");
    let log = Log::create(&file, &requests(100, 4))?;
    assert_eq!(log.get(0)?, None);
    assert_eq!((log.append(&[])?, log.append(&events[..1])?), (0, 0));
    assert_eq!(log.append(&events[1..2000])?, 1);
    drop(log);
    assert!(Log::create(&file, &[]).is_err());

    let log = Log::open(&file)?;
    assert_eq!(log.append(&events[2000..])?, 2000);
    let sizes = log.page_sizes()?;
    let (last, full) = sizes.split_last().unwrap();
    assert!(full.len() >= 2 && *last <= PAGE_BYTES, "{sizes:?}");
    assert!(full.iter().all(|size| (PAGE_BYTES - 64..=PAGE_BYTES).contains(size)), "{sizes:?}");
    for entry in log.db.begin_read()?.open_table(PAGES)?.iter()? {
        let first = entry?.0.value();
        for number in [first.saturating_sub(1), first, 2999] {
            assert_eq!(log.get(number)?.as_ref(), Some(&events[number as usize]));
        }
    }
    assert_eq!((log.get(3000)?, log.get(u32::MAX.into())?), (None, None));
    Ok(())
}

#[test]
fn an_event_that_no_page_holds_changes_nothing() -> Result<()> {
    let (folder, events) = (tempfile::tempdir()?, requests(2, 5));
    let log = Log::create(&folder.path().join("log.redb"), &events)?;
    log.append(&events[..1])?;
    let mut rng = ChaCha8Rng::seed_from_u64(6);
    let path = (0..4 * PAGE_BYTES).map(|_| rng.random_range('a'..='z')).collect();
    assert!(log.append(&[events[1].clone(), Event { time: 0, path, status: 414 }]).is_err());
    assert_eq!((log.get(0)?.as_ref(), log.get(1)?), (Some(&events[0]), None));
    Ok(())
}

#[test]
fn the_program_runs() {
    main().unwrap();
}
