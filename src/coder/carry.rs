//! The carry into bytes that a coder has already written.

/// Adds 1 to a big-endian number, which must not be all 1s.
#[cold]
pub(super) fn carry(bytes: &mut [u8]) {
    for byte in bytes.iter_mut().rev() {
        *byte = byte.wrapping_add(1);
        if *byte != 0 {
            break;
        }
    }
}
