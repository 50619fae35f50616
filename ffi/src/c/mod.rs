//! The C API. cbindgen makes `include/treerank.h` of it, so the comments on what is exported are
//! written for C, and the modules stand in the header's order.
//!
//! Every function relies on the contract at the top of that header: a pointer is NULL or points to
//! what its type and its length say. Handles and results cross as `Option`s of references, so what is
//! left for `unsafe` is a pointer with a length.

#![allow(non_camel_case_types, reason = "the types have their C names")]

mod status;

mod memory;

mod arguments;

mod options;

mod trees;

mod dictionaries;

mod rows;

mod pages;

mod families;

mod views;

mod nodes;

mod named;
