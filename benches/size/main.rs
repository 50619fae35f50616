//! Sizes, which are the same on every run. It rewrites their tables and plots in `docs/`.
//!
//! Given folders as arguments, it prints the archive's size for each Newick file in them instead.
//! After the word `rows`, it prints the sizes of each file's rows and pages.

mod families;
mod files;
mod keys;
#[path = "../support/labeled.rs"]
mod labeled;
mod plots;
mod rows;
#[path = "../support/mod.rs"]
mod support;

use std::fmt::Display;

/// A Markdown table whose first column is text, and the rest numbers.
struct Table(String);

impl Table {
    fn new(titles: &[&str]) -> Self {
        Self(format!("| {} |\n|---|{}\n", titles.join(" | "), "--:|".repeat(titles.len() - 1)))
    }

    fn row(&mut self, name: &str, cells: impl IntoIterator<Item = impl Display>) {
        let cells: Vec<_> = cells.into_iter().map(|cell| cell.to_string()).collect();
        self.0 += &format!("| {name} | {} |\n", cells.join(" | "));
    }

    /// Prints the table, and puts it between its two marks in the docs.
    fn publish(&self, name: &str) {
        println!("{}", self.0);
        let (path, mark) = (support::project("docs/benchmarks.md"), format!("<!-- {name} -->\n"));
        let page = std::fs::read_to_string(&path).unwrap();
        let [before, _, after] = page.split(&mark).collect::<Vec<_>>()[..] else {
            panic!("the page must have two marks {mark}");
        };
        std::fs::write(path, [before, &self.0, after].join(&mark)).unwrap();
    }
}

fn main() {
    let folders = support::folders();
    if let [word, folders @ ..] = &folders[..]
        && word.as_os_str() == "rows"
    {
        let tables = rows::measure(folders);
        return println!("{}\n{}", tables.documents.0, tables.trees.0);
    } else if folders.is_empty() {
        rows::publish();
        families::publish();
        keys::publish();
        files::publish_shapes();
    }
    for folder in folders {
        println!("{}", files::archives(&folder).0);
    }
}
