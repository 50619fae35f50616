//! JSON text.
#![allow(dead_code, unused_imports)]

mod fault;
mod scalars;
mod strings;
mod tokens;

pub(crate) use scalars::is_number;
pub(crate) use strings::write_string;
pub(crate) use tokens::{Token, Tokens};
