//! What there is to say of each kind of file.

use treerank::archive::{self, Reader};
use treerank::pack::Dictionary;
use treerank::view::{self, NamedView, View};

use super::report::Report;
use crate::commands::stored::Stored;
use crate::keys;
use crate::progress::ratio;

/// A table shows so many of a dictionary's strings and forms, each cut to so many characters.
const SHOWN: usize = 5;
const SHOWN_CHARS: usize = 72;

pub fn describe(stored: Stored) -> treerank::Result<Report> {
    Ok(match stored {
        Stored::Archive(input) => of_archive(&Reader::new(input.bytes).summary()?),
        Stored::View(bytes) => of_view(&View::open(&bytes)?.summary()),
        Stored::NamedView(bytes) => of_named_view(&NamedView::open(&bytes)?.summary()),
        Stored::Dictionary(dictionary) => of_dictionary(&dictionary),
    })
}

fn of_archive(summary: &archive::Summary) -> Report {
    let mut report = Report {
        counts: vec![
            ("trees", "trees", summary.trees),
            ("nodes", "nodes", summary.nodes),
            ("leaves", "leaves", summary.leaves),
            ("blocks", "blocks", summary.blocks),
            ("original_bytes", "original bytes", summary.original_bytes),
        ],
        parts: vec![
            ("shape_bytes", "shapes", summary.shape_bytes),
            ("order_bytes", "leaf order", summary.order_bytes),
            ("name_bytes", "names", summary.name_bytes),
            ("number_bytes", "numbers", summary.number_bytes),
            ("other_bytes", "other text", summary.other_bytes),
        ],
        // Scripts read this table, so it has no more lines than it always had.
        lines: vec![
            ("ratio", format!("{:.4}", ratio(summary))),
            ("level", summary.level.to_string()),
        ],
        ..Report::new("archive", summary.version(), summary.stored_bytes)
    };
    report.keys.insert(0, ("level", summary.level.to_string().into()));
    report
}

fn of_view(summary: &view::Summary) -> Report {
    Report {
        counts: vec![("nodes", "nodes", summary.nodes), ("labels", "labels", summary.named_nodes)],
        parts: vec![
            ("shape_bytes", "shape", summary.shape_bytes),
            ("label_bytes", "labels", summary.name_bytes),
        ],
        ..Report::new("view", summary.version, summary.stored_bytes)
    }
}

fn of_named_view(summary: &view::Summary) -> Report {
    Report {
        counts: vec![
            ("nodes", "nodes", summary.nodes),
            ("names", "names", summary.named_nodes),
            ("lengths", "lengths", summary.lengths),
        ],
        parts: vec![
            ("shape_bytes", "shape", summary.shape_bytes),
            ("name_bytes", "names", summary.name_bytes),
            ("index_bytes", "name index", summary.index_bytes),
            ("length_bytes", "lengths", summary.length_bytes),
        ],
        ..Report::new("named view", summary.version, summary.stored_bytes)
    }
}

fn of_dictionary(dictionary: &Dictionary) -> Report {
    let contents = dictionary.contents();
    let bytes_of = |start: &str| {
        let parts = contents.parts.iter().filter(|(name, _)| name.starts_with(start));
        parts.map(|&(_, bytes)| bytes as u64).sum()
    };
    let strings: Vec<_> =
        contents.words.iter().filter_map(|word| str::from_utf8(word).ok()).collect();
    let forms: Vec<Vec<_>> = (contents.forms.iter())
        .map(|keys| keys.iter().map(|key| String::from_utf8_lossy(key)).collect())
        .collect();
    let mut report = Report {
        counts: vec![
            ("words", "words", contents.words.len() as u64),
            ("forms", "forms", forms.len() as u64),
            ("pieces", "pieces", contents.pieces as u64),
            ("contexts", "contexts", contents.contexts as u64),
        ],
        parts: vec![
            ("word_bytes", "words", bytes_of("words")),
            ("form_bytes", "forms", bytes_of("forms")),
            ("piece_bytes", "pieces", bytes_of("pieces")),
            ("odds_bytes", "odds", bytes_of("odds")),
        ],
        lists: vec![
            ("commonest strings", shown(strings.iter().map(|string| format!("\"{string}\"")))),
            ("commonest forms", shown(forms.iter().map(|keys| format!("{{{}}}", keys.join(", "))))),
        ],
        ..Report::new("dictionary", dictionary.version(), dictionary.to_bytes().len() as u64)
    };
    report.lines.push(("id", format!("{:06x}", dictionary.id())));
    report.keys.extend([
        ("id", dictionary.id().into()),
        ("known_strings", strings.into()),
        ("known_forms", forms.into()),
    ]);
    report
}

/// The first few of a user's texts, as lines of a table.
fn shown(texts: impl Iterator<Item = String>) -> Vec<String> {
    let line = |text: String| match text.char_indices().nth(SHOWN_CHARS) {
        Some((end, _)) => keys::escaped(&text[..end]) + "…",
        None => keys::escaped(&text),
    };
    texts.take(SHOWN).map(line).collect()
}
