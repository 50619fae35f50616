//! Every public type keeps the path and the standard traits that it had in any release. A private
//! field can take an auto trait away with no sign in the source, so the compiler checks them here.

use std::fmt::{Debug, Display};
use std::fs::File;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use treerank::*;

trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

macro_rules! implemented {
    ($([$($traits:tt)+] $($type:ty),+;)+) => {$(
        const _: () = {
            const fn implements<T: $($traits)+>() {}
            $(implements::<$type>();)+
        };
    )+};
}

// As rustdoc lists them for 1.0.0 and 1.1.0.
implemented! {
    [Auto + Clone + Copy + Debug]
        view::View<'static>;
    [Auto + Clone + Copy + Debug + Default]
        pack::Packer<'static>;
    [Auto + Clone + Copy + Debug + Default + Eq]
        archive::Options, treerank::serde::Options;
    [Auto + Clone + Copy + Debug + Default + Eq + Hash]
        Binary, Free, Increasing, Limits, Multifurcating, Ordered, Permutations, Phylogenies,
        Rooted, Twintrees, Unordered, UnorderedBinary, Unrooted;
    [Auto + Clone + Copy + Debug + Display + Default + Eq + Hash]
        archive::Level;
    [Auto + Clone + Copy + Debug + Display + Eq + Hash]
        Limit;
    [Auto + Clone + Copy + Debug + Display + Eq + Hash + FromStr]
        FamilyName, Form;
    [Auto + Clone + Copy + Debug + Eq + Hash]
        Configured<Binary>, Hint, Labeled, Mark, Position, topology::Rooting,
        view::Node<'static, 'static>;
    [Auto + Clone + Debug + Default]
        TreeBuilder<u8>, topology::Counter, topology::Taxa;
    [Auto + Clone + Debug + Default + Eq]
        Edits, ReadOptions, archive::Summary;
    [Auto + Clone + Debug + Default + Eq + Hash]
        NewickNode<'static>;
    [Auto + Clone + Debug + Display + Eq + Hash]
        DaryTree, LabeledTree;
    [Auto + Clone + Debug + Display + Eq + Hash + FromStr]
        BinaryTree, FreeTree, IncreasingTree, MultifurcatingTree, OrderedTree, Permutation,
        Phylogeny, RootedTree, Twintree, UnorderedBinaryTree, UnorderedTree, UnrootedTree;
    [Auto + Clone + Debug + Display + FromStr]
        NewickTree;
    [Auto + Clone + Debug + Eq]
        pack::Dictionary;
    [Auto + Clone + Debug + Eq + Hash]
        Dary, Tree<u8>, ValuedBinaryTree<u8>;
    [Auto + Clone + Debug + Eq + Hash + FromStr]
        Column;
    [Auto + Debug]
        NewickReader<File>, TreeWriter<File>, archive::Archive<File>,
        treerank::serde::Seed<BinaryTree>, treerank::serde::Wrapped<'static, BinaryTree>;
    [Auto + Debug + Default]
        pack::Trainer;
    [Send + Sync + Unpin + Debug]
        TreeReader<File>, archive::Reader<File>;
    [Send + Sync + Unpin + Debug + Display]
        Error, ErrorKind, Notice;
    [Send + Unpin + Debug]
        archive::Writer<File>;
}

// Since 1.1.0.
implemented! {
    [Send + Sync + Unpin + Debug]
        text::Decompressor<File>, text::LineReader<File>, text::json::JsonReader<File>;
    [Auto + Clone + Copy + Debug]
        view::NamedView<'static>;
    [Auto + Clone + Copy + Debug + Default + FromStr]
        text::Burnin;
    [Auto + Clone + Copy + Debug + Default + Eq]
        view::LeftOut;
    [Auto + Clone + Copy + Debug + Eq]
        pack::Estimate;
    [Auto + Clone + Debug]
        draw::Picture, pack::Contents<'static>, pack::Flat, text::Sampler, text::json::JsonDocument;
    [Auto + Clone + Debug + Default]
        pack::Explanation;
    [Auto + Clone + Debug + Default + Eq]
        view::Summary;
    [Auto + Clone + Debug + PartialEq]
        pack::Share;
    [Auto + Debug]
        pack::PageWriter<'static>, pack::Reader<'static>;
    [Send + Sync + Unpin + RefUnwindSafe + Debug]
        pack::Stored<'static, 'static>;
}
