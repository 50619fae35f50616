//! §15, "Lengths and the totals".

use num_bigint::{BigInt, Sign};

use super::super::Refusal;
use super::super::notation::{bits, require, take};
use super::lists::List;

/// Sums are whole numbers of 10⁻²⁰⁰⁰: a length has fewer than 1,000 digits after its point, and its
/// exponent is at least −1,000.
const PLACES: usize = 2000;

pub struct Totals<'a> {
    nodes: List<'a>,
    counts: List<'a>,
    ends: List<'a>,
    sums: &'a [u8],
}

impl<'a> Totals<'a> {
    pub fn take(
        input: &mut &'a [u8],
        n: u64,
        stations: u64,
        sums_len: u64,
    ) -> Result<Self, Refusal> {
        Ok(Totals {
            nodes: List::take(input, stations, bits(n))?,
            counts: List::take(input, stations, bits(n))?,
            ends: List::take(input, stations, bits(sums_len + 1))?,
            sums: take(input, sums_len)?,
        })
    }

    /// Fails unless each length is a number, or empty for none, and these are their totals.
    pub fn verify(&self, word: &[bool], lengths: &[Vec<u8>]) -> Option<()> {
        let lengths = lengths
            .iter()
            .map(|text| if text.is_empty() { Some(None) } else { parse(text).map(Some) });
        let lengths: Vec<Option<Length>> = lengths.collect::<Option<_>>()?;
        let has_lengths = lengths.iter().any(Option::is_some);
        let depths = depths(word);
        let stations = if has_lengths { stations(&depths) } else { Vec::new() };
        self.nodes.holds(stations.iter().map(|&v| v as u64))?;

        let (mut counts, mut ends, mut sums) = (Vec::new(), Vec::new(), self.sums);
        // The path to the last station, with the sum and the count of its lengths.
        let (mut path, mut sum, mut count) = (Vec::<usize>::new(), BigInt::ZERO, 0);
        let mut next = 0;
        for station in stations {
            for v in next..=station {
                for length in path.drain(depths[v]..).filter_map(|left| lengths[left].as_ref()) {
                    sum -= length.value();
                    count -= 1;
                }
                path.push(v);
                if let Some(length) = &lengths[v] {
                    sum += length.value();
                    count += 1;
                }
            }
            next = station + 1;
            sums = sums.strip_prefix(written(&sum).as_bytes())?;
            counts.push(count);
            ends.push((self.sums.len() - sums.len()) as u64);
        }
        require(sums.is_empty())?;
        self.counts.holds(counts)?;
        self.ends.holds(ends)
    }
}

/// Each node's depth, for a word that is one tree.
fn depths(word: &[bool]) -> Vec<usize> {
    let (mut depths, mut open) = (vec![0], 1);
    for &enters in word {
        if enters {
            depths.push(open);
            open += 1;
        } else {
            open -= 1;
        }
    }
    depths
}

/// The stations in preorder.
fn stations(depths: &[usize]) -> Vec<usize> {
    let (mut stations, mut path) = (Vec::new(), Vec::new());
    for (v, &depth) in depths.iter().enumerate() {
        path.truncate(depth);
        path.push(v);
        if depth >= 64 && depth % 32 == 0 {
            stations.push(path[depth - 32]);
        }
    }
    stations.sort_unstable();
    stations.dedup();
    stations
}

struct Length<'a> {
    is_negative: bool,
    whole: &'a str,
    fraction: &'a str,
    exponent: i32,
}

/// Whether the text begins with `-`, and what follows its sign.
fn unsigned(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

fn parse(text: &[u8]) -> Option<Length<'_>> {
    require(text.len() <= 1000)?;
    let (is_negative, text) = unsigned(std::str::from_utf8(text).ok()?);
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let (is_small, exponent) = unsigned(exponent);
    require([whole, fraction, exponent].concat().bytes().all(|byte| byte.is_ascii_digit()))?;
    require(whole.len() + fraction.len() > 0)?;
    let exponent = exponent.parse().ok().filter(|&exponent: &i32| exponent <= 1000)?;
    Some(Length {
        is_negative,
        whole,
        fraction,
        exponent: if is_small { -exponent } else { exponent },
    })
}

impl Length<'_> {
    fn value(&self) -> BigInt {
        let digits = self.whole.bytes().chain(self.fraction.bytes());
        let digits = digits.fold(BigInt::ZERO, |high, digit| high * 10u8 + (digit - b'0'));
        let zeros = (PLACES - self.fraction.len()) as i32 + self.exponent;
        let value = digits * BigInt::from(10).pow(zeros as u32);
        if self.is_negative { -value } else { value }
    }
}

fn written(sum: &BigInt) -> String {
    let digits = format!("{:0>width$}", sum.magnitude().to_string(), width = PLACES + 1);
    let (whole, fraction) = digits.split_at(digits.len() - PLACES);
    let fraction = fraction.trim_end_matches('0');
    let minus = if sum.sign() == Sign::Minus { "-" } else { "" };
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{minus}{whole}{point}{fraction}")
}
