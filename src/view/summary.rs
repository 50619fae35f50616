//! What a view's header tells.

/// What a view or a named view holds, and where its bytes went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The version of its format.
    pub version: u8,
    /// The nodes, leaves included.
    pub nodes: u64,
    /// The nodes that have a name, or a label.
    pub named_nodes: u64,
    /// The nodes that have a branch length.
    pub lengths: u64,
    /// The length of the view: the four kinds of bytes below, and the header and checksum.
    pub stored_bytes: u64,
    /// Bytes for the shape.
    pub shape_bytes: u64,
    /// Bytes for the names, or the labels.
    pub name_bytes: u64,
    /// Bytes for the index that finds nodes by name.
    pub index_bytes: u64,
    /// Bytes for the branch lengths.
    pub length_bytes: u64,
}
