//! From branch lengths to pixels.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::picture::Picture;

/// The pixels of the greatest distance from a root.
const SPAN: f64 = 600.0;
/// A scale bar stands for at most this share of that distance.
const BAR_SHARE: f64 = 0.25;

/// Each node's distance from the root, if the tree can be drawn to scale. A negative length, as
/// neighbour joining gives, leads back to the left.
pub(super) fn distances(picture: &Picture) -> Option<Vec<f64>> {
    let mut distances = Vec::with_capacity(picture.nodes.len());
    for node in &picture.nodes {
        let distance: f64 = match node.parent {
            Some(parent) => distances[parent] + node.length?,
            None => 0.0,
        };
        distances.push(Some(distance).filter(|distance| distance.is_finite())?);
    }
    (farthest(&distances) * BAR_SHARE).is_normal().then_some(distances)
}

fn farthest<'a>(distances: impl IntoIterator<Item = &'a f64>) -> f64 {
    distances.into_iter().fold(0.0, |most, distance| distance.abs().max(most))
}

/// The one scale of all the trees in a picture, so that they can be compared.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    farthest: f64,
}

impl Scale {
    pub fn fitting<'a>(distances: impl IntoIterator<Item = &'a f64>) -> Self {
        Self { farthest: farthest(distances) }
    }

    pub fn pixels(self, distance: f64) -> f64 {
        distance / self.farthest * SPAN
    }

    /// The pixels and the label of a bar for 1, 2 or 5 times a power of ten.
    pub fn bar(self) -> (f64, String) {
        let most = format!("{:e}", self.farthest * BAR_SHARE);
        let exponent = most.rsplit('e').next().unwrap_or_default();
        let digit = match most.as_bytes()[0] {
            b'5'.. => 5,
            b'2'.. => 2,
            _ => 1,
        };
        let length: f64 = format!("{digit}e{exponent}").parse().unwrap_or_default();
        let is_short = (1e-4..1e7).contains(&length);
        (self.pixels(length), if is_short { format!("{length}") } else { format!("{length:e}") })
    }
}
