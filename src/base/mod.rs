//! Small parts that several floors share. They know no tree.

pub(crate) mod decimal;
pub(crate) mod format;
pub(crate) mod interner;
pub(crate) mod strings;
pub(crate) mod varint;
