//! The coders, which turn words, digits and predicted symbols into bytes. They know no family.

pub(crate) mod adaptive;
mod carry;
pub(crate) mod exact;
pub(crate) mod regularity;
