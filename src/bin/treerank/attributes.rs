//! Gives an output the owner, group, mode and times of its input, as xz does.

use std::fs::{File, FileTimes, Metadata};

/// What the user or the file system does not allow is left as it is, and so stays private.
pub fn copy(original: &Metadata, copy: &File) {
    #[cfg(unix)]
    copy_rights(original, copy);
    if let (Ok(accessed), Ok(modified)) = (original.accessed(), original.modified()) {
        _ = copy.set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
    }
}

#[cfg(unix)]
fn copy_rights(original: &Metadata, copy: &File) {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let has_group = copy.metadata().is_ok_and(|own| own.gid() == original.gid())
        || fchown(copy, None, Some(original.gid())).is_ok();
    _ = copy.set_permissions(PermissionsExt::from_mode(mode(original.mode(), has_group)));
    // The owner comes last, since only a file's owner may change the rest.
    _ = fchown(copy, Some(original.uid()), None);
}

/// The set-id and sticky bits are never copied. In another group, the group and all others get only
/// the rights that both had.
#[cfg(unix)]
fn mode(original: u32, has_group: bool) -> u32 {
    let [owner, group, others] = [6, 3, 0].map(|shift| original >> shift & 0o7);
    let [group, others] = if has_group { [group, others] } else { [group & others; 2] };
    owner << 6 | group << 3 | others
}

#[cfg(all(test, unix))]
mod tests {
    use super::mode;

    #[test]
    fn nobody_gains_a_right() {
        assert_eq!([0o106_754, 0o1640].map(|own| mode(own, true)), [0o754, 0o640]);
        assert_eq!([0o4664, 0o640, 0o604].map(|own| mode(own, false)), [0o644, 0o600, 0o600]);
    }
}
