//! A piece of text as the model sees it: a template, and what fills it in (SPEC.md §9, "Pieces and
//! templates"). Nothing is predicted here.

use std::vec::Vec;

use super::decimal::Decimal;

/// The bytes of a template that do not stand for themselves.
pub(in crate::archive) mod op {
    pub const NAME: u8 = 1;
    /// Then the field.
    pub const NUMBER: u8 = 2;
    /// A line end and an indent. Then the blank, and the indent's change plus [`SAME_INDENT`].
    pub const INDENT: u8 = 3;
    /// Then a byte plus 1.
    pub const ESCAPE: u8 = 4;

    pub const SAME_INDENT: usize = 128;
}

/// A field tells numbers of different meanings apart. It is any byte but 0.
pub(in crate::archive) mod field {
    pub const LENGTH: u8 = 1;
    /// The label of an inner node.
    pub const SUPPORT: u8 = 2;
}

#[derive(Default)]
pub(in crate::archive) struct Piece<'a> {
    pub template: Vec<u8>,
    pub name: &'a [u8],
    pub numbers: Vec<Decimal>,
}

impl Piece<'_> {
    pub fn clear(&mut self) {
        self.template.clear();
        self.numbers.clear();
        self.name = &[];
    }
}
