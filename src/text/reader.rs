//! The trees of a stream, in any form.

use std::io::Read;
use std::string::String;
use std::vec::Vec;

use super::form::Form;
use super::input::pump::Pump;
use super::input::{Input, Next};
use super::newick::NewickTree;
use super::notice::Notice;
use super::options::ReadOptions;
use super::readers::Readers;
use crate::error::{Error, ErrorKind, Hint, Result};

/// The most skipped trees that get a notice each.
const MOST_TOLD: u64 = 20;

/// The trees of a stream, one at a time, with what there is to say about the text.
///
/// As an iterator it gives the trees of a [form with names](Form::has_names).
/// [`Family::read_next`](crate::Family::read_next) takes a family's trees from it, in any form that
/// the family has. It reads UTF-8, Latin-1 and UTF-16, and needs no `BufReader`. It holds one tree
/// at a time, but a table of edges whole. A bad tree is an error with its line, and the rest follow
/// unless reading failed, a limit was passed, or the fault is in a table of edges.
///
/// For plain Newick or NEXUS with no options, [`NewickReader`](crate::NewickReader) does as well. To
/// read a `.trk` file, give either one an `archive::Reader`.
///
/// ```
/// use treerank::{Form, TreeReader};
///
/// let table = "Parts\nid,parent\nwheel,bike\nspoke,wheel\nseat,bike\n";
/// let mut reader = TreeReader::new(table.as_bytes(), Form::Edges);
/// let trees = reader.by_ref().collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(trees[0].to_string(), "((spoke)wheel,seat)bike;");
/// let notices = reader.take_notices();
/// assert_eq!(notices[0].to_string(), "passed over text that is no tree on line 1");
/// # Ok::<(), treerank::Error>(())
/// ```
pub struct TreeReader<R> {
    pump: Pump<R>,
    form: Form,
    readers: Readers,
    skip_bad: bool,
    skipped: u64,
    notices: Vec<Notice>,
}

impl<R: Read> TreeReader<R> {
    /// A reader with the default options.
    pub fn new(source: R, form: Form) -> Self {
        Self::with_options(source, form, ReadOptions::new())
    }

    /// A reader with other options.
    pub fn with_options(source: R, form: Form, options: ReadOptions) -> Self {
        let (pump, readers) = (Pump::new(source, options.limits), Readers::new(form, &options));
        Self { pump, form, readers, skip_bad: options.skip_bad, skipped: 0, notices: Vec::new() }
    }

    /// The notices since the last call. They are few however long the text is, and the sums among
    /// them come after the last tree.
    pub fn take_notices(&mut self) -> Vec<Notice> {
        core::mem::take(&mut self.notices)
    }

    /// The leaves' names by number in the tree that was read last, for a family whose leaves are
    /// numbered by their names, such as `phylogeny`. Otherwise it is empty.
    pub fn leaf_names(&self) -> &[String] {
        self.readers.leaves.names()
    }

    /// The next item of `read`. If `check` refuses the form, that is the only item.
    pub(crate) fn next_with<T>(
        &mut self,
        check: impl FnOnce(Form) -> Result<()>,
        mut read: impl FnMut(Form, &mut Readers, &mut Input) -> Result<Next<T>>,
    ) -> Option<Result<T>> {
        if let Err(error) = check(self.form) {
            return (!core::mem::replace(&mut self.pump.stopped, true)).then_some(Err(error));
        }
        loop {
            let next = self.pump.next(|input| read(self.form, &mut self.readers, input));
            self.notices.extend(self.pump.input.doubts.drain(..).map(Notice::Doubt));
            match next {
                Some(Err(error)) if self.skips(&error) => {
                    self.skipped += 1;
                    self.notices
                        .extend((self.skipped <= MOST_TOLD).then_some(Notice::Skipped(error)));
                }
                Some(next) => return Some(next),
                None => {
                    self.sum_up();
                    return None;
                }
            }
        }
    }

    /// Whether reading goes on past this error. A text in a foreign format is no bad tree.
    fn skips(&self, error: &Error) -> bool {
        self.skip_bad
            && !self.pump.stopped
            && !matches!(error.hint(), Some(Hint::Convert | Hint::Json))
    }

    fn sum_up(&mut self) {
        let untold = core::mem::take(&mut self.skipped).saturating_sub(MOST_TOLD);
        self.notices.extend((untold > 0).then_some(Notice::MoreSkipped(untold)));
        self.notices.extend(self.readers.newick.take_passed_over());
    }
}

pub(super) fn check_has_names(form: Form) -> Result<()> {
    match form.has_names() {
        true => Ok(()),
        false => Err(ErrorKind::UnsupportedForm { form: form.name() }.into()),
    }
}

impl<R: Read> Iterator for TreeReader<R> {
    type Item = Result<NewickTree>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(check_has_names, |_, readers, input| readers.newick.whole_tree(input))
    }
}

impl<R> core::fmt::Debug for TreeReader<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("TreeReader").field("form", &self.form).finish_non_exhaustive()
    }
}
