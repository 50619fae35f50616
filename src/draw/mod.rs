//! Pictures of trees, for a terminal and as SVG.
//!
//! ```
//! use treerank::NewickTree;
//! use treerank::draw::{self, Picture};
//!
//! let tree: NewickTree = "((ash:1,elm:2)90:1,oak:4);".parse()?;
//! let picture = Picture::from_newick(&tree);
//! assert_eq!(picture.to_string(), "●\n├─ 90\n│  ├─ ash\n│  └─ elm\n└─ oak\n");
//! assert!(draw::svg(&[picture]).to_string().starts_with("<svg"));
//! # Ok::<(), treerank::Error>(())
//! ```

mod layout;
mod picture;
mod scale;
mod svg;
mod terminal;

pub use picture::Picture;
pub use svg::svg;
