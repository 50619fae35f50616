//! The families of trees. Each says only how its trees become words, digits or paths; ranks, bit
//! strings, blobs, records and text are written once for all of them.

mod api;
mod bit_string;
mod blob;
mod codec;
mod forms;
mod increasing;
mod labeled;
mod natural;
mod permutations;
mod phylogenies;
mod record;
mod rooted;
mod scheme;
mod shapes;
mod twintrees;
mod values;

#[cfg(feature = "serde")]
pub(crate) use api::Sealed;
pub use api::{Configured, Family};
pub use increasing::Increasing;
pub use labeled::Labeled;
pub use permutations::Permutations;
pub use phylogenies::Phylogenies;
pub use rooted::Rooted;
pub use shapes::{Binary, Dary, Ordered};
pub use twintrees::Twintrees;
