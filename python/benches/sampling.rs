//! The Rust side of `bulk.py`: `sampling N COUNT ranks|trees` samples binary trees from the seed 0, and
//! prints the sum of their ranks, or else of their sizes.

use std::env;
use std::error::Error;
use std::hint::black_box;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use treerank::{Binary, Family};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, n, count, wanted] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("benches/bulk.py runs this".into());
    };
    let (n, count, ranks) = (n.parse()?, count.parse()?, wanted == "ranks");
    let (mut rng, mut numbers) = (ChaCha8Rng::from_seed([0; 32]), Vec::with_capacity(count));
    for _ in 0..count {
        let tree = black_box(Binary.random(n, &mut rng)?);
        numbers.push(if ranks { u64::try_from(Binary.rank(&tree)?)? } else { n as u64 });
    }
    println!("{}", numbers.into_iter().fold(0, u64::wrapping_add));
    Ok(())
}
