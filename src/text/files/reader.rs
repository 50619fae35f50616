//! The trees of a Newick or NEXUS stream.

use std::io::Read;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::trees::Trees;
use crate::error::Result;
use crate::limits::Limits;
use crate::text::input::pump::Pump;
use crate::text::newick::NewickTree;

/// The trees of a Newick or NEXUS stream, one at a time, in memory in proportion to the largest.
///
/// It reads UTF-8, Latin-1 and UTF-16, and needs no `BufReader`. A malformed tree is an error with
/// its line and column, and the trees after it follow.
///
/// ```
/// use treerank::NewickReader;
///
/// let text = "#NEXUS\nbegin trees;\n translate 1 ash, 2 elm;\n tree t = (1:0.5,2:1);\nend;";
/// let trees = NewickReader::new(text.as_bytes()).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(trees[0].to_string(), "(ash:0.5,elm:1);");
/// # Ok::<(), treerank::Error>(())
/// ```
pub struct NewickReader<R> {
    pump: Pump<R>,
    trees: Trees,
}

// The input can hold errors as doubts, and an `io::Error` has neither trait. But a doubt is always
// one of syntax, which is plain data.
impl<R: UnwindSafe> UnwindSafe for NewickReader<R> {}
impl<R: RefUnwindSafe> RefUnwindSafe for NewickReader<R> {}

impl<R: Read> NewickReader<R> {
    /// A reader under the default limits.
    pub fn new(source: R) -> Self {
        Self::with_limits(source, Limits::new())
    }

    /// A reader under other limits.
    pub fn with_limits(source: R, limits: Limits) -> Self {
        Self { pump: Pump::new(source, limits), trees: Trees::default() }
    }
}

impl<R: Read> Iterator for NewickReader<R> {
    type Item = Result<NewickTree>;

    fn next(&mut self) -> Option<Self::Item> {
        self.pump.next(|input| self.trees.tree(input))
    }
}

impl<R> core::fmt::Debug for NewickReader<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("NewickReader").finish_non_exhaustive()
    }
}
