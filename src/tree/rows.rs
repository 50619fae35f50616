//! Trees as a SQL table holds them: rows of (id, parent id, value).

use alloc::format;
use alloc::vec::Vec;
use core::fmt::Debug;

use super::parents::{self, NONE};
use super::valued::Tree;
use crate::error::{Error, ErrorKind, Result, check_capacity};

impl<Id, T> Tree<(Id, T)> {
    /// Builds a tree from rows of (id, parent id, value) in any order. Children are ordered by id.
    ///
    /// An orphan, a repeated id, a second root or a cycle is an error whose
    /// [`name`](Error::name) is the id.
    ///
    /// ```
    /// use treerank::Tree;
    ///
    /// let tree = Tree::from_rows([(7, Some(3), "etc"), (3, None, "/"), (5, Some(3), "bin")])?;
    /// assert_eq!(tree.values(), [(3, "/"), (5, "bin"), (7, "etc")]);
    /// assert_eq!(tree.into_rows().last(), Some((7, Some(3), "etc")));
    /// # Ok::<(), treerank::Error>(())
    /// ```
    pub fn from_rows(rows: impl IntoIterator<Item = (Id, Option<Id>, T)>) -> Result<Self>
    where
        Id: Ord + Debug,
    {
        let mut rows: Vec<_> = rows.into_iter().enumerate().collect();
        check_capacity(rows.len())?;
        rows.sort_by(|a, b| a.1.0.cmp(&b.1.0));
        let number = |at: usize| rows[at].0;
        let fault = |at: usize, kind| Error::from(kind).named(format!("{:?}", rows[at].1.0));
        if let Some(at) = rows.windows(2).position(|pair| pair[0].1.0 == pair[1].1.0) {
            return Err(fault(at, ErrorKind::RepeatedName));
        }
        let find = |at: usize| {
            let Some(parent) = &rows[at].1.1 else { return Ok(NONE) };
            let found = rows.binary_search_by(|other| other.1.0.cmp(parent));
            found.map(|at| at as u32).map_err(|_| fault(at, ErrorKind::Orphan { row: number(at) }))
        };
        let array = (0..rows.len()).map(find).collect::<Result<Vec<_>>>()?;
        parents::check_tree(&array).map_err(|error| match *error.kind() {
            ErrorKind::Cycle { node } => fault(node, ErrorKind::Cycle { node: number(node) }),
            ErrorKind::TwoRoots { first, second } => {
                fault(second, ErrorKind::TwoRoots { first: number(first), second: number(second) })
            }
            _ => error,
        })?;
        let (shape, order) = parents::to_tree(&array).into_parts();
        let mut rows: Vec<_> = rows.into_iter().map(|(_, row)| Some((row.0, row.2))).collect();
        Tree::new(shape, order.into_iter().filter_map(|at| rows[at as usize].take()).collect())
    }

    /// The rows that [`from_rows`](Self::from_rows) was given, parents first.
    pub fn into_rows(self) -> impl Iterator<Item = (Id, Option<Id>, T)>
    where
        Id: Clone,
    {
        let id = |parent: Option<usize>| parent.map(|parent| self.values[parent].0.clone());
        let parents: Vec<_> = parents::by_preorder(&self).map(id).collect();
        self.values.into_iter().zip(parents).map(|((id, value), parent)| (id, parent, value))
    }
}

impl<T> Tree<T> {
    /// Rows of (node, parent, value) in preorder, with node numbers as ids.
    pub fn rows(&self) -> impl Iterator<Item = (usize, Option<usize>, &T)> {
        let parents = parents::by_preorder(self).enumerate();
        parents.map(|(node, parent)| (node, parent, &self.values[node]))
    }
}
