//! §14: topology keys.

use super::Refusal;
use super::growth::{Arrival, Grown};
use super::notation::{LIMIT, NEWER_VERSION, NON_CANONICAL, TRUNCATED, require, varint};
use std::ops::Range;

pub fn decode(mut bytes: &[u8], max_nodes: usize) -> Result<String, Refusal> {
    let header = varint(&mut bytes)?;
    let n = header / 8;
    let [unrooted, gaps, polytomy] = [1, 2, 4].map(|flag| header & flag != 0);
    require(n > 0).ok_or(NEWER_VERSION)?;
    require(n <= max_nodes.min(1 << 30) as u64).ok_or(LIMIT)?;

    let mut bits = Bits { bytes, read: 0 };
    let runs = if gaps { Some(runs_of_taxa(&mut bits, n)?) } else { None };
    let arrivals = places(&mut bits, n - u64::from(unrooted), polytomy)?;
    bits.end()?;

    // Each leaf but the first three has taken a bit, so by now n is small beside the input.
    let taxa: Vec<u64> = match runs {
        Some(runs) => runs.into_iter().flatten().collect(),
        None => (0..n).collect(),
    };
    let has_gaps = !taxa.iter().copied().eq(0..n);
    let has_polytomy = arrivals.iter().any(|arrival| matches!(arrival, Arrival::Joins(_)));
    require(gaps == has_gaps && polytomy == has_polytomy).ok_or(NON_CANONICAL)?;

    let grown = Grown::new(&arrivals);
    let tree = if unrooted && n > 1 { grown.with_leaf_0() } else { grown };
    let rooting = if unrooted { "unrooted" } else { "rooted" };
    Ok(format!("{rooting} {}", tree.text_with(|leaf| taxa[leaf].to_string())))
}

/// The runs of present taxa, in a key with `gaps`.
fn runs_of_taxa(bits: &mut Bits, n: u64) -> Result<Vec<Range<u64>>, Refusal> {
    let (mut runs, mut taxa, mut next) = (Vec::new(), 0, 0);
    while taxa < n {
        let absent = bits.gamma()? - u64::from(taxa == 0);
        let present = bits.gamma()?;
        taxa += present;
        require(taxa <= n).ok_or(NON_CANONICAL)?;
        runs.push(next + absent..next + absent + present);
        next += absent + present;
    }
    Ok(runs)
}

/// The places of `grow(m)`. To join above a node is to split it, in the words of §3.
fn places(bits: &mut Bits, m: u64, polytomy: bool) -> Result<Vec<Arrival>, Refusal> {
    let (mut arrivals, mut k) = (Vec::new(), 0);
    for i in 1..m {
        let d = bits.digit(if polytomy { i + 2 * k } else { i + k })?;
        if d < i + k {
            arrivals.push(Arrival::split(i as usize, d as usize));
            k += 1;
        } else {
            arrivals.push(Arrival::Joins((d - i - k) as usize));
        }
    }
    Ok(arrivals)
}

/// The bits after the header, the high bit of each byte first.
struct Bits<'a> {
    bytes: &'a [u8],
    read: usize,
}

impl Bits<'_> {
    fn take(&mut self, w: u32) -> Result<u64, Refusal> {
        let mut number = 0;
        for _ in 0..w {
            let byte = self.bytes.get(self.read / 8).ok_or(TRUNCATED)?;
            number = 2 * number + u64::from(byte >> (7 - self.read % 8)) % 2;
            self.read += 1;
        }
        Ok(number)
    }

    fn gamma(&mut self) -> Result<u64, Refusal> {
        let mut w = 0;
        while self.take(1)? == 0 {
            w += 1;
            require(w < 32).ok_or(NON_CANONICAL)?;
        }
        Ok((1 << w) + self.take(w)?)
    }

    fn digit(&mut self, radix: u64) -> Result<u64, Refusal> {
        let w = radix.ilog2();
        let short = (1 << (w + 1)) - radix;
        let x = self.take(w)?;
        Ok(if x < short { x } else { 2 * x + self.take(1)? - short })
    }

    /// Only 0 bits may be left, and no whole byte.
    fn end(mut self) -> Result<(), Refusal> {
        let left = 8 * self.bytes.len() - self.read;
        require(left < 8 && self.take(left as u32)? == 0).ok_or(NON_CANONICAL)
    }
}
