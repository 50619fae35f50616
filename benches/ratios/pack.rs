//! Packing and unpacking against serde and zstd, each with its dictionary and its context prepared.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use treerank::pack::Dictionary;

use crate::labeled::{self, Preorder, Set, halves, peer};
use crate::race::{NO_TARGET, all, each, race, report};

/// Room for any one row's or page's serialized bytes.
const BUFFER_LEN: usize = 1 << 22;
const PAGE_LEN: usize = 16 << 10;

/// `ours` and `theirs` are the same values, each in the type that suits its side. Returns our
/// dictionary, and the ratios of packing and of unpacking.
fn compare<T: Serialize + DeserializeOwned, P>(
    (name, most_to_unpack): (&str, f64),
    ours: &[T],
    theirs: &[P],
    serialize: impl Fn(&P) -> Vec<u8>,
    deserialize: impl Fn(&[u8]) -> P,
) -> (Dictionary, [f64; 2]) {
    let ((samples, values), (their_samples, their_values)) = (halves(ours), halves(theirs));
    let dictionary = Dictionary::train(samples).unwrap();
    let trained = peer::trained(&all(their_samples, &serialize));
    let [(mut high, mut reader), (mut low, _)] =
        [19, 3].map(|level| peer::prepared(&trained, level));

    let [pack, level_3] = race([
        &mut each(values, |value| dictionary.pack(value).unwrap()),
        &mut each(their_values, |value| low.compress(&serialize(value)).unwrap()),
    ]);
    report(&format!("pack-{name}-zstd-3"), pack, level_3, values.len(), NO_TARGET);

    let rows = all(values, |value| dictionary.pack(value).unwrap());
    let frames = all(their_values, |value| high.compress(&serialize(value)).unwrap());
    let mut buffer = Vec::with_capacity(BUFFER_LEN);
    let [unpack, peer] = race([
        &mut each(&rows, |row| dictionary.unpack::<T>(row).unwrap()),
        &mut each(&frames, |frame| {
            reader.decompress_to_buffer(frame, &mut buffer).unwrap();
            deserialize(&buffer)
        }),
    ]);
    report(&format!("unpack-{name}"), unpack, peer, values.len(), most_to_unpack);
    (dictionary, [pack / level_3, unpack / peer])
}

/// The time a byte to pack the slowest hundredth of some values, over the median's.
fn slowest(name: &str, dictionary: &Dictionary, values: &[Value]) {
    let mut times = all(values, |value| {
        let time = |_| {
            let start = Instant::now();
            black_box(dictionary.pack(value).unwrap());
            start.elapsed().as_secs_f64()
        };
        (0..5).map(time).fold(f64::MAX, f64::min) / value.to_string().len() as f64
    });
    times.sort_by(f64::total_cmp);
    let slowest = &times[times.len() * 99 / 100..];
    let mean = slowest.iter().sum::<f64>() / slowest.len() as f64;
    report(&format!("slowest-hundredth-{name}"), mean, times[times.len() / 2], 1, 10.0);
}

/// The other ways to read documents, each over unpacking them as rows.
fn reading(set: &Set, dictionary: &Dictionary, values: &[Value]) {
    let (name, (samples, lines)) = (&set.name, halves(&set.lines));
    let first_field = |value: &Value| {
        value.as_object()?.keys().next().map(|key| key.replace('~', "~0").replace('/', "~1"))
    };
    let pointer = |value| first_field(value).map(|key| format!("/{key}")).unwrap_or_default();
    let rows: Vec<_> =
        values.iter().map(|value| (dictionary.pack(value).unwrap(), pointer(value))).collect();
    let (paged, mut rest) = (labeled::pages(lines, PAGE_LEN), values.iter());
    let pages = all(&paged, |page| dictionary.pack_page(rest.by_ref().take(page.len())).unwrap());
    let (mut writer, mut reader) = peer::prepared(&peer::trained(samples), 19);
    let frames = all(&paged, |page| writer.compress(labeled::page_text(page).as_bytes()).unwrap());

    let (stored, mut buffer) = (dictionary.to_bytes(), Vec::with_capacity(BUFFER_LEN));
    let [unpack, get, json, page, their_page, open] = race([
        &mut each(&rows, |(row, _)| dictionary.unpack::<Value>(row).unwrap()),
        &mut each(&rows, |(row, pointer)| dictionary.get::<Value>(row, pointer).unwrap()),
        &mut each(&rows, |(row, _)| dictionary.unpack_json(row).unwrap()),
        &mut each(&pages, |page| dictionary.unpack_page::<Value>(page).unwrap()),
        &mut each(&frames, |frame| {
            reader.decompress_to_buffer(frame, &mut buffer).unwrap();
            let values = serde_json::Deserializer::from_slice(&buffer).into_iter::<Value>();
            values.map(Result::unwrap).collect::<Vec<_>>()
        }),
        &mut || drop(black_box(Dictionary::from_bytes(&stored).unwrap())),
    ]);
    report(&format!("get-first-{name}-over-unpack"), get, unpack, values.len(), 0.25);
    report(&format!("json-{name}-over-unpack"), json, unpack, values.len(), 1.0);
    report(&format!("page-{name}-over-rows"), page, unpack, values.len(), 1.2);
    report(&format!("page-{name}-over-zstd"), page, their_page, values.len(), NO_TARGET);
    report(&format!("open-{name}-in-ms"), open, 1e-3, 1, 5.0);
}

#[derive(Serialize, Deserialize)]
struct Order {
    id: u64,
    customer: String,
    paid: bool,
    note: Option<String>,
    items: Vec<Item>,
}

#[derive(Serialize, Deserialize)]
struct Item {
    wood: String,
    count: u16,
    cents: u32,
}

fn orders(count: u64) -> Vec<Order> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let order = |id| Order {
        id: 1_000_000 + id,
        customer: format!("customer-{}@example.org", rng.random_range(0..5000)),
        paid: rng.random_ratio(9, 10),
        note: rng.random_ratio(1, 10).then(|| "leave it at the door".into()),
        items: (0..rng.random_range(1..6))
            .map(|_| Item {
                wood: ["ash", "elm", "oak", "fir", "yew"][rng.random_range(0..5)].into(),
                count: rng.random_range(1..10),
                cents: 50 * rng.random_range(1..200),
            })
            .collect(),
    };
    (0..count).map(order).collect()
}

/// Ten times as much should take ten times as long: in one row, in one string, and in one page.
fn scaling(dictionary: &Dictionary) {
    fn ratio<T>(name: &str, small: T, large: T, round_trip: impl Fn(&T)) {
        let [small, large] = race([&mut || round_trip(&small), &mut || round_trip(&large)]);
        report(&format!("ten-times-{name}"), large, small, 1, 15.0);
    }
    // As JSON, so many orders take 16 MB.
    const MANY: u64 = 80_000;
    ratio("a-row", orders(MANY / 10), orders(MANY), |orders| {
        black_box(dictionary.unpack::<Vec<Order>>(&dictionary.pack(orders).unwrap()).unwrap());
    });
    ratio("a-page", orders(MANY / 10), orders(MANY), |orders| {
        black_box(dictionary.unpack_page::<Order>(&dictionary.pack_page(orders).unwrap()).unwrap());
    });
    ratio("one-repeated-byte", "a".repeat(1 << 20), "a".repeat(10 << 20), |text| {
        black_box(dictionary.unpack::<String>(&dictionary.pack(text).unwrap()).unwrap());
    });
}

pub fn rows(folders: &[PathBuf]) {
    let mut ratios = Vec::new();
    for set in labeled::sets(folders) {
        if let Some(trees) = &set.trees {
            compare(
                (&set.name, NO_TARGET),
                trees,
                &all(trees, labeled::preorder),
                |nodes| postcard::to_allocvec(nodes).unwrap(),
                |bytes| postcard::from_bytes::<Preorder>(bytes).unwrap(),
            );
            continue;
        }
        let documents = all(&set.lines, |line| serde_json::from_str::<Value>(line).unwrap());
        let (dictionary, own) = compare(
            (&set.name, 3.0),
            &documents,
            &documents,
            |document| serde_json::to_vec(document).unwrap(),
            |bytes| serde_json::from_slice::<Value>(bytes).unwrap(),
        );
        ratios.push(own);
        slowest(&set.name, &dictionary, halves(&documents).1);
        reading(&set, &dictionary, halves(&documents).1);
    }
    for (at, (name, target)) in [("pack", 6.0), ("unpack", 1.6)].into_iter().enumerate() {
        let mean =
            ratios.iter().map(|own| own[at].powf(1.0 / ratios.len() as f64)).reduce(|a, b| a * b);
        mean.into_iter()
            .for_each(|mean| println!("ratio {name}-documents-geometric-mean {mean:.2} {target}"));
    }
    let orders = orders(10_000);
    let (dictionary, _) = compare(
        ("a-derived-struct", NO_TARGET),
        &orders,
        &orders,
        |order| postcard::to_allocvec(order).unwrap(),
        |bytes| postcard::from_bytes::<Order>(bytes).unwrap(),
    );
    scaling(&dictionary);
}
