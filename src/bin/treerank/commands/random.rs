//! `treerank random`

use anyhow::Result;
use clap::Args;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use treerank::{Family, Limits};

use crate::family::{FamilyArg, Job};
use crate::output::with_stdout;
use crate::trees::Target;

/// Print exactly uniform random trees of size N
#[derive(Args)]
#[command(after_help = "Example:\n  treerank random phylogeny 20 --count 5 --seed 1")]
pub struct Random {
    #[command(flatten)]
    pub family: FamilyArg,
    /// The size
    n: usize,
    /// How many trees
    #[arg(long, value_name = "K", default_value_t = 1)]
    count: u64,
    /// The same seed gives the same trees in every release [default: from the system]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    #[command(flatten)]
    target: Target,
}

impl Job for Random {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()> {
        let mut key = [0; 32];
        match self.seed {
            Some(seed) => key[..8].copy_from_slice(&seed.to_le_bytes()),
            None => getrandom::fill(&mut key)?,
        }
        let mut rng = ChaCha8Rng::from_seed(key);
        with_stdout(|out| {
            let mut printer = self.target.printer(self.family.name, family, limits, out)?;
            (0..self.count).try_for_each(|_| printer.print(&family.random(self.n, &mut rng)?, &[]))
        })
    }
}
