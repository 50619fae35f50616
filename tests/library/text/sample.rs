//! Burn-in and thinning.

use std::num::NonZeroU64;

use treerank::text::{Burnin, Sampler};

fn kept(burnin: Burnin, every: u64, trees: u64) -> Vec<u64> {
    let count = || Ok::<_, ()>(trees);
    let mut sampler = Sampler::new(burnin, NonZeroU64::new(every).unwrap(), count).unwrap();
    let kept: Vec<u64> = (0..trees).filter(|_| sampler.keeps_next()).collect();
    assert_eq!((sampler.seen(), sampler.has_kept()), (trees, !kept.is_empty()));
    kept
}

#[test]
fn a_share_is_exact() {
    for percent in 0..100 {
        let share = Burnin::share(percent as f64 / 100.0).unwrap();
        for burnin in [share, format!("{percent}%").parse().unwrap(), Burnin::trees(percent)] {
            assert_eq!(kept(burnin, 1000, 100), [percent]);
        }
    }
    assert_eq!(kept(Burnin::share(1e-300).unwrap(), 2, 3), [0, 2]);
    assert_eq!(kept("12.5%".parse().unwrap(), 7, 23), [2, 9, 16]);
    assert_eq!(kept("3".parse().unwrap(), 1, 3), [0; 0]);
}

#[test]
fn only_a_share_counts_the_trees() {
    let start = |burnin| Sampler::new(burnin, NonZeroU64::MIN, || Err("counted")).err();
    assert_eq!(start(Burnin::default()), None);
    assert_eq!(start(Burnin::share(0.5).unwrap()), Some("counted"));
}

#[test]
fn what_is_no_burn_in_is_refused() {
    for text in ["", "%", "-1", "0.25", "100%", "1e1%", "-5%"] {
        assert!(text.parse::<Burnin>().is_err(), "{text}");
    }
    for share in [1.0, -0.1, f64::NAN] {
        assert!(Burnin::share(share).is_err(), "{share}");
    }
}
