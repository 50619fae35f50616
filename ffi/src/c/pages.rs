//! Many values in one page.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;
use std::sync::Arc;

use treerank::Limits;
use treerank::pack::{PageWriter, Reader, Stored};

use super::arguments::{
    self, misuse, required, set, set_array, set_bytes, set_handle, to_format, treerank_format, utf8,
};
use super::dictionaries::{packer, treerank_dictionary};
use super::options::{limits, or_defaults, treerank_options};
use super::status::{Result, call, treerank_status};
use super::trees::{read_tree, set_tree, treerank_tree};

/// A reference that is not tied to its `Arc`, so that one struct can hold both.
///
/// # Safety
/// What is made of the reference is dropped before the `Arc` is.
unsafe fn untied<T: ?Sized>(kept: &Arc<T>) -> &'static T {
    // SAFETY: an `Arc`'s value stays in its place while the `Arc` lives, which the caller sees to.
    unsafe { &*Arc::as_ptr(kept) }
}

/// Fills pages, one value at a time. Neighbours take less in a page than as rows, and a page has a
/// checksum. One thread at a time may use it.
pub struct treerank_page_writer {
    // It borrows from the dictionary, and as the earlier field it is dropped first.
    writer: PageWriter<'static>,
    limits: Limits,
    _dictionary: Option<Arc<treerank_dictionary>>,
}

/// Makes a writer with an empty page. The dictionary may be freed before it.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_page_writer_new(
    dictionary: Option<&treerank_dictionary>,
    options: Option<&treerank_options>,
    out: Option<&mut MaybeUninit<*mut treerank_page_writer>>,
) -> treerank_status {
    let make = || {
        let kept = dictionary.cloned().map(Arc::new);
        // SAFETY: the struct drops the writer before the dictionary.
        let dictionary = kept.as_ref().map(|kept| unsafe { untied(kept) });
        let max_bytes = or_defaults(options).page_bytes.unwrap_or(usize::MAX);
        let writer = packer(dictionary, options).page_writer().with_max_bytes(max_bytes);
        Ok(treerank_page_writer { writer, limits: limits(options), _dictionary: kept })
    };
    call(|| set_handle(out, make))
}

/// Adds a text to the page if it fits, and sets `*out` to whether it did. If not, finish the page and
/// add the text again. A text that does not fit in an empty page is TREERANK_LIMIT. Unless the text
/// was added, the page is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_page_writer_add(
    writer: Option<&mut treerank_page_writer>,
    format: treerank_format,
    text: *const c_char,
    len: usize,
    out: Option<&mut MaybeUninit<bool>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let text = unsafe { utf8(text, len, "text") };
    let add = || {
        let treerank_page_writer { writer, limits, .. } = required(writer, "writer")?;
        Ok(writer.push_flat(&to_format(format)?.flatten(text?, *limits)?)?)
    };
    call(|| set(out, false, add))
}

/// Like treerank_page_writer_add, for a tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_page_writer_add_tree(
    writer: Option<&mut treerank_page_writer>,
    tree: Option<&treerank_tree>,
    out: Option<&mut MaybeUninit<bool>>,
) -> treerank_status {
    let add = || {
        let treerank_page_writer { writer, limits, .. } = required(writer, "writer")?;
        // SAFETY: by the contract the tree points to what it says.
        Ok(writer.push_tree(&unsafe { read_tree(tree, *limits) }?)?)
    };
    call(|| set(out, false, add))
}

/// Gives the page of the values so far, which may be none, and begins the next.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_page_writer_finish(
    writer: Option<&mut treerank_page_writer>,
    out: Option<&mut MaybeUninit<*mut u8>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set_bytes(out, out_len, || Ok(required(writer, "writer")?.writer.finish())))
}

/// Gives the values of a page, or the one value of a row, by their index from 0. To reach a value
/// it decodes all before it, but nothing twice. One thread at a time may use it.
pub struct treerank_reader {
    // It borrows from the other two, and as the first field it is dropped first.
    reader: Reader<'static>,
    _bytes: Arc<[u8]>,
    _dictionary: Option<Arc<treerank_dictionary>>,
}

fn value(reader: Option<&mut treerank_reader>, index: usize) -> Result<Stored<'_, 'static>> {
    let reader = &mut required(reader, "reader")?.reader;
    let count = reader.len();
    reader.seek(index);
    let value = if index < count { reader.next_value()? } else { None };
    value.ok_or_else(|| misuse(format!("there is no value {index}: the count is {count}")))
}

/// Opens a page, and checks its checksum, or opens a row. The bytes are copied, and the dictionary may
/// be freed before the reader. Under TREERANK_BARE the bytes are taken for a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_reader_open(
    dictionary: Option<&treerank_dictionary>,
    options: Option<&treerank_options>,
    bytes: *const c_void,
    len: usize,
    out: Option<&mut MaybeUninit<*mut treerank_reader>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let bytes = unsafe { arguments::bytes(bytes, len, "bytes") };
    let open = || {
        let (copy, kept) = (Arc::<[u8]>::from(bytes?), dictionary.cloned().map(Arc::new));
        // SAFETY: the struct drops the reader before the bytes and the dictionary.
        let (bytes, dictionary) =
            unsafe { (untied(&copy), kept.as_ref().map(|kept| untied(kept))) };
        let reader = packer(dictionary, options).read(bytes)?;
        Ok(treerank_reader { reader, _bytes: copy, _dictionary: kept })
    };
    call(|| set_handle(out, open))
}

/// Gives the number of values.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_reader_count(
    reader: Option<&treerank_reader>,
    out: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set(out, 0, || Ok(required(reader, "reader")?.reader.len())))
}

/// Like treerank_unpack, for one value.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_reader_unpack(
    reader: Option<&mut treerank_reader>,
    index: usize,
    format: treerank_format,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    call(|| set_bytes(out, out_len, || Ok(to_format(format)?.write(value(reader, index)?)?)))
}

/// Like treerank_unpack_tree, for one value.
#[unsafe(no_mangle)]
pub extern "C" fn treerank_reader_unpack_tree(
    reader: Option<&mut treerank_reader>,
    index: usize,
    out: Option<&mut MaybeUninit<*mut treerank_tree>>,
) -> treerank_status {
    call(|| set_tree(out, || Ok(value(reader, index)?.to_tree()?)))
}

/// Like treerank_get, for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn treerank_reader_get(
    reader: Option<&mut treerank_reader>,
    index: usize,
    pointer: *const c_char,
    pointer_len: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
    out_len: Option<&mut MaybeUninit<usize>>,
) -> treerank_status {
    // SAFETY: by the contract the pointer has this length.
    let pointer = unsafe { utf8(pointer, pointer_len, "pointer") };
    let get = || Ok(value(reader, index)?.get(pointer?)?.map(Stored::to_json).transpose()?);
    call(|| set_array::<_, u8, _>(out, out_len, get))
}
