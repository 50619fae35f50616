//! `treerank count`

use anyhow::Result;
use clap::{Args, ValueEnum};
use treerank::{BigUint, Family, Increasing, Limits};

use crate::family::{FamilyArg, Job};
use crate::output::with_stdout;
use crate::report::Usage;

/// Print the number of trees of size N
#[derive(Args)]
#[command(
    after_help = "Examples:\n  treerank count binary 100\n  treerank count increasing 5 --by height"
)]
pub struct Count {
    #[command(flatten)]
    pub family: FamilyArg,
    /// The size
    n: usize,
    /// For increasing: print lines of "K COUNT", or "W H COUNT" for shape, where COUNT is not 0
    #[arg(long, value_name = "STATISTIC")]
    by: Option<Statistic>,
    /// With --by: count the trees whose statistic is at most K
    #[arg(long, requires = "by")]
    cumulative: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Statistic {
    /// The number of leaves
    Width,
    /// The edges on the longest branch
    Height,
    /// The width and the height
    Shape,
    /// The length of the last run up
    Branch,
}

impl Count {
    /// Rows of counts by K, each after its prefix.
    fn rows(&self, by: Statistic, limits: Limits) -> Result<Vec<(String, Vec<BigUint>)>> {
        let counts = match by {
            _ if self.family.name.stem() != "increasing" => {
                return Err(Usage("--by is only for the family increasing".into()).into());
            }
            Statistic::Shape if self.cumulative => {
                return Err(Usage("--cumulative needs width, height or branch".into()).into());
            }
            Statistic::Shape => {
                let rows = Increasing.count_by_shape(self.n, limits)?.into_iter().enumerate();
                return Ok(rows.map(|(width, row)| (format!("{width} "), row)).collect());
            }
            Statistic::Width => Increasing.count_by_width(self.n, limits)?,
            Statistic::Height => Increasing.count_by_height(self.n, limits)?,
            Statistic::Branch => Increasing.count_by_last_up_run(self.n, limits)?,
        };
        Ok(vec![(
            String::new(),
            if self.cumulative { Increasing::cumulative(&counts) } else { counts },
        )])
    }
}

impl Job for Count {
    fn run<F: Family>(&self, family: &F, limits: Limits) -> Result<()> {
        with_stdout(|out| {
            let Some(by) = self.by else { return Ok(writeln!(out, "{}", family.count(self.n)?)?) };
            for (prefix, row) in self.rows(by, limits)? {
                let mut counts = row.iter().enumerate().filter(|count| *count.1 != BigUint::ZERO);
                counts.try_for_each(|(k, count)| writeln!(out, "{prefix}{k} {count}"))?;
            }
            Ok(())
        })
    }
}
