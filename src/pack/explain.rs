//! Where the bytes of rows and pages go. A decoder is watched, and what each step takes is added to
//! the path at which it stands.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use hashbrown::HashMap;

use super::cursor::Cursor;
use super::label::{self, LIST, MAP, NEWTYPE_VARIANT, TREE_ROOT, TUPLE_VARIANT};
use super::log2::log2;
use super::packer::Packer;
use crate::error::Result;

/// All that is deeper than this shares a path. What comes when there are this many paths counts for its
/// ancestor.
const DEEPEST: usize = 8;
const MOST_PATHS: usize = 10_000;
/// Of a map's keys, so many of those that the dictionary lacks have paths of their own, and so many in all.
const MOST_NEW_KEYS: usize = 8;
const MOST_KEYS: usize = 200;
/// A longer key is cut to this many characters.
const LONGEST_KEY: usize = 80;

/// Stands for any place in a list, any other key of a map, and any child in a tree.
const ANY: &str = "*";
const DEEPER: &str = "**";
const NOTES: &str = "(lengths and comments)";
const ROOT: usize = 0;

/// The bytes that one path takes in all rows together.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// A JSON Pointer in which `*` is any place in a list, and any key of a map that has too many to
    /// name. `**` is all that lies more than eight levels deep. A `*` in a key is written `~2`. The keys of a map count for the map, so the
    /// empty pointer has those at the top. `None` is for tags, seals and checksums.
    ///
    /// Keys are the user's text: escape them before they reach a terminal.
    pub path: Option<String>,
    /// The bytes, with fractions.
    pub bytes: f64,
    /// How many of those spell labels that neither the dictionary nor the row had.
    pub spelled: f64,
    /// Whether the dictionary lacks the path's last key, so that each row spells it.
    pub is_new: bool,
}

#[derive(Clone, Debug, Default)]
struct Path {
    parent: usize,
    segment: String,
    depth: usize,
    keys: usize,
    new_keys: usize,
    is_new: bool,
    bits: f64,
    spelled_bits: f64,
}

/// Adds up, by path, what the parts of some rows or pages take.
///
/// ```
/// # #[cfg(feature = "json")] {
/// use treerank::pack::{Explanation, Packer};
///
/// let row = Packer::new().pack_json(r#"{"ok":true,"id":"9f86d081884c7d659a2feaa0c55ad015"}"#)?;
/// let mut explanation = Explanation::new();
/// explanation.add(Packer::new(), &row)?;
/// assert_eq!(explanation.bytes(), row.len() as u64);
/// assert_eq!(explanation.shares()[0].path.as_deref(), Some("/id"));
/// # }
/// # Ok::<(), treerank::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Explanation {
    paths: Vec<Path>,
    children: HashMap<(usize, String), usize>,
    bytes: u64,
    values: u64,
}

/// What a symbol, and those that belong to it, took.
struct Cost {
    /// The first step that it gave.
    step: usize,
    bits: f64,
    spells: bool,
}

/// A node that is open while a row's steps are gone through.
struct Open {
    path: usize,
    is_map: bool,
    /// For a map: the path of the value that is due, unless a key is.
    value: Option<usize>,
}

/// Decodes all of a row, a symbol at a time.
fn costs(cursor: &mut Cursor<'_>) -> Result<Vec<Cost>> {
    let bits = |(bytes, range): (usize, u64)| 8.0 * bytes as f64 - log2(range as f64);
    let mut costs = Vec::new();
    while !cursor.is_at_end() {
        let (step, labels) = (cursor.log.own.steps.len(), cursor.log.own.labels.len());
        let before = bits(cursor.progress());
        cursor.decode(step + 1)?;
        let spells = cursor.log.own.labels.len() > labels;
        costs.push(Cost { step, bits: bits(cursor.progress()) - before, spells });
    }
    cursor.finish().map(|()| costs)
}

/// A label as a segment of a path.
fn segment(label: &[u8]) -> String {
    let text = match (label, label::small_integer(label)) {
        (_, Some(integer)) => return integer.to_string(),
        ([NEWTYPE_VARIANT..TREE_ROOT, name @ ..], _) | (name, _) => name,
    };
    let text = String::from_utf8_lossy(&text[..text.len().min(4 * LONGEST_KEY)]);
    let text: String = text.chars().take(LONGEST_KEY).collect();
    text.replace('~', "~0").replace('/', "~1").replace('*', "~2")
}

impl Explanation {
    /// An explanation of no rows.
    pub fn new() -> Self {
        Self { paths: alloc::vec![Path::default()], children: HashMap::new(), bytes: 0, values: 0 }
    }

    /// The bytes of all that was added.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// The number of values in all that was added.
    pub fn values(&self) -> u64 {
        self.values
    }

    /// The path under `parent` that has this segment, or the nearest that there is room for.
    fn child(&mut self, parent: usize, segment: String, is_new: bool) -> usize {
        let name = (parent, segment);
        if let Some(&known) = self.children.get(&name) {
            return known;
        }
        let Path { depth, keys, new_keys, .. } = self.paths[parent];
        if depth > DEEPEST || self.paths.len() == MOST_PATHS {
            return parent;
        } else if depth == DEEPEST && name.1 != DEEPER {
            return self.child(parent, DEEPER.into(), false);
        } else if name.1 != ANY && (keys >= MOST_KEYS || is_new && new_keys >= MOST_NEW_KEYS) {
            return self.child(parent, ANY.into(), false);
        }
        self.paths[parent].keys += 1;
        self.paths[parent].new_keys += usize::from(is_new);
        let segment = name.1.clone();
        self.paths.push(Path { parent, segment, depth: depth + 1, is_new, ..Path::default() });
        self.children.insert(name, self.paths.len() - 1);
        self.paths.len() - 1
    }

    /// The path that a child counts for. `is_new` says that the dictionary lacks its label.
    fn place_child(&mut self, parent: &mut Open, label: &[u8], is_new: bool) -> usize {
        if !parent.is_map {
            return self.child(
                parent.path,
                if label::is_note(label) { NOTES } else { ANY }.into(),
                false,
            );
        }
        parent.value.take().unwrap_or_else(|| {
            parent.value = Some(self.child(parent.path, segment(label), is_new));
            parent.path
        })
    }

    /// Adds a row or a page that `packer` can read. After an error nothing has been added.
    pub fn add(&mut self, packer: Packer<'_>, bytes: &[u8]) -> Result<()> {
        let mut reader = packer.read(bytes)?;
        let trees = reader.len();
        let mut costs = costs(&mut reader.cursor)?.into_iter().peekable();
        let (log, mut open) = (&reader.cursor.log, Vec::<Open>::new());
        let is_new = |label: u32| log.words.len() > 0 && label >= log.words.len();
        for (at, step) in log.own.steps.iter().enumerate() {
            let path = match (step.label(), open.last_mut()) {
                (None, _) => open.pop().map_or(ROOT, |ended| ended.path),
                (Some(_), None) => ROOT,
                (Some(label), Some(parent)) => {
                    self.place_child(parent, log.label(label), is_new(label))
                }
            };
            if let Some(label) = step.label().filter(|_| step.is_inner()).map(|own| log.label(own))
            {
                let path = match label {
                    [LIST | MAP | TREE_ROOT] => path,
                    [NEWTYPE_VARIANT | TUPLE_VARIANT, ..] => {
                        self.child(path, segment(label), false)
                    }
                    _ if label::is_map(label) => self.child(path, segment(label), false),
                    // The nodes of a plain tree are all alike, at whatever depth.
                    _ => open
                        .last()
                        .filter(|parent| !parent.is_map)
                        .map_or(path, |parent| parent.path),
                };
                open.push(Open { path, is_map: label::is_map(label), value: None });
            }
            if let Some(Cost { bits, spells, .. }) = costs.next_if(|cost| cost.step == at) {
                self.paths[path].bits += bits;
                self.paths[path].spelled_bits += if spells { bits } else { 0.0 };
            }
        }
        self.bytes += bytes.len() as u64;
        self.values += trees as u64;
        Ok(())
    }

    /// The share of each path, the largest first. They add up to [`bytes`](Self::bytes).
    pub fn shares(&self) -> Vec<Share> {
        let (mut names, mut merged) = (Vec::<String>::new(), BTreeMap::<String, Share>::new());
        for path in &self.paths {
            // Where new keys have run over, they are data, and the few that were named are no different.
            let is_data = path.is_new && self.children.contains_key(&(path.parent, ANY.into()));
            let segment = if is_data { ANY } else { &path.segment };
            let name = names
                .get(path.parent)
                .map(|parent| format!("{parent}/{segment}"))
                .unwrap_or_default();
            let blank = Share {
                path: Some(name.clone()),
                bytes: 0.0,
                spelled: 0.0,
                is_new: path.is_new && !is_data,
            };
            let share = merged.entry(name.clone()).or_insert(blank);
            share.bytes += path.bits / 8.0;
            share.spelled += path.spelled_bits / 8.0;
            names.push(name);
        }
        let mut shares: Vec<_> = merged.into_values().filter(|share| share.bytes > 0.0).collect();
        let framing = self.bytes as f64 - shares.iter().map(|share| share.bytes).sum::<f64>();
        shares.push(Share { path: None, bytes: framing, spelled: 0.0, is_new: false });
        shares.sort_by(|a, b| b.bytes.total_cmp(&a.bytes));
        shares
    }
}

impl Default for Explanation {
    fn default() -> Self {
        Self::new()
    }
}
