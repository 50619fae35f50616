//! Reading text from a stream.

use std::io::{self, Read};
use std::vec::Vec;

use super::{Input, NewickTree, Next, Scanner};
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;

/// Feeds an [`Input`] from a stream for as long as a reader asks for more.
pub(crate) struct Pump<R> {
    source: R,
    chunk: Vec<u8>,
    input: Input,
    stopped: bool,
}

impl<R: Read> Pump<R> {
    pub fn new(source: R, limits: Limits) -> Self {
        Self { source, chunk: std::vec![0; 1 << 16], input: Input::new(limits), stopped: false }
    }

    /// The next item of `read`. Nothing follows a failure to read, or a limit that is passed.
    pub fn next<T>(
        &mut self,
        mut read: impl FnMut(&mut Input) -> Result<Next<T>>,
    ) -> Option<Result<T>> {
        while !self.stopped {
            let error = match read(&mut self.input) {
                Ok(Next::Item(item)) => return Some(Ok(item)),
                Ok(Next::End) => break,
                Ok(Next::More) => match self.source.read(&mut self.chunk) {
                    Ok(len) => {
                        self.input.push(&self.chunk[..len]);
                        continue;
                    }
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    Err(error) => error.into(),
                },
                Err(error) if matches!(error.kind(), ErrorKind::LimitExceeded { .. }) => error,
                Err(error) => return Some(Err(error)),
            };
            self.stopped = true;
            return Some(Err(error));
        }
        None
    }
}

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
    scanner: Scanner,
}

impl<R: Read> NewickReader<R> {
    /// A reader under the default limits.
    pub fn new(source: R) -> Self {
        Self::with_limits(source, Limits::new())
    }

    /// A reader under other limits.
    pub fn with_limits(source: R, limits: Limits) -> Self {
        Self { pump: Pump::new(source, limits), scanner: Scanner::default() }
    }
}

impl<R: Read> Iterator for NewickReader<R> {
    type Item = Result<NewickTree>;

    fn next(&mut self) -> Option<Self::Item> {
        self.pump.next(|input| self.scanner.tree(input))
    }
}

impl<R> core::fmt::Debug for NewickReader<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("NewickReader").finish_non_exhaustive()
    }
}
