//! Limits and choices.

use std::mem::MaybeUninit;

use treerank::{Limit, Limits};

use super::arguments::{misuse, required, set_handle};
use super::status::{call, treerank_status};

/// Limits and choices. Wherever it is taken, NULL means the defaults, and what is needed of it is
/// copied. Any number of threads may use one at once, while none sets an option.
#[derive(Clone, Copy, Default)]
pub struct treerank_options {
    pub(super) limits: Limits,
    pub(super) bare: bool,
    pub(super) best: bool,
    pub(super) dictionary_bytes: Option<usize>,
    pub(super) page_bytes: Option<usize>,
}

#[inline]
pub(super) fn or_defaults(options: Option<&treerank_options>) -> treerank_options {
    options.copied().unwrap_or_default()
}

pub(super) fn limits(options: Option<&treerank_options>) -> Limits {
    or_defaults(options).limits
}

/// What treerank_options_set sets.
pub type treerank_option = i32;
/// The most nodes in a tree, a row or a whole page: 2^26 by default, and at most 2^30.
pub const TREERANK_MAX_NODES: treerank_option = 0;
/// The most bytes in the labels of a row or a page, and in one JSON text: 2^30 by default, and at
/// most 2^31 - 1.
pub const TREERANK_MAX_BYTES: treerank_option = 1;
/// The largest size n for counts and ranks: 100,000 by default.
pub const TREERANK_MAX_EXACT: treerank_option = 2;
/// The largest size n of a twintree: 20,000 by default.
pub const TREERANK_MAX_TWINTREE: treerank_option = 3;
/// The largest size n in the families "unordered", "free", "unordered-binary" and "multifurcating":
/// 1,000 by default. Their tables, of up to 100 MB at that size, stay until the process ends.
pub const TREERANK_MAX_UNORDERED: treerank_option = 4;
/// How deeply a JSON document may nest: 256 by default, and at most 2^16. Trees have no such limit.
pub const TREERANK_MAX_DEPTH: treerank_option = 5;
/// If not 0, rows lack the 3 bytes that name their dictionary, so a wrong one may go unseen.
pub const TREERANK_BARE: treerank_option = 6;
/// If not 0, packing seeks the smallest row or page, at about a microsecond a byte.
pub const TREERANK_BEST: treerank_option = 7;
/// The most bytes in a dictionary that is trained: 110 KiB by default, and from 32 to 2^24.
pub const TREERANK_DICTIONARY_BYTES: treerank_option = 8;
/// The most bytes in a page that is written. By default only the limits bound it.
pub const TREERANK_PAGE_BYTES: treerank_option = 9;

/// Makes options with the defaults.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_options_new(
    out: Option<&mut MaybeUninit<*mut treerank_options>>,
) -> treerank_status {
    call(|| set_handle(out, || Ok(treerank_options::default())))
}

/// Sets one option. A value past its range counts as the nearest within it.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_options_set(
    options: Option<&mut treerank_options>,
    option: treerank_option,
    value: usize,
) -> treerank_status {
    call(|| {
        let options = required(options, "options")?;
        let limits = options.limits;
        match option {
            TREERANK_MAX_NODES => options.limits = limits.with(Limit::Nodes, value),
            TREERANK_MAX_BYTES => options.limits = limits.with(Limit::BlockBytes, value),
            TREERANK_MAX_EXACT => options.limits = limits.with(Limit::Exact, value),
            TREERANK_MAX_TWINTREE => options.limits = limits.with(Limit::Twintree, value),
            TREERANK_MAX_UNORDERED => options.limits = limits.with(Limit::Unordered, value),
            TREERANK_MAX_DEPTH => options.limits = limits.with(Limit::Depth, value),
            TREERANK_BARE => options.bare = value != 0,
            TREERANK_BEST => options.best = value != 0,
            TREERANK_DICTIONARY_BYTES => options.dictionary_bytes = Some(value),
            TREERANK_PAGE_BYTES => options.page_bytes = Some(value),
            _ => return Err(misuse(format!("{option} is not a treerank_option"))),
        }
        Ok(())
    })
}
