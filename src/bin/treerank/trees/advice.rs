//! The flag that may cure a fault in a text.

use treerank::{Error, Hint, Notice};

use crate::report::say;

/// What to try, if the error has a hint.
pub fn advice(error: &Error) -> Option<&'static str> {
    Some(match error.hint()? {
        Hint::Newick => "if this is Newick, use --from newick",
        Hint::Edges => "if this is a table of ids and parents, use --from edges",
        Hint::Brackets => "if this is a treebank's or a parser's notation, use --from brackets",
        Hint::Form => "if it is in another form, name that with --from",
        Hint::Column => "choose one with --column",
        Hint::Columns => "name the columns with --columns ID,PARENT",
        Hint::FirstId => "say where the nodes count from with --first-id 0 or --first-id 1",
        Hint::Unrooted => "if the tree is unrooted, use --unrooted",
        Hint::Rooting => "choose with --rooted or --unrooted",
        Hint::Json => "to take its documents, use --from json with train or pack",
        Hint::Weights => "to count by them, use --weights",
        _ => return None,
    })
}

/// Tells a notice about the input of this name.
pub fn tell(name: &str, notice: &Notice) {
    let cure = match notice {
        Notice::PassedOver { .. } => return say(format_args!("{name}: {notice}")),
        Notice::Doubt(error) => advice(error).map(|cure| format!("; {cure}")),
        _ => None,
    };
    say(format_args!("warning: {name}: {notice}{}", cure.unwrap_or_default()));
}
