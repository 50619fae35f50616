//! The time of a call through the shared library, over that of the same call in Rust.
//! `benches/run` gives it the library and a file of JSON lines.

use std::ffi::c_void;
use std::hint::black_box;
use std::ptr::{null, null_mut};
use std::time::{Duration, Instant};
use std::{env, fs};

use libloading::Library;
use treerank::pack::{Dictionary, Trainer};

const SAMPLES: usize = 2000;
/// Batches are short and taken in turn, so that the best time of each is free of other work.
const BATCH: usize = 50;
const ROUNDS: usize = 30;
const JSON: i32 = 0;

type Handle = *const c_void;
type Out = *mut *mut c_void;
type Open = unsafe extern "C" fn(*const u8, usize, Out) -> i32;
type Convert = unsafe extern "C" fn(Handle, Handle, i32, *const u8, usize, Out, *mut usize) -> i32;
type Get = unsafe extern "C" fn(
    Handle,
    Handle,
    *const u8,
    usize,
    *const u8,
    usize,
    Out,
    *mut usize,
) -> i32;
type Free = unsafe extern "C" fn(*mut c_void);

fn race<T>(title: &str, inputs: &[T], rust: impl Fn(&T), c: impl Fn(&T)) {
    let time = |batch: &[T], call: &dyn Fn(&T)| {
        let start = Instant::now();
        batch.iter().for_each(call);
        start.elapsed()
    };
    let mut best = vec![[Duration::MAX; 2]; inputs.len().div_ceil(BATCH)];
    for _ in 0..ROUNDS {
        for (side, call) in [&rust as &dyn Fn(&T), &c].into_iter().enumerate() {
            for (batch, best) in inputs.chunks(BATCH).zip(&mut best) {
                best[side] = best[side].min(time(batch, call));
            }
        }
    }
    let total = |side: usize| best.iter().map(|best| best[side]).sum::<Duration>().as_secs_f64();
    let [rust, c] = [0, 1].map(|side| total(side) * 1e6 / inputs.len() as f64);
    println!("| {title} | {rust:.2} | {c:.2} | {:.2} |", c / rust);
}

/// The pointer to the first key of a document, which is the quickest part to get.
fn first_key(document: &str) -> String {
    document.split('"').nth(1).map_or_else(String::new, |key| format!("/{key}"))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = env::args().skip(1).filter(|word| word != "--bench").collect();
    let [library, file] = &arguments[..] else { return Err("run ffi/benches/run".into()) };
    let text = fs::read_to_string(file)?;
    let lines: Vec<&str> = text.lines().take(2 * SAMPLES).collect();
    let (samples, documents) = lines.split_at(lines.len() / 2);

    let mut trainer = Trainer::new();
    samples.iter().try_for_each(|sample| trainer.add_json(sample))?;
    let bytes = trainer.train().to_bytes();
    let dictionary = Dictionary::from_bytes(&bytes)?;
    let rows: Vec<_> =
        documents.iter().map(|text| dictionary.pack_json(text)).collect::<Result<_, _>>()?;
    let pointer = first_key(documents[0]);

    // SAFETY: the library is libtreerank, and each type and each call follows its header.
    unsafe {
        let library = Library::new(library)?;
        let open = *library.get::<Open>(b"treerank_dictionary_open")?;
        let pack = *library.get::<Convert>(b"treerank_pack")?;
        let unpack = *library.get::<Convert>(b"treerank_unpack")?;
        let get = *library.get::<Get>(b"treerank_get")?;
        let free = *library.get::<Free>(b"treerank_free")?;
        let mut handle = null_mut();
        assert_eq!(open(bytes.as_ptr(), bytes.len(), &mut handle), 0);
        let and_free = |call: &dyn Fn(Out, *mut usize) -> i32| {
            let (mut out, mut out_len) = (null_mut(), 0);
            assert_eq!(call(&mut out, &mut out_len), 0);
            free(out);
        };
        let convert = |function: Convert, input: &[u8]| {
            and_free(&|out, len| {
                function(handle, null(), JSON, input.as_ptr(), input.len(), out, len)
            })
        };

        println!("| µs a call | Rust | C | C over Rust |\n|---|---|---|---|");
        race(
            "pack",
            documents,
            |text| drop(black_box(dictionary.pack_json(text))),
            |text| convert(pack, text.as_bytes()),
        );
        race(
            "unpack",
            &rows,
            |row| drop(black_box(dictionary.unpack_json(row))),
            |row| convert(unpack, row),
        );
        let (path, path_len) = (pointer.as_ptr(), pointer.len());
        race(
            "get the first key",
            &rows,
            |row| drop(black_box(dictionary.get_json(row, &pointer))),
            |row| {
                and_free(&|out, len| {
                    get(handle, null(), row.as_ptr(), row.len(), path, path_len, out, len)
                })
            },
        );
        free(handle);
    }
    Ok(())
}
