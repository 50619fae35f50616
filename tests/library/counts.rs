//! Counts and widths, against recurrences in big integers.

use treerank::{BigUint, Binary, Dary, Family, Limit, Limits, Permutations, Rooted};

use crate::support::{all_families, with_family};

/// The last size to which the unordered families are counted.
const LAST: usize = 300;

/// Rooted trees by their nodes, from the product of 1 / (1 − x^m)^t(m), which counts forests.
/// Free trees are read off it too, by their centroids.
fn rooted_and_free() -> [Vec<BigUint>; 2] {
    let mut forests = vec![BigUint::ZERO; LAST];
    forests[0] = BigUint::ONE;
    let mut free = vec![BigUint::ZERO; 2 * LAST + 2];
    for m in 1..=LAST {
        // So far the forests have only trees of fewer than m nodes.
        let trees = forests[m - 1].clone();
        for n in [2 * m - 1, 2 * m].into_iter().filter(|&n| n <= LAST) {
            free[n] = forests[n - 1].clone();
        }
        free[2 * m] += &trees * (&trees + 1u8) / 2u8;
        for n in (m..LAST).rev() {
            let mut ways = BigUint::ONE;
            for j in 1..=n / m {
                ways = ways * (&trees + j - 1u8) / j;
                let more = &ways * &forests[n - j * m];
                forests[n] += more;
            }
        }
    }
    [forests, free[1..=LAST].into()]
}

/// From the equation A(x) = x + (A(x)² + A(x²)) / 2.
fn wedderburn_etherington() -> Vec<BigUint> {
    let mut a = vec![BigUint::ZERO, BigUint::ONE];
    for n in 2..=LAST {
        let square: BigUint = (1..n).map(|k| &a[k] * &a[n - k]).sum();
        a.push((square + &a[if n % 2 == 0 { n / 2 } else { 0 }]) / 2u8);
    }
    a.split_off(1)
}

/// By the size of the root's child that holds the first leaf. A forest on two or more leaves is one
/// tree or the children of one, so forests are twice as many as trees.
fn total_partitions() -> Vec<BigUint> {
    let mut a = vec![BigUint::ZERO, BigUint::ONE];
    for n in 2..=LAST {
        let (mut sum, mut binomial) = (BigUint::ZERO, BigUint::ONE);
        for k in 1..n {
            sum += &binomial * &a[k] * &a[n - k] * (n - k).min(2);
            binomial = binomial * (n - k) / k;
        }
        a.push(sum);
    }
    a.split_off(1)
}

/// The counts of a family from its least size on.
fn counts(name: &str) -> Box<dyn Iterator<Item = BigUint> + '_> {
    match name {
        "unordered" => Box::new(rooted_and_free()[0].clone().into_iter()),
        "free" => Box::new(rooted_and_free()[1].clone().into_iter()),
        "unordered-binary" => Box::new(wedderburn_etherington().into_iter()),
        "multifurcating" => Box::new(total_partitions().into_iter()),
        "unrooted" => Box::new(by_ratios("phylogeny").skip(1)),
        _ => Box::new(by_ratios(name)),
    }
}

/// Each count from the one or two before it.
fn by_ratios(name: &str) -> impl Iterator<Item = BigUint> {
    let (kind, d) = name.split_once(':').map_or((name, 2u64), |(k, d)| (k, d.parse().unwrap()));
    let times =
        |count: &BigUint, from: u64, len: u64| (from..from + len).fold(count.clone(), |c, f| c * f);
    (0u64..).scan((BigUint::ONE, BigUint::ONE), move |(before, count), k| {
        let next = match kind {
            "binary" | "ordered" | "dary" => {
                let below = times(&BigUint::from(k + 1), (d - 1) * k + 2, d - 1);
                times(count, d * k + 1, d) / below
            }
            "permutation" | "increasing" => &*count * (k + 1),
            "labeled" => times(count, d * k + 1, d),
            "rooted" => BigUint::from(k + 2).pow(k as u32 + 1),
            "phylogeny" => &*count * (2 * k + 1),
            _ => {
                let sum =
                    &*count * (7 * k * k + 21 * k + 12) + &*before * (8 * k * k.saturating_sub(1));
                sum / ((k + 3) * (k + 4))
            }
        };
        *before = std::mem::replace(count, next);
        Some(before.clone())
    })
}

fn bits(count: BigUint) -> u64 {
    (count - 1u8).bits()
}

#[test]
fn counts_follow_their_recurrences() {
    fn check(name: &str, family: impl Family) {
        for (n, count) in (family.least_size()..=LAST).zip(counts(name)) {
            assert_eq!(family.count(n).unwrap(), count, "{name} {n}");
        }
    }
    all_families().chain(["dary:2", "dary:300"]).for_each(|name| with_family!(name, check));
}

#[test]
fn unordered_counts_begin_as_published() {
    fn first(_: &str, family: impl Family) -> Vec<u32> {
        let count = |n| family.count(n).unwrap().try_into().unwrap();
        (family.least_size()..=9).map(count).collect()
    }
    for (name, expected) in [
        ("unordered", &[1, 1, 2, 4, 9, 20, 48, 115, 286][..]),
        ("free", &[1, 1, 1, 2, 3, 6, 11, 23, 47]),
        ("unordered-binary", &[1, 1, 1, 2, 3, 6, 11, 23, 46]),
        ("multifurcating", &[1, 1, 4, 26, 236, 2752, 39_208, 660_032, 12_818_912]),
        ("unrooted", &[1, 3, 15, 105, 945, 10_395, 135_135]),
    ] {
        assert_eq!(with_family!(name, first), expected, "{name}");
    }
}

#[test]
fn widths_are_exact_to_20_000() {
    fn check(name: &str, family: impl Family, most: usize) {
        for (n, count) in (family.least_size()..=most).zip(counts(name)) {
            assert_eq!(family.bit_width(n).unwrap(), bits(count), "{name} {n}");
        }
    }
    let arities = ["dary:4", "dary:5", "dary:6", "dary:7"];
    for name in all_families().chain(arities) {
        // A twintree's width comes from its count, and `rooted` has no recurrence.
        let most = if matches!(name, "twintree" | "rooted") { 600 } else { 20_000 };
        with_family!(name, check, most);
    }
}

#[test]
fn rooted_widths_are_exact_to_20_000() {
    for n in 1..=20_000usize {
        let estimate = (n - 1) as f64 * (n as f64).log2();
        let exact = match (estimate - estimate.round()).abs() < 1e-6 {
            true => bits(BigUint::from(n).pow(n as u32 - 1)),
            false => estimate.ceil() as u64,
        };
        assert_eq!(Rooted.bit_width(n).unwrap(), exact, "{n}");
    }
}

#[test]
fn widths_are_exact_at_large_sizes() {
    fn check(name: &str, family: impl Family, n: usize) {
        let family = family.with_limits(Limits::new().with(Limit::Exact, n));
        assert_eq!(family.bit_width(n).unwrap(), bits(family.count(n).unwrap()), "{name} {n}");
    }
    for name in ["binary", "ordered", "dary:3", "permutation", "rooted", "phylogeny"] {
        with_family!(name, check, 100_000);
    }
    ["binary", "ordered", "dary:3"].iter().for_each(|name| with_family!(name, check, 1_000_000));
    assert_eq!(Binary.bit_width(1_000_000).unwrap(), 1_999_970);
}

/// Some pass 2³², so they also show that no width goes through a `usize` of 32 bits. The values
/// are from mpmath's `loggamma`.
#[test]
fn widths_at_the_largest_sizes() {
    let all = Limits::new().with(Limit::Nodes, usize::MAX);
    assert_eq!(Permutations.with_limits(all).bit_width(1 << 30).unwrap(), 30_663_172_732);
    assert_eq!(Rooted.with_limits(all).bit_width(1 << 30).unwrap(), 30 * ((1 << 30) - 1));
    assert_eq!(Binary.with_limits(all).bit_width(500_000_000).unwrap(), 999_999_956);
    assert_eq!(Dary::new(3).unwrap().with_limits(all).bit_width(300_000_000).unwrap(), 826_466_207);
    assert_eq!(Permutations.with_limits(all).natural_width(1 << 30).unwrap(), 30 << 30);
}

#[test]
fn widths_at_1000_beside_the_natural_ones() {
    fn widths(_: &str, family: impl Family) -> (u64, u64) {
        (family.bit_width(1000).unwrap(), family.natural_width(1000).unwrap())
    }
    for (name, expected) in [
        ("binary", (1985, 2000)),
        ("ordered", (1983, 2000)),
        ("permutation", (8530, 10_000)),
        ("labeled:2", (19_053, 2000 + 10_000 + 10_010)),
        ("increasing", (8530, 12_000)),
        ("rooted", (9956, 12_000)),
        ("phylogeny", (9513, 11_998)),
        ("twintree", (2963, 4000)),
    ] {
        assert_eq!(with_family!(name, widths), expected, "{name}");
    }
}
