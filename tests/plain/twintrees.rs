//! §3, "Twintrees".

use super::notation::big;
use super::shapes::binom;
use num_bigint::BigUint;

/// A step's a, b and c.
pub type Step = [bool; 3];

/// What is left of a list: m steps, and (e₀, e₁, e₂).
struct Rest {
    m: u64,
    e: [u64; 3],
    /// The product of the three binom(m + 2, eᵢ), kept up to date to spare the factorials.
    binoms: BigUint,
}

impl Rest {
    /// The spec's formula, with m! (m + 1)! (m + 2)! = (m + 2)!³ / ((m + 1) (m + 2)²).
    fn ways(&self) -> BigUint {
        let (m, [e0, e1, e2]) = (self.m, self.e);
        &self.binoms * ((e1 - e0) * (e2 - e0) * (e2 - e1)) / ((m + 1) * (m + 2) * (m + 2))
    }

    /// What is left after `step`, if there is a way to finish.
    fn after(&self, step: Step) -> Option<Rest> {
        let (m, top) = (self.m - 1, self.m + 2);
        let (mut e, mut factor) = (self.e, 1);
        for (e, is_one) in e.iter_mut().zip(step) {
            // binom(top − 1, e − 1) and binom(top − 1, e) are these shares of binom(top, e).
            factor *= if is_one { *e } else { top - *e };
            *e = e.checked_sub(u64::from(is_one))?;
        }
        let can_finish = e[0] < e[1] && e[1] < e[2] && e[2] <= m + 2;
        can_finish.then(|| Rest { m, e, binoms: &self.binoms * factor / top.pow(3) })
    }
}

/// The whole lists of m steps, for each sum j from 0 to m.
fn starts(m: u64) -> impl Iterator<Item = Rest> {
    let first = Rest { m, e: [0, 1, 2], binoms: binom(m + 2, 1) * binom(m + 2, 2) };
    std::iter::successors(Some(first), move |Rest { e, binoms, .. }| {
        // binom(m + 2, e + 1) = binom(m + 2, e) · (m + 2 − e) / (e + 1)
        let above: u64 = e.iter().map(|e| m + 2 - e).product();
        let below: u64 = e.iter().map(|e| e + 1).product();
        (e[0] < m).then(|| Rest { m, e: e.map(|e| e + 1), binoms: binoms * above / below })
    })
}

/// Baxter(n).
pub fn count(n: u64) -> BigUint {
    if n == 0 { big(1) } else { starts(n - 1).map(|start| start.ways()).sum() }
}

/// Baxter(0), Baxter(1) and so on, faster than by `count`, from the recurrence
/// (n + 2)(n + 3) B(n) = (7n² + 7n − 2) B(n − 1) + 8(n − 1)(n − 2) B(n − 2).
pub struct Counts(Vec<BigUint>);

impl Counts {
    pub fn new() -> Self {
        Counts(Vec::new())
    }

    pub fn advance(&mut self) -> BigUint {
        let n = self.0.len() as u64;
        let next = match &self.0[..] {
            [.., before, last] => {
                (last * (7 * n * n + 7 * n - 2) + before * (8 * (n - 1) * (n - 2)))
                    / ((n + 2) * (n + 3))
            }
            _ => big(1),
        };
        self.0.push(next.clone());
        next
    }
}

/// Finds the choice that holds `rank`, and leaves in `rank` the rank within that choice.
fn choose<T>(rank: &mut BigUint, choices: impl Iterator<Item = (T, Rest)>) -> (T, Rest) {
    for (choice, rest) in choices {
        let ways = rest.ways();
        if *rank < ways {
            return (choice, rest);
        }
        *rank -= ways;
    }
    unreachable!("the rank is below the count")
}

/// The steps with this rank, which must be below the count.
pub fn unrank(n: u64, rank: &BigUint) -> Vec<Step> {
    let mut rank = rank.clone();
    let (_, mut rest) = choose(&mut rank, starts(n.saturating_sub(1)).enumerate());
    let mut steps = Vec::new();
    while rest.m > 0 {
        let in_order = (0..8).map(|step| [step & 4 != 0, step & 2 != 0, step & 1 != 0]);
        let choices = in_order.filter_map(|step| Some((step, rest.after(step)?)));
        let (step, after) = choose(&mut rank, choices);
        steps.push(step);
        rest = after;
    }
    steps
}

/// One tree's root, and its nodes' left and right children. `read` gives (is_left, has_right).
fn rebuild(n: usize, steps: &[Step], read: fn(Step) -> (bool, bool)) -> (usize, Vec<[usize; 2]>) {
    let (mut root, mut children) = (0, vec![[0, 0]; n + 1]);
    let mut stack = vec![(0, 0)];
    for k in 1..=n {
        let (is_left, has_right) = if k == n { (false, false) } else { read(steps[k - 1]) };
        let (parent, below) = stack.pop().expect("every list of steps is a twintree's");
        children[k][0] = below;
        if is_left {
            stack.push((parent, k));
        } else if parent == 0 {
            root = k;
        } else {
            children[parent][1] = k;
        }
        if has_right {
            stack.push((k, 0));
        }
    }
    (root, children)
}

pub fn text(n: u64, steps: &[Step]) -> String {
    let n = n as usize;
    let (t0, children0) = rebuild(n, steps, |[_, b, c]| (!c, b));
    let (t1, children1) = rebuild(n, steps, |[a, b, _]| (a, !b));
    let mut text = format!("{t0} {t1}");
    for k in 1..=n {
        let ([l0, r0], [l1, r1]) = (children0[k], children1[k]);
        text += &format!("\n{k} {l0} {r0} {l1} {r1}");
    }
    text
}
