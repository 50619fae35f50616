//! Records on the buffers of the `bytes` crate.
//!
//! ```
//! use bytes::BytesMut;
//! use treerank::{ErrorKind, Ordered};
//!
//! let tree = "((,),(,,),);".parse()?;
//! let mut buffer = BytesMut::new();
//! treerank::bytes::put_record(&Ordered, &tree, &mut buffer)?;
//!
//! let mut short = &buffer[..1];
//! let error = treerank::bytes::get_record(&Ordered, &mut short).unwrap_err();
//! assert!(matches!(error.kind(), ErrorKind::Truncated { needed: 3, .. }));
//! assert_eq!(treerank::bytes::get_record(&Ordered, &mut buffer)?, tree);
//! # Ok::<(), treerank::Error>(())
//! ```

use alloc::vec::Vec;

use bytes::{Buf, BufMut};

use crate::base::varint;
use crate::error::{ErrorKind, Result};
use crate::family::Family;

/// Puts a tree's record on `buffer`. If there is no room, the error is [`ErrorKind::Truncated`],
/// and nothing is put.
pub fn put_record<F: Family>(family: &F, tree: &F::Tree, buffer: &mut impl BufMut) -> Result<()> {
    let record = family.encode_record(tree)?;
    let (needed, found) = (record.len() as u64, buffer.remaining_mut() as u64);
    if needed > found {
        return Err(ErrorKind::Truncated { needed, found }.into());
    }
    buffer.put_slice(&record);
    Ok(())
}

/// Takes one record from `buffer`, which may be in pieces.
///
/// [`ErrorKind::Truncated`] says that more bytes are needed, and how many in all. On any error a
/// contiguous buffer is left as it was. So is a short buffer in pieces, unless its first piece ends
/// inside the record's leading varint.
pub fn get_record<F: Family>(family: &F, buffer: &mut impl Buf) -> Result<F::Tree> {
    let (codec, found) = (family.codec(), buffer.remaining() as u64);
    let mut record = Vec::new();
    let head = match codec.read_head(buffer.chunk()) {
        // `Buf` shows its next piece only once this one is consumed.
        Err(_) if found > buffer.chunk().len() as u64 && is_unfinished(buffer.chunk()) => {
            while is_unfinished(&record) && buffer.has_remaining() {
                record.push(buffer.get_u8());
            }
            codec.read_head(&record)?
        }
        head => head?,
    };
    if head.total > found {
        return Err(ErrorKind::Truncated { needed: head.total, found }.into());
    }
    let len = head.total as usize;
    if record.is_empty() && len <= buffer.chunk().len() {
        let tree = family.decode_record(&buffer.chunk()[..len])?;
        buffer.advance(len);
        return Ok(tree);
    }
    let taken = record.len();
    record.resize(len, 0);
    buffer.copy_to_slice(&mut record[taken..]);
    family.decode_record(&record)
}

fn is_unfinished(varint: &[u8]) -> bool {
    varint.len() < varint::MAX_LEN && varint.iter().all(|&byte| byte >= 0x80)
}
