//! Trees in redb: phylogenies as keys, trees with values as values, and a directory tree that is
//! queried where redb holds it.
//!
//! `cargo run --example redb`

use std::collections::HashMap;
use std::error::Error;
use std::fs;
use std::path::Path;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use redb::{Database, ReadableDatabase, ReadableTable, TableDefinition};
use treerank::view::View;
use treerank::{Family, Ordered, Phylogenies, Tree, TreeBuilder};

const TREES: TableDefinition<&[u8], &[u8]> = TableDefinition::new("trees");
/// A directory's view, and a column beside it: for each node in preorder, and once more at the end,
/// the bytes in all files before it, as a little-endian `u64`.
const DIRECTORIES: TableDefinition<&str, (&[u8], &[u8])> = TableDefinition::new("directories");

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn keys_and_values() -> Result<()> {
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

/// The name and size of everything under `root`. Siblings are sorted, so a view finds them fast.
fn scan(root: &Path) -> Result<Tree<(Vec<u8>, u64)>> {
    let mut builder = TreeBuilder::new();
    // `None` ends a node.
    let mut waiting = vec![Some(root.to_owned())];
    while let Some(next) = waiting.pop() {
        let Some(path) = next else {
            builder.close();
            continue;
        };
        let (name, facts) = (path.file_name().unwrap_or_default(), path.symlink_metadata()?);
        builder.open((
            name.as_encoded_bytes().to_vec(),
            if facts.is_file() { facts.len() } else { 0 },
        ));
        waiting.push(None);
        if facts.is_dir() {
            let entries = fs::read_dir(&path)?.map(|entry| Ok(entry?.path()));
            let mut children = entries.collect::<Result<Vec<_>>>()?;
            children.sort();
            waiting.extend(children.into_iter().rev().map(Some));
        }
    }
    Ok(builder.finish()?)
}

fn store_directory(db: &Database, key: &str, root: &Path) -> Result<()> {
    let tree = scan(root)?;
    let view = View::encode_labeled(&tree.as_ref().map(|(name, _)| name))?;
    let (mut total, mut totals) = (0, 0u64.to_le_bytes().to_vec());
    for (_, size) in &tree {
        total += size;
        totals.extend(total.to_le_bytes());
    }
    let write = db.begin_write()?;
    write.open_table(DIRECTORIES)?.insert(key, (&view[..], &totals[..]))?;
    Ok(write.commit()?)
}

/// The name and total bytes of each entry at `path`. Nothing is decoded or copied to find them.
fn list(db: &Database, key: &str, path: &str) -> Result<Vec<(String, u64)>> {
    let table = db.begin_read()?.open_table(DIRECTORIES)?;
    let row = table.get(key)?.ok_or("no such directory")?;
    let (view, totals) = row.value();
    let view = View::open(view)?;
    let total_before = |node: usize| u64::from_le_bytes(totals.as_chunks().0[node]);
    let folder = view.root().find(path.split_terminator('/')).ok_or("no such path")?;
    let entries = folder.children().map(|entry| {
        // A subtree is a run of numbers in preorder.
        let (first, end) = (entry.index(), entry.index() + entry.subtree_size());
        let name = String::from_utf8_lossy(entry.label().unwrap_or_default());
        (name.into_owned(), total_before(end) - total_before(first))
    });
    Ok(entries.collect())
}

fn main() -> Result<()> {
    keys_and_values()?;
    let folder = tempfile::tempdir()?;
    let db = Database::create(folder.path().join("directories.redb"))?;
    store_directory(&db, "tests", &Path::new(env!("CARGO_MANIFEST_DIR")).join("tests"))?;
    for (name, bytes) in list(&db, "tests", "golden/v1")? {
        println!("tests/golden/v1/{name}: {bytes} bytes");
    }
    Ok(())
}

#[test]
fn a_directory_is_listed_with_its_sizes() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let root = folder.path().join("root");
    fs::create_dir_all(root.join("usr/lib/empty"))?;
    for (path, size) in [("usr/lib/a", 100), ("usr/lib/b", 20), ("usr/notes", 3), ("var", 4000)] {
        fs::write(root.join(path), vec![0; size])?;
    }
    let db = Database::create(folder.path().join("test.redb"))?;
    store_directory(&db, "root", &root)?;
    assert_eq!(list(&db, "root", "")?, [("usr".into(), 123), ("var".into(), 4000)]);
    assert_eq!(list(&db, "root", "usr")?, [("lib".into(), 120), ("notes".into(), 3)]);
    assert!(list(&db, "root", "usr/lib/empty")?.is_empty() && list(&db, "root", "etc").is_err());
    Ok(())
}

#[test]
fn trees_come_back() {
    main().unwrap();
}
