//! libtreerank: treerank as a C library ([`c`]) and as a SQLite extension ([`sqlite`]).
//!
//! Both only turn arguments and errors, and neither needs the other.

mod c;
mod families;
mod format;
mod panics;
mod sqlite;
