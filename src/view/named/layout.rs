//! A named view's header, and where it puts each part.

use super::column::{Column, ColumnHeader};
use super::lookup::{Lookup, LookupHeader};
use super::totals::{MOST_LENGTH_LEN, Totals, TotalsHeader};
use crate::base::format::{Format, START_LEN};
use crate::error::{Error, Result};
use crate::view::layout::{CHECKSUM_LEN, Parts, check_len, field, read_nodes, shape_lens, take};
use crate::view::summary::Summary;

const VERSION: u8 = 1;

/// The bytes of a field, and where each group of fields begins.
const FIELD_LEN: usize = 4;
const NODES_AT: usize = START_LEN;
const NAMES_AT: usize = NODES_AT + FIELD_LEN;
const LOOKUP_AT: usize = NAMES_AT + 6 * FIELD_LEN;
const LENGTHS_AT: usize = LOOKUP_AT + 2 * FIELD_LEN;
const TOTALS_AT: usize = LENGTHS_AT + 6 * FIELD_LEN;
pub(super) const HEADER_LEN: usize = TOTALS_AT + 2 * FIELD_LEN;

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub nodes: u32,
    pub names: ColumnHeader,
    pub lookup: LookupHeader,
    pub lengths: ColumnHeader,
    pub totals: TotalsHeader,
}

impl Header {
    fn read(bytes: &[u8]) -> Result<Self> {
        Format::NamedView.read_version(bytes, VERSION)?;
        let stored: [u8; HEADER_LEN] = field(bytes, 0)?;
        let number = |at: usize, nth: usize| {
            u32::from_le_bytes(stored[at..].as_chunks::<FIELD_LEN>().0[nth])
        };
        let column = |at| {
            let [count, span, heads, pieces, text_len, codes] =
                core::array::from_fn(|nth| number(at, nth));
            ColumnHeader { count, span, heads, pieces, text_len, codes }
        };
        let nodes = read_nodes(bytes, NODES_AT)?;
        let (names, lengths) = (column(NAMES_AT), column(LENGTHS_AT));
        let lookup = LookupHeader { slots: number(LOOKUP_AT, 0), pairs: number(LOOKUP_AT, 1) };
        let totals =
            TotalsHeader { stations: number(TOTALS_AT, 0), text_len: number(TOTALS_AT, 1) };
        for (at, is_possible) in [
            (NAMES_AT, names.is_possible(nodes)),
            (LOOKUP_AT, lookup.is_possible(names.count)),
            (LENGTHS_AT, lengths.is_possible(nodes)),
            (TOTALS_AT, totals.is_possible(nodes)),
        ] {
            if !is_possible {
                return Err(Error::damaged(at, "the header's sizes do not fit together"));
            }
        }
        Ok(Self { nodes, names, lookup, lengths, totals })
    }

    /// Writes the first [`HEADER_LEN`] bytes.
    pub fn write(&self, bytes: &mut [u8]) {
        let column =
            |it: ColumnHeader| [it.count, it.span, it.heads, it.pieces, it.text_len, it.codes];
        let fields = [
            &[self.nodes][..],
            &column(self.names),
            &[self.lookup.slots, self.lookup.pairs],
            &column(self.lengths),
            &[self.totals.stations, self.totals.text_len],
        ];
        bytes[..START_LEN].copy_from_slice(&Format::NamedView.start(VERSION));
        let places = bytes[START_LEN..HEADER_LEN].as_chunks_mut().0;
        for (place, number) in places.iter_mut().zip(fields.into_iter().flatten()) {
            *place = number.to_le_bytes();
        }
    }

    /// The bytes of the shape, the names, their lookup, and the lengths with their totals.
    fn section_lens(&self) -> [u64; 4] {
        let sum = |lens: &[u64]| lens.iter().sum::<u64>();
        [
            sum(&shape_lens(self.nodes)),
            sum(&self.names.part_lens(self.nodes)),
            sum(&self.lookup.part_lens(self.names.buckets(self.nodes))),
            sum(&self.lengths.part_lens(self.nodes)) + sum(&self.totals.part_lens(self.nodes)),
        ]
    }
}

/// A named view's bytes, cut as its header says.
#[derive(Clone, Copy)]
pub(super) struct NamedParts<'a> {
    pub header: Header,
    /// The shape, within all the bytes.
    pub shape: Parts<'a>,
    pub names: Column<'a>,
    pub lookup: Lookup<'a>,
    pub lengths: Column<'a>,
    pub totals: Totals<'a>,
}

impl<'a> NamedParts<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let header = Header::read(bytes)?;
        let sections: u64 = header.section_lens().iter().sum();
        check_len(bytes, (HEADER_LEN + CHECKSUM_LEN) as u64 + sections)?;
        let (rest, nodes) = (&mut &bytes[HEADER_LEN..], header.nodes);
        Ok(Self {
            header,
            shape: Parts::of_shape(bytes, nodes, shape_lens(nodes).map(|len| take(rest, len))),
            names: Column::take(rest, header.names, nodes, usize::MAX),
            lookup: Lookup::take(rest, header.lookup, header.names.buckets(nodes)),
            lengths: Column::take(rest, header.lengths, nodes, MOST_LENGTH_LEN),
            totals: Totals::take(rest, header.totals, nodes),
        })
    }

    pub fn summary(&self) -> Summary {
        let [_, name_bytes, index_bytes, length_bytes] = self.header.section_lens();
        Summary {
            named_nodes: self.header.names.count.into(),
            lengths: self.header.lengths.count.into(),
            name_bytes,
            index_bytes,
            length_bytes,
            ..self.shape.summary(VERSION)
        }
    }

    /// Damage in `part`, which is a slice of the view.
    pub fn damaged(&self, part: &[u8], cause: &'static str) -> Error {
        Error::damaged(self.shape.offset_of(part), cause)
    }
}
