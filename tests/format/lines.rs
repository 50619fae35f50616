//! The lines of examples and golden vectors: their inputs, their results, and where they stand.

use std::fs;

use treerank::ErrorKind;

use crate::plain::Refusal;
use crate::support::project;

pub const MAX_NODES: usize = 1 << 26;
pub const MAX_TEXT: usize = 1 << 30;

pub fn reason(error: treerank::Error) -> Refusal {
    match error.kind() {
        ErrorKind::SizeTooSmall { .. } => "too-small",
        ErrorKind::RankOutOfRange { .. } => "rank-out-of-range",
        ErrorKind::Truncated { .. } => "truncated",
        ErrorKind::BlobLength { .. } => "blob-length",
        ErrorKind::NonCanonical { .. } => "non-canonical",
        ErrorKind::NewerVersion { .. } => "newer-version",
        ErrorKind::NotAnArchive => "not-an-archive",
        ErrorKind::NotADictionary => "not-a-dictionary",
        ErrorKind::NotAView => "not-a-view",
        ErrorKind::NotARow => "not-a-row",
        ErrorKind::NotAPage => "not-a-page",
        ErrorKind::WrongDictionary { .. } => "wrong-dictionary",
        ErrorKind::Damaged { .. } => "damaged",
        ErrorKind::LimitExceeded { .. } => "limit",
        _ => panic!("the specification has no such reason: {error}"),
    }
}

/// A folder of `tests/golden`, from which a line's `@name` is read.
#[derive(Clone, Copy)]
pub struct Golden(pub &'static str);

impl Golden {
    pub fn file(self, name: &str) -> Vec<u8> {
        fs::read(project("tests/golden").join(self.0).join(name)).unwrap()
    }

    /// The lines of a file of vectors, less its remarks.
    pub fn vectors(self, name: &str) -> Vec<String> {
        let table = String::from_utf8(self.file(name)).unwrap();
        let is_vector = |line: &&str| !line.is_empty() && !line.starts_with('#');
        let vectors: Vec<_> = table.lines().filter(is_vector).map(String::from).collect();
        assert!(!vectors.is_empty());
        vectors
    }

    pub fn bytes(self, input: &str) -> Vec<u8> {
        if let Some(name) = input.strip_prefix('@') {
            return self.file(name);
        }
        let digits = input.replace(' ', "");
        let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
        (0..digits.len()).step_by(2).map(byte).collect()
    }

    /// Asserts that the library, and then the plain decoder, found the result that ends `line`.
    pub fn expect(self, line: &str, found: [Result<impl AsRef<[u8]>, Refusal>; 2]) {
        let result = line.rsplit('|').next().unwrap().trim();
        for (found, decoder) in found.iter().zip(["library", "plain decoder"]) {
            let found = found.as_ref().map(AsRef::as_ref);
            let is_right = match (found, result.split_at(result.len().min(1))) {
                (Err(reason), expected) => expected == ("!", reason),
                (Ok(text), ("@", name)) => text == self.file(name),
                (Ok(text), ("#", sum)) => {
                    sum == format!("{} {:08x}", text.len(), crc32fast::hash(text))
                }
                (Ok(text), _) => {
                    text == result.replace(" / ", "\n").replace("\\n", "\n").as_bytes()
                }
            };
            assert!(is_right, "{decoder}: {line}: {:?}", found.map(<[u8]>::len));
        }
    }
}

pub fn fields<const N: usize>(line: &str) -> [&str; N] {
    let fields: Vec<_> = line.split('|').map(str::trim).collect();
    fields.try_into().unwrap_or_else(|_| panic!("not a vector: {line}"))
}

/// The lines of the blocks of the specification that are fenced with this word.
pub fn examples(fence: &str) -> Vec<String> {
    let (page, start) = (specification(), format!("```{fence}\n"));
    let blocks = page.split(&start).skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let lines: Vec<_> = blocks.flat_map(str::lines).map(String::from).collect();
    assert!(lines.len() > 5, "{fence}");
    lines
}

/// `SPEC.md` and every page under `spec/`.
fn specification() -> String {
    let pages = fs::read_dir(project("spec")).unwrap().map(|page| page.unwrap().path());
    pages.chain([project("SPEC.md")]).map(|page| fs::read_to_string(page).unwrap()).collect()
}
