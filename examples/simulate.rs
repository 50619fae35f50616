//! Prints a made-up posterior sample: dated trees, each a few random changes from the one before.
//!
//! `cargo run --example simulate -- 100` wrote `samples/posterior.nwk`.

use std::io::{self, BufWriter, Write};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use treerank::{NewickNode, NewickTree, Tree};

const GENERA: [&str; 8] =
    ["Acer", "Alnus", "Betula", "Carya", "Fagus", "Quercus", "Salix", "Ulmus"];
const SPECIES: [&str; 5] = ["prima", "secunda", "tertia", "quarta", "quinta"];
const LEAVES: usize = GENERA.len() * SPECIES.len();
const ROOT: usize = 2 * LEAVES - 2;
const CHANGES: usize = 60;

/// The leaves come first, and the root is last.
struct Chain {
    children: Vec<Vec<usize>>,
    ages: Vec<f64>,
    rng: ChaCha8Rng,
}

impl Chain {
    fn new() -> Self {
        let (mut children, mut ages) = (vec![vec![]; LEAVES], vec![0.0; LEAVES]);
        let (mut rng, mut lines) = (ChaCha8Rng::seed_from_u64(1), Vec::from_iter(0..LEAVES));
        while lines.len() > 1 {
            let at = rng.random_range(1..lines.len());
            ages.push(ages[ages.len() - 1] + rng.random::<f64>() / lines.len() as f64);
            children.push(lines.splice(at - 1..=at, [children.len()]).collect());
        }
        Self { children, ages, rng }
    }

    /// Gives an inner node a new age, and now and then swaps one of its children with its sibling.
    fn change(&mut self) {
        let (parent, side) = (self.rng.random_range(LEAVES..=ROOT), self.rng.random_range(0..2));
        let [node, sibling] = [side, 1 - side].map(|side| self.children[parent][side]);
        let &[a, b] = &self.children[node][..] else { return };
        self.ages[node] = self.rng.random_range(self.ages[a].max(self.ages[b])..=self.ages[parent]);
        if self.ages[sibling] < self.ages[node] && self.rng.random_bool(0.1) {
            (self.children[parent][1 - side], self.children[node][0]) = (a, sibling);
        }
    }

    fn tree(&self) -> treerank::Result<NewickTree> {
        let nodes = Tree::unfold((ROOT, None), |(node, above): (usize, Option<f64>)| {
            let genus = GENERA.get(node / SPECIES.len());
            let name = genus.map(|genus| format!("{genus}_{}", SPECIES[node % SPECIES.len()]));
            let length = above.map(|above| format!("{:.8}", above - self.ages[node]).into());
            let children =
                self.children[node].iter().map(move |&child| (child, Some(self.ages[node])));
            (NewickNode::new(name.unwrap_or_default(), length), children)
        });
        NewickTree::from_nodes(&nodes?)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let trees: u64 = std::env::args().nth(1).ok_or("give the number of trees")?.parse()?;
    let (mut chain, mut out) = (Chain::new(), BufWriter::new(io::stdout()));
    for _ in 0..trees {
        (0..CHANGES).for_each(|_| chain.change());
        writeln!(out, "{}", chain.tree()?)?;
    }
    Ok(out.flush()?)
}
