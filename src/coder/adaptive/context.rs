//! Builds contexts. A context is a number that stands for some facts known to both sides. Small
//! facts are packed side by side, and large ones are hashed with [`mix`](super::mixer::mix).

/// How many bits a field of a context has.
#[derive(Clone, Copy)]
pub(crate) struct Width(pub u32);

/// The widths of fields that need no name of their own.
pub(crate) const BIT: Width = Width(1);
pub(crate) const NIBBLE: Width = Width(4);
#[cfg(feature = "archive")]
pub(crate) const BYTE: Width = Width(8);

impl Width {
    /// The width of `count` such fields.
    pub const fn times(self, count: u32) -> Self {
        Self(self.0 * count)
    }
}

/// Packs fields into a number, the newest in the lowest place. Bits shifted out are lost.
pub(crate) trait Fields: Into<u64> {
    /// These fields, and then one more: SPEC.md's `self << width | field`.
    #[inline]
    fn then(self, width: Width, field: impl Into<u64>) -> u64 {
        let field = field.into();
        debug_assert!(field >> width.0 == 0, "{field} has more than {} bits", width.0);
        self.into() << width.0 | field
    }

    /// The newest fields, as many as fill `width`.
    #[inline]
    fn newest(self, width: Width) -> u64 {
        self.into() & !(u64::MAX << width.0)
    }
}

impl Fields for u8 {}
impl Fields for u32 {}
impl Fields for u64 {}
