//! A stored tree that is queried in place.
//!
//! A [`View`] answers from the bytes where they lie, such as a memory map or a database page. It
//! opens in constant time, and a large shape takes under 2.3 bits a node. A [`NamedView`] adds
//! compressed names and branch lengths, and finds nodes by name.
//!
//! ```
//! use treerank::TreeBuilder;
//! use treerank::view::View;
//!
//! let mut builder = TreeBuilder::new();
//! builder.open("/").open("etc").leaf("hosts").leaf("passwd").close().leaf("tmp").close();
//! let bytes = View::encode_labeled(&builder.finish()?)?;
//!
//! let view = View::open(&bytes)?;
//! let hosts = view.root().find(["etc", "hosts"]).unwrap();
//! assert_eq!((hosts.index(), hosts.depth()), (2, 2));
//! assert_eq!(hosts.next_sibling().and_then(|node| node.label()), Some(&b"passwd"[..]));
//! assert_eq!(hosts.lca(view.node(4).unwrap()), view.root());
//! # Ok::<(), treerank::Error>(())
//! ```

mod encode;
mod labels;
mod layout;
mod named;
mod node;
mod packed;
mod stored;
mod summary;
mod verify;

pub use named::{LeftOut, NamedView};
pub use node::Node;
pub use stored::View;
pub use summary::Summary;
