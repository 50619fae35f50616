//! The `.trk` archive: Newick and NEXUS text, byte for byte, in checksummed blocks.
//!
//! [`Writer`] takes text or trees, [`Reader`] gives them back in order, and [`Archive`] goes
//! straight to one tree. Archives that are joined end to end read as one.
//!
//! ```
//! use std::io::{Cursor, Read, Write};
//! use treerank::archive::{Archive, Reader, Writer};
//!
//! let mut writer = Writer::new(Vec::new());
//! writer.write_all(b"[run 1]\n((ash:0.1,elm:0.20):1e-3,oak);\n")?;
//! writer.write_tree(&"(oak,(ash,elm));".parse()?)?;
//! let (stored, summary) = writer.finish()?;
//! assert_eq!((summary.trees, summary.leaves), (2, 6));
//!
//! let mut text = String::new();
//! Reader::new(&stored[..]).read_to_string(&mut text)?;
//! assert_eq!(text, "[run 1]\n((ash:0.1,elm:0.20):1e-3,oak);\n(oak,(ash,elm));\n");
//!
//! let mut archive = Archive::open(Cursor::new(stored))?;
//! assert_eq!(archive.tree(1)?.shape().to_string(), "(,(,));");
//! # Ok::<(), treerank::Error>(())
//! ```

mod decode;
mod encode;
mod fast;
mod frames;
mod layout;
mod level;
mod model;
mod options;
mod pool;
mod reader;
mod seek;
mod splitter;
mod streams;
mod text;
mod writer;

pub use layout::{Summary, is_archive};
pub use level::Level;
pub use options::Options;
pub use reader::Reader;
pub use seek::Archive;
pub use writer::Writer;
