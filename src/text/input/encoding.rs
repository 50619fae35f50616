//! Character encodings. The readers work on bytes in which ASCII stands for itself, so only UTF-16
//! is converted, and in a way that can be undone whatever its faults.

use alloc::borrow::Cow;
use alloc::vec::Vec;

pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// Begins the three bytes that stand for the odd last byte of UTF-16 text.
const ODD_BYTE: u8 = 0xff;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// UTF-8, Latin-1 and the like.
    #[default]
    Bytes,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// UTF-16 shows in its byte-order mark, or in the 0 beside an ASCII character.
    pub fn detect(start: &[u8]) -> Self {
        match start {
            [0xff, 0xfe, ..] | [1..0x80, 0, ..] => Self::Utf16Le,
            [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Self::Utf16Be,
            _ => Self::Bytes,
        }
    }

    /// Swaps a unit's bytes between this order and big-endian.
    fn ordered(self, [a, b]: [u8; 2]) -> [u8; 2] {
        if self == Self::Utf16Le { [b, a] } else { [a, b] }
    }

    /// Appends `raw` to `text`, UTF-16 as WTF-8. Returns the bytes used: unless `raw` is the end,
    /// an unfinished character is left.
    pub fn convert(self, raw: &[u8], ended: bool, text: &mut Vec<u8>) -> usize {
        if self == Self::Bytes {
            text.extend_from_slice(raw);
            return raw.len();
        }
        let (pairs, odd) = raw.as_chunks();
        let unit = |pair: &[u8; 2]| u16::from_be_bytes(self.ordered(*pair));
        let waits = !ended && pairs.last().is_some_and(|last| unit(last) >> 10 == 0xd800 >> 10);
        let pairs = &pairs[..pairs.len() - usize::from(waits)];
        for character in char::decode_utf16(pairs.iter().map(unit)) {
            match character.map_err(|error| error.unpaired_surrogate()) {
                Ok(character) => text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                Err(unit) => {
                    text.extend([0xed, 0x80 | (unit >> 6) as u8 & 63, 0x80 | unit as u8 & 63])
                }
            }
        }
        if let (true, [byte]) = (ended, odd) {
            text.extend([ODD_BYTE, 0x80 | byte >> 6, 0x80 | byte & 63]);
            return raw.len();
        }
        2 * pairs.len()
    }

    /// The inverse of [`convert`](Self::convert). `None` if a character is cut short or too large.
    #[cfg(feature = "archive")]
    pub fn restore(self, mut text: &[u8]) -> Option<Cow<'_, [u8]>> {
        if self == Self::Bytes {
            return Some(text.into());
        }
        let mut raw = Vec::with_capacity(2 * text.len());
        while let [first, rest @ ..] = text {
            let (more, high) = match *first {
                ..0x80 => (0, *first),
                0xc0..0xe0 => (1, first & 31),
                0xe0..0xf0 => (2, first & 15),
                0xf0..0xf8 => (3, first & 7),
                ODD_BYTE => (2, 0),
                _ => return None,
            };
            let tail;
            (tail, text) = rest.split_at_checked(more)?;
            let value =
                tail.iter().fold(u32::from(high), |high, low| high << 6 | u32::from(low & 63));
            if *first == ODD_BYTE {
                raw.push(u8::try_from(value).ok()?);
            } else if let Ok(unit) = u16::try_from(value) {
                raw.extend(self.ordered(unit.to_be_bytes()));
            } else {
                for unit in char::from_u32(value)?.encode_utf16(&mut [0; 2]) {
                    raw.extend(self.ordered(unit.to_be_bytes()));
                }
            }
        }
        Some(raw.into())
    }
}

/// Whether a byte goes on with a UTF-8 character.
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// The bytes less any line breaks that cut a letter of UTF-8 in two, as wrapping by bytes does.
pub(crate) fn with_whole_letters(bytes: &[u8]) -> Vec<u8> {
    let mut whole = Vec::with_capacity(bytes.len());
    for &byte in bytes {
        if is_continuation(byte) {
            while whole.pop_if(|last| matches!(last, b'\n' | b'\r')).is_some() {}
        }
        whole.push(byte);
    }
    whole
}

/// UTF-8 if the bytes are that, and otherwise Latin-1.
pub(crate) fn to_str(bytes: &[u8]) -> Cow<'_, str> {
    match core::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect(),
    }
}

/// UTF-8 if the bytes are that, and otherwise the code page in which Western spreadsheets save.
pub(crate) fn from_windows_1252(bytes: &[u8]) -> Cow<'_, str> {
    // Where it differs from Latin-1.
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let character = |&byte: &u8| {
        let special = byte.checked_sub(0x80).and_then(|at| FROM_0X80.chars().nth(at.into()));
        special.unwrap_or(byte.into())
    };
    core::str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(character).collect(), Cow::from)
}
