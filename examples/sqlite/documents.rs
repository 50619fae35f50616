//! A store of documents as packed rows. Its dictionaries are in a table of their own, and each row
//! names the one that it needs, so the store can train again and leave the old rows as they are.

use std::collections::HashMap;
use std::path::Path;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rusqlite::Connection;
use serde_json::{Value, json};
use treerank::pack::{self, Dictionary, Packer};

use crate::Result;

/// A new dictionary learns from this many of the latest documents.
const SAMPLES: u32 = 500;

struct Store {
    db: Connection,
    dictionaries: HashMap<u32, Dictionary>,
    /// The dictionary for new rows. Until the first is trained, rows need none.
    newest: Option<u32>,
}

impl Store {
    fn open(file: &Path) -> Result<Self> {
        let db = Connection::open(file)?;
        db.execute_batch(
            "CREATE TABLE IF NOT EXISTS documents (key INTEGER PRIMARY KEY, row BLOB NOT NULL);
             CREATE TABLE IF NOT EXISTS dictionaries (
                 generation INTEGER PRIMARY KEY, id INTEGER UNIQUE NOT NULL, bytes BLOB NOT NULL);",
        )?;
        let (mut dictionaries, mut newest) = (HashMap::new(), None);
        let query = "SELECT bytes FROM dictionaries ORDER BY generation";
        for bytes in db.prepare(query)?.query_map([], |row| row.get::<_, Vec<u8>>(0))? {
            let dictionary = Dictionary::from_bytes(&bytes?)?;
            newest = Some(dictionary.id());
            dictionaries.insert(dictionary.id(), dictionary);
        }
        Ok(Self { db, dictionaries, newest })
    }

    fn packer(&self, id: Option<u32>) -> Result<Packer<'_>> {
        let Some(id) = id else { return Ok(Packer::new()) };
        Ok(self.dictionaries.get(&id).ok_or("a row's dictionary is missing")?.packer())
    }

    /// Stores the documents, and returns the bytes of their rows.
    fn insert(&self, documents: &[Value]) -> Result<usize> {
        let (packer, mut bytes) = (self.packer(self.newest)?, 0);
        let transaction = self.db.unchecked_transaction()?;
        for document in documents {
            let row = packer.pack(document)?;
            bytes += row.len();
            transaction.execute("INSERT INTO documents (row) VALUES (?)", [row])?;
        }
        transaction.commit()?;
        Ok(bytes)
    }

    /// The last `count` documents, the oldest first.
    fn latest(&self, count: u32) -> Result<Vec<Value>> {
        let mut query = self.db.prepare("SELECT row FROM documents ORDER BY key DESC LIMIT ?")?;
        let mut documents = Vec::new();
        for row in query.query_map([count], |row| row.get::<_, Vec<u8>>(0))? {
            let row = row?;
            documents.push(self.packer(pack::dictionary_id(&row)?)?.unpack(&row)?);
        }
        documents.reverse();
        Ok(documents)
    }

    fn train(&mut self) -> Result {
        let dictionary = Dictionary::train(self.latest(SAMPLES)?)?;
        // An id has 23 bits, so two dictionaries may share one, and a row could not tell them
        // apart. Then the store goes on with the dictionary that it has.
        if self.dictionaries.contains_key(&dictionary.id()) {
            return Ok(());
        }
        // The dictionary is stored before any row that needs it.
        let values = (dictionary.id(), dictionary.to_bytes());
        self.db.execute("INSERT INTO dictionaries (id, bytes) VALUES (?, ?)", values)?;
        self.newest = Some(dictionary.id());
        self.dictionaries.insert(dictionary.id(), dictionary);
        Ok(())
    }
}

/// Made-up orders from a tree nursery.
fn orders(species: &[&str], rng: &mut ChaCha8Rng) -> Vec<Value> {
    let order = |_| {
        let items: Vec<_> = (0..rng.random_range(1..6))
            .map(|_| json!({ "species": species.choose(rng), "count": rng.random_range(1..20) }))
            .collect();
        json!({ "customer": rng.random_range(0..5000), "paid": rng.random_bool(0.9), "items": items })
    };
    (0..SAMPLES).map(order).collect()
}

pub fn run(file: &Path) -> Result {
    let (mut store, mut rng) = (Store::open(file)?, ChaCha8Rng::seed_from_u64(1));
    let (broadleaves, conifers) = (["ash", "elm", "oak", "beech"], ["fir", "yew", "larch", "pine"]);
    let (mut all, mut sizes) = (Vec::new(), Vec::new());
    for (stage, species, trains_after) in [
        ("with no dictionary", broadleaves, true),
        ("with the first dictionary", broadleaves, false),
        ("once the data has changed", conifers, true),
        ("with the second dictionary", conifers, false),
    ] {
        let batch = orders(&species, &mut rng);
        let json: usize = batch.iter().map(|order| order.to_string().len()).sum();
        let packed = store.insert(&batch)?;
        println!("{} documents {stage}: {packed} bytes as rows, {json} as JSON", batch.len());
        if trains_after {
            store.train()?;
        }
        all.extend(batch);
        sizes.push(packed);
    }
    assert!(sizes[1] < sizes[0] && sizes[3] < sizes[2]);

    drop(store);
    let store = Store::open(file)?;
    assert_eq!(store.dictionaries.len(), 2);
    assert_eq!(store.latest(u32::MAX)?, all);
    Ok(())
}
