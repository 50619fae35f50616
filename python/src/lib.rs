//! `treerank._native`: the public API of the crate, as the Python files beside it call it.

mod archive;
mod arguments;
mod dictionary;
mod document;
mod error;
mod family;
mod reader;
mod source;
mod topology;
mod tree;
mod view;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::archive::{Archive, Decoder, Encoder, is_archive};
    #[pymodule_export]
    use crate::dictionary::{Dictionary, Trainer};
    #[pymodule_export]
    use crate::family::{Family, family_names};
    #[pymodule_export]
    use crate::reader::Reader;
    #[pymodule_export]
    use crate::topology::Counter;
    #[pymodule_export]
    use crate::tree::Tree;
    #[pymodule_export]
    use crate::view::{View, decode_view, encode_view, verify_view};
}
