//! Reading and writing trees as text. `stream` reads one input in any form, `sample` thins a run's
//! trees, `source` and `target` are the two ends of a command on a family, and `advice` names flags.

pub mod advice;
mod sample;
mod source;
mod stream;
mod target;

pub use sample::Sample;
pub use source::{Source, SourceFlags};
pub use stream::{NamedFlags, ReadFlags};
pub use target::{NamesFlag, Target};
