//! `treerank._native`: the public API of the crate, as the Python files beside it call it.

mod archive;
mod arguments;
mod dictionary;
mod document;
mod error;
mod exit;
mod family;
mod pace;
mod reader;
mod source;
mod topology;
mod tree;
mod view;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::archive::{Anchor, Archive, Decoder, Encoder, is_archive};
    #[pymodule_export]
    use crate::dictionary::Dictionary;
    #[pymodule_export]
    use crate::dictionary::train::{estimate, train};
    #[pymodule_export]
    use crate::exit::{after_fork, before_exit};
    #[pymodule_export]
    use crate::family::{Family, family_names};
    #[pymodule_export]
    use crate::reader::{Decompressor, DocumentReader, Reader};
    #[pymodule_export]
    use crate::topology::{Counter, Sampler};
    #[pymodule_export]
    use crate::tree::Tree;
    #[pymodule_export]
    use crate::view::labeled::{View, encode_view};
    #[pymodule_export]
    use crate::view::named::{NamedView, encode_named_view};
    #[pymodule_export]
    use crate::view::shape::Shape;
}
