//! Reading gzip, xz, zstd and bzip2. `reader` walks a file's members, and `member` decodes one, with
//! the checks that `xz` and `zstd` add to their libraries'. All read from a `source`.

mod format;
mod member;
mod reader;
mod source;
mod xz;
mod zstd;

pub use reader::Decompressor;
