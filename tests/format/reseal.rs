//! Mends checksums, so that a change reaches the code behind them.

fn put_varint(mut value: u64, out: &mut Vec<u8>) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// An archive of just the first block, with the right CRCs of its stored bytes and the right index.
pub fn first_block(stored: &[u8]) -> Option<Vec<u8>> {
    let (mut at, mut fields) = (8, [0u64; 13]);
    for field in &mut fields {
        let len = stored.get(at..)?.iter().take(5).position(|&byte| byte < 0x80)? + 1;
        *field =
            stored[at..at + len].iter().rfold(0, |high, &low| high << 7 | u64::from(low & 0x7f));
        at += len;
    }
    let streams = stored.get(at + 12..)?.get(..fields[8..].iter().sum::<u64>().try_into().ok()?)?;
    let mut out = stored[..at + 4].to_vec();
    out.extend(crc32fast::hash(streams).to_le_bytes());
    out.extend(crc32fast::hash(&out[6..]).to_le_bytes());
    out.extend(streams);

    let mut index = b"\xb7I".to_vec();
    put_varint(out.len() as u64 - 6, &mut index);
    put_varint(fields[3], &mut index);
    index.extend(crc32fast::hash(&index).to_le_bytes());
    Some([&out, &index[..], &(index.len() as u32).to_le_bytes(), b"\xb7E"].concat())
}

/// Mends the checksum that ends a page, a dictionary or a view, which has at least its 4 bytes.
#[allow(dead_code, reason = "the tests of archives include this file too")]
pub fn last_checksum(stored: &mut [u8]) {
    let (before, checksum) = stored.split_last_chunk_mut().unwrap();
    *checksum = crc32fast::hash(before).to_le_bytes();
}
