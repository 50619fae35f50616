//! Trees in redb: phylogenies as keys, and trees with values as values.
//!
//! `cargo run --example redb`

use std::collections::HashMap;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use redb::{Database, ReadableDatabase, ReadableTable, TableDefinition};
use treerank::{Family, Ordered, Phylogenies, Tree};

const TREES: TableDefinition<&[u8], &[u8]> = TableDefinition::new("trees");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut rng, mut trees) = (ChaCha8Rng::seed_from_u64(1), HashMap::new());
    for _ in 0..500 {
        let value = Tree::new(Ordered.random(100, &mut rng)?, (0..100u8).collect())?;
        trees.insert(Phylogenies.random(30, &mut rng)?, value);
    }

    let folder = tempfile::tempdir()?;
    let file = folder.path().join("trees.redb");
    {
        let db = Database::create(&file)?;
        let write = db.begin_write()?;
        let mut table = write.open_table(TREES)?;
        for (key, value) in &trees {
            table.insert(&*Phylogenies.encode(key)?, &*postcard::to_allocvec(value)?)?;
        }
        drop(table);
        write.commit()?;
    }

    let db = Database::open(&file)?;
    let (mut found, mut stored) = (HashMap::new(), 0);
    for row in db.begin_read()?.open_table(TREES)?.iter()? {
        let (key, value) = row?;
        found.insert(Phylogenies.decode(key.value())?, postcard::from_bytes(value.value())?);
        stored += key.value().len() + value.value().len();
    }
    assert_eq!(found, trees);
    println!(
        "{} rows: {stored} bytes, {} as JSON",
        found.len(),
        serde_json::to_string(&found)?.len()
    );
    Ok(())
}

#[test]
fn trees_come_back() {
    main().unwrap();
}
