//! Dictionaries and their training.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use treerank::Limits;
use treerank::pack::{self, Dictionary, Packer, Trainer};

use super::arguments::{
    self, required, set, set_bytes, set_handle, to_format, treerank_format, utf8,
};
use super::options::{or_defaults, treerank_options};
use super::status::{call, treerank_status};
use super::trees::{TREERANK_NONE, read_tree, treerank_tree};

/// What many values have in common, learned from samples. It never changes, and any number of
/// threads may use one at once. Keep its bytes for as long as you keep a row that needs them.
/// It holds parts of its samples in the clear, so guard it as you guard them.
#[derive(Clone)]
pub struct treerank_dictionary(Dictionary);

#[inline]
pub(super) fn packer<'d>(
    dictionary: Option<&'d treerank_dictionary>,
    options: Option<&treerank_options>,
) -> Packer<'d> {
    let options = or_defaults(options);
    let packer = dictionary.map_or_else(Packer::new, |dictionary| dictionary.0.packer());
    packer.with_limits(options.limits).with_bare(options.bare).with_best(options.best)
}

/// Opens a stored dictionary, and checks all of it. The bytes are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_dictionary_open(
    bytes: *const c_void,
    len: usize,
    out: Option<&mut MaybeUninit<*mut treerank_dictionary>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let bytes = unsafe { arguments::bytes(bytes, len, "bytes") };
    call(|| set_handle(out, || Ok(treerank_dictionary(Dictionary::from_bytes(bytes?)?))))
}

/// Gives the bytes to store.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_dictionary_bytes(
    dictionary: Option<&treerank_dictionary>,
    out: Option<&mut MaybeUninit<*mut u8>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set_bytes(out, out_len, || Ok(required(dictionary, "dictionary")?.0.to_bytes())))
}

/// Gives the number by which rows name the dictionary. It has 23 bits, so two dictionaries may share
/// one: never store a dictionary over another of its id.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_dictionary_id(
    dictionary: Option<&treerank_dictionary>,
    out: Option<&mut MaybeUninit<u32>>,
) -> treerank_status {
    call(|| set(out, TREERANK_NONE, || Ok(required(dictionary, "dictionary")?.0.id())))
}

/// Gives the id of the dictionary that a row or a page needs, or TREERANK_NONE if it needs none.
/// It reads only the first four bytes. On a bare row the result means nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_needed_id(
    bytes: *const c_void,
    len: usize,
    out: Option<&mut MaybeUninit<u32>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let bytes = unsafe { arguments::bytes(bytes, len, "bytes") };
    call(|| set(out, TREERANK_NONE, || Ok(pack::dictionary_id(bytes?)?.unwrap_or(TREERANK_NONE))))
}

/// Collects samples, and makes a dictionary of them. Give them in the order in which your store got
/// them. Past some 7 MB it keeps an even share, so its memory is bounded. One thread at a time may
/// use it.
pub struct treerank_trainer {
    trainer: Trainer,
    limits: Limits,
}

/// Makes a trainer with no samples.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_trainer_new(
    options: Option<&treerank_options>,
    out: Option<&mut MaybeUninit<*mut treerank_trainer>>,
) -> treerank_status {
    let treerank_options { limits, dictionary_bytes, .. } = or_defaults(options);
    call(|| {
        let mut trainer = Trainer::new().with_limits(limits);
        if let Some(bytes) = dictionary_bytes {
            trainer = trainer.with_max_bytes(bytes);
        }
        set_handle(out, || Ok(treerank_trainer { trainer, limits }))
    })
}

/// Adds a sample of what treerank_pack will get. After a failure the trainer is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_trainer_add(
    trainer: Option<&mut treerank_trainer>,
    format: treerank_format,
    text: *const c_char,
    len: usize,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let text = unsafe { utf8(text, len, "text") };
    call(|| {
        let treerank_trainer { trainer, limits } = required(trainer, "trainer")?;
        Ok(trainer.add_flat(&to_format(format)?.flatten(text?, *limits)?)?)
    })
}

/// Adds a sample of what treerank_pack_tree will get. After a failure the trainer is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_trainer_add_tree(
    trainer: Option<&mut treerank_trainer>,
    tree: Option<&treerank_tree>,
) -> treerank_status {
    call(|| {
        let treerank_trainer { trainer, limits } = required(trainer, "trainer")?;
        // SAFETY: by the contract the tree points to what it says.
        Ok(trainer.add_tree(&unsafe { read_tree(tree, *limits) }?)?)
    })
}

/// Makes the dictionary of the samples so far, in about a second for each megabyte that was kept.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_trainer_train(
    trainer: Option<&treerank_trainer>,
    out: Option<&mut MaybeUninit<*mut treerank_dictionary>>,
) -> treerank_status {
    let train = || Ok(treerank_dictionary(required(trainer, "trainer")?.trainer.train()));
    call(|| set_handle(out, train))
}
