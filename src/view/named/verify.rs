//! Checking that every part of a named view is sound, and agrees with the others.

use alloc::vec::Vec;

use super::column::{Column, MOST_PIECE_LEN};
use super::layout::NamedParts;
use super::lookup::LookupWriter;
use super::totals::{self, MOST_LENGTH_LEN, is_length};
use crate::error::Result;
use crate::tree::OrderedTree;
use crate::view::verify::verified_shape;

/// The view's shape, if nothing in the view is damaged.
pub(super) fn verified(parts: &NamedParts) -> Result<OrderedTree> {
    let shape = verified_shape(&parts.shape)?;
    for (column, longest) in [(&parts.names, usize::MAX), (&parts.lengths, MOST_LENGTH_LEN)] {
        if column.header.count > 0 {
            check_pieces(parts, column)?;
            check_codes(parts, column, longest)?;
        }
    }
    check_lookup(parts)?;
    check_lengths(parts, &shape)?;
    Ok(shape)
}

fn check_pieces(parts: &NamedParts, column: &Column) -> Result<()> {
    let (bounds, pieces) = (column.bounds, column.header.pieces as usize);
    let has_room = |code| {
        (1..=MOST_PIECE_LEN as u64).contains(&bounds.get(code + 1).wrapping_sub(bounds.get(code)))
    };
    let cut_the_text = bounds.get(0) == 0
        && (0..pieces).all(has_room)
        && bounds.get(pieces) == column.text.len() as u64;
    if !cut_the_text || !bounds.has_clean_end(pieces + 1) {
        return Err(parts.damaged(bounds.bytes, "the pieces' bounds are wrong"));
    }
    Ok(())
}

fn check_codes(parts: &NamedParts, column: &Column, longest: usize) -> Result<()> {
    let Column { header, nodes, present, starts, codes, .. } = *column;
    let count = (0..nodes).filter(|&node| column.has_text(node)).count();
    if count != header.count as usize || !present.has_clean_end(nodes) {
        return Err(parts.damaged(present.bytes, "the nodes with a text are not as many as stated"));
    }
    let wrong_codes = || Err(parts.damaged(codes.bytes, "the codes do not spell the texts"));
    let wrong_starts = || Err(parts.damaged(starts.bytes, "a bucket's start is wrong"));
    let (span, code_count) = (header.span as usize, header.codes as usize);
    if (0..code_count).any(|at| codes.get(at) >= header.pieces.into()) {
        return wrong_codes();
    }
    // The next code, and the length of the bucket's last text.
    let (mut at, mut len) = (0, 0usize);
    for node in 0..nodes {
        if node.is_multiple_of(span) {
            len = 0;
            if starts.get(node / span) != at as u64 {
                return wrong_starts();
            }
        }
        if !column.has_text(node) {
            continue;
        }
        if at == code_count || !column.is_head(codes.get(at)) {
            return wrong_codes();
        }
        let (kept, added) = column.head(&mut at);
        let could_keep = kept <= len;
        len = kept + added.len();
        while let Some(code) = column.tail(&mut at) {
            len = len.saturating_add(column.piece(code).len());
        }
        if !could_keep || !(1..=longest).contains(&len) {
            return wrong_codes();
        }
    }
    if at != code_count || !codes.has_clean_end(code_count) {
        return wrong_codes();
    }
    if !starts.has_clean_end(nodes.div_ceil(span)) {
        return wrong_starts();
    }
    Ok(())
}

fn check_lookup(parts: &NamedParts) -> Result<()> {
    let (column, mut writer) = (&parts.names, LookupWriter::default());
    let mut names = column.reader();
    for node in (0..column.nodes).filter(|&node| column.has_text(node)) {
        writer.add(names.text_of(node), node / column.header.span as usize);
    }
    let (lookup, buckets) = (&parts.lookup, column.header.buckets(parts.header.nodes));
    let (header, bytes) = writer.finish(lookup.header.slots, buckets);
    if header != lookup.header || bytes != lookup.parts() {
        return Err(parts.damaged(lookup.parts()[0], "the lookup is not that of the names"));
    }
    Ok(())
}

fn check_lengths(parts: &NamedParts, shape: &OrderedTree) -> Result<()> {
    let (column, stored) = (&parts.lengths, &parts.totals);
    let mut lengths = column.reader();
    if !shape.preorder().all(|node| !column.has_text(node) || is_length(lengths.text_of(node))) {
        return Err(parts.damaged(column.codes.bytes, "a length is not a number"));
    }
    let mut lengths = column.reader();
    let append = |node, text: &mut Vec<u8>| text.extend_from_slice(lengths.text_of(node));
    let own = match column.header.count {
        0 => Some(Default::default()),
        _ => totals::write(shape, append, stored.header.text_len),
    };
    if own.is_none_or(|(header, bytes)| header != stored.header || bytes != stored.parts()) {
        return Err(parts.damaged(stored.parts()[0], "the totals are not those of the lengths"));
    }
    Ok(())
}
