//! An explanation as bars, for people.

use std::io::{self, Write};

use treerank::pack::{Explanation, Share};

use crate::keys;
use crate::report::counted;

/// The paths that get a line each, so that the chart fits on a screen. So many new keys follow them.
const MOST_LINES: usize = 15;
const MOST_NEW_KEYS: usize = 3;
/// The share of all bytes from which a new key is worth a word, and from which spelling is.
const NOTABLE_KEY: f64 = 0.005;
const NOTABLE_SPELLING: f64 = 0.05;
/// The columns of the longest bar.
const BAR_WIDTH: usize = 20;
const KNOWN: &str = "█";
const SPELLED: &str = "░";

struct Scale {
    values: f64,
    total: f64,
    /// The bytes of the longest bar.
    largest: f64,
}

impl Scale {
    fn write_line(
        &self,
        bytes: f64,
        spelled: f64,
        title: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let columns = |bytes: f64| (bytes / self.largest * BAR_WIDTH as f64).round() as usize;
        let (all, spelled) = (columns(bytes), columns(spelled));
        let bar = KNOWN.repeat(all.saturating_sub(spelled)) + &SPELLED.repeat(spelled);
        let (each, percent) = (bytes / self.values, 100.0 * bytes / self.total);
        writeln!(out, "{each:>13.2} {percent:>5.1}%  {bar:<BAR_WIDTH$}  {title}")
    }
}

/// The path, and a mark if the dictionary is of little help there.
fn title(share: &Share, total: f64) -> String {
    let mark = match share {
        Share { is_new: true, .. } => "  <- new key",
        Share { spelled, bytes, .. } if *spelled > (bytes / 2.0).max(NOTABLE_SPELLING * total) => {
            "  <- spelled out"
        }
        _ => "",
    };
    keys::path(share) + mark
}

/// The paths of the new keys whose values take a notable share. A map whose keys are data always has
/// rare new ones, and training again would not help there.
fn notable_new_keys(shares: &[Share], total: f64) -> Vec<String> {
    let bytes_under = |key: &str| -> f64 {
        let is_under = |share: &&Share| {
            let rest = share.path.as_deref().and_then(|path| path.strip_prefix(key));
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        shares.iter().filter(is_under).map(|share| share.bytes).sum()
    };
    let new_keys =
        shares.iter().filter(|share| share.is_new).filter_map(|share| share.path.clone());
    new_keys.filter(|key| bytes_under(key) >= NOTABLE_KEY * total).collect()
}

/// `noun` is what one value is called.
pub fn write(explanation: &Explanation, noun: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut shown = explanation.shares();
    let new_keys = notable_new_keys(&shown, explanation.bytes() as f64);
    let is_notable =
        |share: &mut Share| share.path.as_ref().is_some_and(|path| new_keys.contains(path));
    let mut rest = shown.split_off(MOST_LINES.min(shown.len()));
    shown.extend(rest.extract_if(.., is_notable).take(MOST_NEW_KEYS));
    let rest_bytes: f64 = rest.iter().map(|share| share.bytes).sum();
    let scale = Scale {
        values: explanation.values() as f64,
        total: explanation.bytes() as f64,
        largest: shown.iter().map(|share| share.bytes).fold(rest_bytes, f64::max),
    };

    writeln!(out, "{:>13}  share  {:<BAR_WIDTH$}  path", format!("bytes a {noun}"), "")?;
    for share in &shown {
        scale.write_line(share.bytes, share.spelled, &title(share, scale.total), out)?;
    }
    if !rest.is_empty() {
        let title = format!("({})", counted(rest.len() as u64, "other path"));
        scale.write_line(rest_bytes, rest.iter().map(|share| share.spelled).sum(), &title, out)?;
    }
    let (values, bytes) =
        (counted(explanation.values(), noun), counted(explanation.bytes(), "byte"));
    writeln!(out, "{:>13.2} in all: {bytes} for {values}\n", scale.total / scale.values)?;
    writeln!(out, "{KNOWN} structure, and what was seen before   {SPELLED} spelled out")?;
    if !new_keys.is_empty() {
        writeln!(
            out,
            "Each row or page spells its new keys. If they have come to stay, train again."
        )?;
    }
    Ok(())
}
