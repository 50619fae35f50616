//! Records: a varint with the payload's length and mode, then the payload.

use alloc::vec::Vec;

use super::ranks::Codec;
use super::scheme::Scheme;
use crate::base::varint;
use crate::coder::{adaptive::shape, regularity};
use crate::error::{Error, ErrorKind, Result};

const MODE_BITS: u32 = 2;
const BLOB: u8 = 0;
const MODEL: u8 = 1;

/// A modelled payload has two bytes at the least, so only a longer blob can lose to it.
const LEAST_MODELLED: usize = 2;

/// The start of a record.
pub(crate) struct Head {
    mode: u8,
    /// The bytes of the varint, and those of the whole record.
    pub len: usize,
    pub total: u64,
}

impl<S: Scheme> Codec<'_, S> {
    pub fn append_record(&self, tree: &S::Value, out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        self.append_blob(tree, out)?;
        let mut mode = BLOB;
        if let Some(model) = S::MODEL.filter(|_| self.model && out.len() - start > LEAST_MODELLED)
            && !regularity::looks_uniform((model.word)(tree).bits())
        {
            let mut payload = Vec::new();
            varint::put(self.size(tree)? as u64, &mut payload);
            payload.extend(shape::encode(model.answers, (model.word)(tree)));
            if payload.len() < out.len() - start {
                out.splice(start.., payload);
                mode = MODEL;
            }
        }
        let len = out.len() - start;
        varint::put((len as u64) << MODE_BITS | u64::from(mode), out);
        let head = out.len() - start - len;
        out[start..].rotate_right(head);
        Ok(())
    }

    /// Reads the varint, and refuses a record that is not worth waiting for.
    pub fn read_head(&self, bytes: &[u8]) -> Result<Head> {
        let (head, len) = varint::get(bytes)?;
        let (payload, mode) = (head >> MODE_BITS, head as u8 & ((1 << MODE_BITS) - 1));
        if mode != BLOB && (mode != MODEL || S::MODEL.is_none()) {
            return Err(ErrorKind::NewerVersion { found: mode }.into());
        }
        self.check_blob_len(payload)?;
        Ok(Head { mode, len, total: len as u64 + payload })
    }

    pub fn read_record<'a>(&self, bytes: &'a [u8]) -> Result<(S::Value, &'a [u8])> {
        let head = self.read_head(bytes)?;
        if head.total > bytes.len() as u64 {
            return Err(
                ErrorKind::Truncated { needed: head.total, found: bytes.len() as u64 }.into()
            );
        }
        let (record, rest) = bytes.split_at(head.total as usize);
        let payload = &record[head.len..];
        let Some(model) = S::MODEL.filter(|_| head.mode == MODEL) else {
            return Ok((self.read_blob(payload)?, rest));
        };
        let invalid = || Error::non_canonical("no tree has this modelled payload");
        let (n, len) = varint::get(payload).map_err(|_| invalid())?;
        let size = usize::try_from(n).unwrap_or(usize::MAX);
        self.scheme.check_size(size, &self.limits)?;
        let word = shape::decode(model.answers, self.scheme.item_size(size), &payload[len..]);
        Ok(((model.tree)(word.ok_or_else(invalid)?), rest))
    }
}
