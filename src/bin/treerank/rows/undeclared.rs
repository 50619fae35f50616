//! JSON that is given without `--from json`. The readers of trees pass over other text, so they
//! would pack any brackets within its strings as a tree, and drop all the rest.

use anyhow::{Result, bail};
use indicatif::ProgressBar;
use treerank::text::LineReader;
use treerank::text::json::JsonReader;

use crate::input::Input;
use crate::report::say;

/// How much of an input is looked at.
const SAMPLE_BYTES: u64 = 1 << 16;
/// A string that the sample cuts off is taken for a tree only if it has more bytes than this.
const LONG_STRING: usize = 1 << 12;
/// Before each document of an RFC 7464 sequence.
const RECORD_SEPARATOR: char = '\x1e';

/// Fails if the input is JSON. If its strings hold whole trees, those may be what is wanted, and
/// so there is only a warning, or for a jplace file not even that.
pub fn check_is_not_json(input: &mut Input, bar: &ProgressBar) -> Result<()> {
    // Most trees show at once, so a slow pipe is not waited for.
    let start = text_of(&input.peek()?);
    if !(start.is_empty() || start.starts_with(['{', '['])) || start.starts_with("[&") {
        return Ok(());
    }
    let sample = input.peek_up_to(SAMPLE_BYTES)?;
    let text = text_of(&sample);
    let is_whole = (sample.len() as u64) < SAMPLE_BYTES;
    if !(begins_with_key(&text) || is_array(&text, is_whole)) || text.contains(r#""placements""#) {
        return Ok(());
    }
    let (name, cure) = (&input.name, "to take its documents, use --from json");
    if !holds_newick(&text) {
        bail!("{name} is JSON; {cure}");
    }
    let only = "only the trees in its strings are read";
    bar.suspend(|| say(format_args!("warning: {name} is JSON, and {only}; {cure}")));
    Ok(())
}

/// The lines of `bytes`, in whatever encoding, from the first character that is no blank.
fn text_of(bytes: &[u8]) -> String {
    let lines = LineReader::new(bytes).map_while(Result::ok);
    let text: String = lines.map(|(_, line)| line + "\n").collect();
    text.trim_start_matches(|c: char| c.is_whitespace() || c == RECORD_SEPARATOR).into()
}

fn begins_with_key(text: &str) -> bool {
    text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

/// A comment of Newick begins as an array does, and may even be one, but then a tree follows.
fn is_array(text: &str, is_whole: bool) -> bool {
    let mut items = JsonReader::new(text.as_bytes()).with_split(true);
    let first_item = text.strip_prefix('[').map(str::trim_start);
    match first_item {
        Some(item) if begins_with_key(item) => true,
        Some(_) if is_whole => items.all(|item| item.is_ok()),
        Some(item) => item.starts_with(['"', '[']) && items.take(2).all(|item| item.is_ok()),
        None => false,
    }
}

/// Whether some string looks like a tree with its `;`.
fn holds_newick(text: &str) -> bool {
    let mut strings = text.split('"');
    let is_cut_tree =
        strings.next_back().is_some_and(|last| last.starts_with('(') && last.len() > LONG_STRING);
    let is_tree = |string: &str| {
        let string = string.trim_end_matches(r"\n").trim();
        string.starts_with(['(', '[']) && string.ends_with(';')
    };
    is_cut_tree || strings.any(is_tree)
}
