//! Shapes as an INTEGER and as BLOB keys, and a folder from disk with its names and sizes.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rusqlite::Connection;
use serde::Serialize;
use treerank::{Binary, Family, Ordered, Tree};

use crate::Result;

/// A name and a size.
type Entry = (String, u64);

/// What a derived `Serialize` would store, for comparison.
#[derive(Serialize)]
struct Node<T>(T, Vec<Node<T>>);

fn derived_len<T: Serialize>(tree: Tree<T>) -> Result<usize> {
    Ok(postcard::to_allocvec(&tree.fold(|value, children| Node(value, children.collect())))?.len())
}

fn read_folder(root: PathBuf) -> Result<Tree<Entry>> {
    let tree = Tree::unfold(root, |path: PathBuf| {
        let metadata = path.symlink_metadata().ok();
        let inside = metadata.iter().filter(|own| own.is_dir()).flat_map(|_| fs::read_dir(&path));
        let mut children: Vec<_> = inside.flatten().flatten().map(|entry| entry.path()).collect();
        children.sort();
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        ((name, metadata.map_or(0, |own| own.len())), children)
    });
    Ok(tree?)
}

pub fn run(folder: PathBuf, file: &Path) -> Result {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let small = Binary.random(35, &mut rng)?;
    let shapes =
        (0..1000).map(|_| Ordered.random(7, &mut rng)).collect::<treerank::Result<Vec<_>>>()?;
    let listing = read_folder(folder)?;

    let db = Connection::open(file)?;
    db.execute_batch(
        "BEGIN; CREATE TABLE small (tree INTEGER); CREATE TABLE shapes (tree BLOB);
         CREATE TABLE folders (tree BLOB);",
    )?;
    // Any binary tree of up to 35 inner nodes fits SQLite's signed INTEGER.
    db.execute("INSERT INTO small VALUES (?)", [i64::try_from(Binary.index(&small)?)?])?;
    for shape in &shapes {
        db.execute("INSERT INTO shapes VALUES (?)", [Ordered.encode(shape)?])?;
    }
    db.execute("INSERT INTO folders VALUES (?)", [postcard::to_allocvec(&listing)?])?;
    db.execute_batch("COMMIT")?;
    db.close().map_err(|(_, error)| error)?;

    let db = Connection::open(file)?;
    let index: i64 = db.query_row("SELECT tree FROM small", [], |row| row.get(0))?;
    assert_eq!(Binary.at_index(u64::try_from(index)?)?, small);
    println!(
        "a tree of 35 inner nodes: 8 bytes as an INTEGER, {} as JSON",
        serde_json::to_string(&small)?.len()
    );

    // Each shape has exactly one blob, so SQL can group by it.
    let (mut expected, mut derived) = (HashMap::new(), 0);
    for shape in shapes {
        derived += derived_len(Tree::new(shape.clone(), vec![(); 7])?)?;
        *expected.entry(shape).or_insert(0) += 1;
    }
    let (mut found, mut stored) = (HashMap::new(), 0);
    let mut query = db.prepare("SELECT tree, count(*) FROM shapes GROUP BY tree")?;
    for row in query.query_map([], |row| <(Vec<u8>, u32)>::try_from(row))? {
        let (blob, count) = row?;
        found.insert(Ordered.decode(&blob)?, count);
        stored += blob.len() * count as usize;
    }
    assert_eq!(found, expected);
    println!(
        "1000 shapes, {} distinct: {stored} bytes as blobs, {derived} with postcard alone",
        found.len()
    );

    let stored: Vec<u8> = db.query_row("SELECT tree FROM folders", [], |row| row.get(0))?;
    assert_eq!(postcard::from_bytes::<Tree<Entry>>(&stored)?, listing);
    let (entries, derived) = (listing.node_count(), derived_len(listing)?);
    println!(
        "a folder of {entries} entries: {} bytes, {derived} with postcard alone",
        stored.len()
    );
    Ok(())
}
