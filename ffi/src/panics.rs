//! Keeping a panic from crossing into C.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// What `work` gives, or a message if it panics.
#[inline]
pub fn contain<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    // What a panic leaves half done is safe Rust, so it can be wrong but not unsound.
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is known");
        format!("a bug in treerank: {cause}")
    })
}
