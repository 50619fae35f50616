//! The four forms of a tree with names. Each is read into Newick, and written from it.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::brackets::{self, Brackets};
use super::edges::{self, Edges};
use super::files::{Trees, doubts};
use super::foreign::{Foreign, Format, Short};
use super::form::Form;
use super::input::encoding::Encoding;
use super::input::{Input, Next};
use super::lists::write_parents;
use super::newick::NewickTree;
use super::options::ReadOptions;
use super::parents::ParentArrays;
use crate::error::{ErrorKind, Result};

/// Reads the trees of one form.
pub(crate) struct NamedTrees {
    form: Form,
    /// The format of a text that is not read as Newick. That reader has its own.
    format: Format,
    /// Whether the columns of a table were given.
    has_columns: bool,
    newick: Trees,
    edges: Edges,
    brackets: Brackets,
    pub parents: ParentArrays,
}

impl NamedTrees {
    pub fn new(form: Form, options: &ReadOptions) -> Self {
        Self {
            form,
            format: Format::default(),
            has_columns: options.columns.is_some(),
            newick: Trees::new(options.strict, options.column.clone()),
            edges: Edges::new(options.columns.clone()),
            brackets: Brackets::default(),
            parents: ParentArrays::new(options.first_id),
        }
    }

    pub fn tree(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        self.read(input, Trees::tree)
    }

    /// The next tree with the comments after it, for one who may write it out again.
    #[cfg(feature = "std")]
    pub fn whole_tree(&mut self, input: &mut Input) -> Result<Next<NewickTree>> {
        self.read(input, Trees::tree_with_postscript)
    }

    fn read(
        &mut self,
        input: &mut Input,
        scan: impl FnOnce(&mut Trees, &mut Input) -> Result<Next<NewickTree>>,
    ) -> Result<Next<NewickTree>> {
        if !matches!(self.form, Form::Edges | Form::Brackets | Form::Parents) {
            let next = scan(&mut self.newick, input)?;
            if let Next::Item(tree) = &next {
                doubts::raise(tree, self.newick.scanner.has_several_columns(), input);
            }
            return Ok(next);
        }
        if matches!(self.format, Format::Unseen) && !input.is_ready() {
            return Ok(Next::More);
        }
        match (self.format.settle(input), self.form) {
            (Err(Short), _) => input.want_more(),
            (Ok(Format::Refused), _) => Ok(Next::End),
            // One sentence is a table like any other, to someone who knows its columns.
            (Ok(Format::Foreign(Foreign::ConllU)), Form::Edges) if self.has_columns => {
                self.edges.tree(input).map_err(|error| match error.kind() {
                    ErrorKind::RepeatedName => Foreign::ConllU.refusal(),
                    _ => error,
                })
            }
            // The strings of a corpus in JSON may hold its parses.
            (Ok(Format::Ours | Format::Foreign(Foreign::Json)), Form::Brackets) => {
                self.brackets.tree(input)
            }
            (Ok(Format::Foreign(foreign)), _) => {
                self.format = Format::Refused;
                Err(foreign.refusal())
            }
            (Ok(_), Form::Edges) => self.edges.tree(input),
            (Ok(_), _) => self.parents.tree(input),
        }
    }

    /// The sum of the text that was passed over, if there is any that has not been told.
    #[cfg(feature = "std")]
    pub fn take_passed_over(&mut self) -> Option<super::notice::Notice> {
        let Self { newick, edges, brackets, .. } = self;
        [&mut newick.scanner.other_text, &mut edges.other_text, &mut brackets.other_text]
            .into_iter()
            .find_map(|text| text.take_notice())
    }
}

/// The text of the tree that is the `number`th of its output, from 1, with no line end after it.
pub(crate) fn write(tree: &NewickTree, form: Form, number: u64) -> String {
    let text = match form {
        Form::Edges if number == 1 => [edges::HEADER_LINE, &edges::write(tree, number)].join("\n"),
        Form::Edges => edges::write(tree, number),
        Form::Brackets => brackets::write(tree),
        Form::Parents => parents(tree),
        _ => tree.to_line(),
    };
    // A name that begins with a 0 byte could make the text look like UTF-16.
    if Encoding::detect(text.as_bytes()) == Encoding::Bytes { text } else { [" ", &text].concat() }
}

/// The parent array. Names that number the nodes from 0 or from 1 give their order, and otherwise
/// it is preorder.
fn parents(tree: &NewickTree) -> String {
    let nodes = tree.nodes();
    let names: Option<Vec<u32>> = nodes.iter().map(|node| node.name.parse().ok()).collect();
    let numbers = names.and_then(|names| {
        let first = u32::from(!names.contains(&0));
        let mut seen = vec![false; names.len()];
        let number = |name: &u32| {
            let was_seen = core::mem::replace(seen.get_mut((name - first) as usize)?, true);
            (!was_seen).then_some(name - first)
        };
        names.iter().map(number).collect::<Option<Vec<u32>>>()
    });
    let number = |node: usize| numbers.as_ref().map_or(node as u32, |numbers| numbers[node]);
    let mut parents = vec![None; nodes.node_count()];
    for (node, parent, _) in nodes.rows() {
        parents[number(node) as usize] = parent.map(number);
    }
    write_parents(parents.into_iter())
}
