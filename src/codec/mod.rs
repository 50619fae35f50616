//! What a family must say about itself ([`Scheme`]), and all that follows from it, written once:
//! ranks, bit strings, blobs, records and the common text forms. No file here knows a family.

mod bit_string;
mod blob;
mod diagram;
mod forms;
pub(crate) mod natural;
mod ranks;
mod record;
mod scheme;
#[cfg(feature = "arbitrary")]
pub(crate) mod seed;
pub(crate) mod values;

pub(crate) use bit_string::check_end;
pub use diagram::Mark;
pub(crate) use forms::leaves_newick;
pub(crate) use ranks::Codec;
pub(crate) use scheme::{Exact, Model, Scheme, TABLED_INDEX_SLOWNESS, forms, label_bits};
