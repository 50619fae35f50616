//! The stored formats: the library and the plain decoder, which was written from `SPEC.md` alone.

#[path = "../plain/mod.rs"]
mod plain;
#[path = "../support/mod.rs"]
mod support;

mod agreement;
mod keys_and_views;
mod lines;
mod named_views;
mod pages;
mod phrases;
mod reseal;
mod results;
mod rows;
mod values;
mod vectors;
