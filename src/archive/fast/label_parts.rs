//! Cuts a label such as `'Aari [aari1244]'` at its serial numbers. A number or a template takes one
//! step, where each byte of a new name takes about as long as a step.

use crate::archive::model::decimal::Decimal;

/// Fewer digits are spelled in less time than another step takes.
const SERIAL_DIGITS: usize = 4;

pub(super) enum Part<'a> {
    /// Punctuation beside a number, or at an end of the label.
    Marks(&'a [u8]),
    /// It is never empty.
    Name(&'a [u8]),
    Serial(Decimal),
}

/// Gives `take` the parts whose texts make up the label, in order.
pub(super) fn cut<'a>(mut label: &'a [u8], mut take: impl FnMut(Part<'a>)) {
    while let Some((start, serial)) = first_serial(label) {
        cut_marks(&label[..start], &mut take);
        take(Part::Serial(serial));
        label = &label[start + serial.count()..];
    }
    cut_marks(label, &mut take);
}

/// The first long run of digits, without its leading 0s, and where that starts.
fn first_serial(label: &[u8]) -> Option<(usize, Decimal)> {
    let mut end = 0;
    label.chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit()).find_map(|run| {
        end += run.len();
        let digits = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
        let is_serial = digits.len() >= SERIAL_DIGITS && digits[0].is_ascii_digit();
        Some((end - digits.len(), is_serial.then(|| Decimal::parse(digits))??))
    })
}

fn cut_marks<'a>(text: &'a [u8], take: &mut impl FnMut(Part<'a>)) {
    let is_mark = |byte: &&u8| byte.is_ascii_punctuation();
    let (before, rest) = text.split_at(text.iter().take_while(is_mark).count());
    let (name, after) = rest.split_at(rest.len() - rest.iter().rev().take_while(is_mark).count());
    take(Part::Marks(before));
    if !name.is_empty() {
        take(Part::Name(name));
    }
    take(Part::Marks(after));
}
