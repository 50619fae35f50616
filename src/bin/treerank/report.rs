//! Messages on standard error, and the exit status.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use treerank::{ErrorKind, Limit, Limits};

/// A mistake in the command line that only shows once the command runs.
#[derive(Debug)]
pub struct Usage(pub String);

impl Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// `text` with its control characters spelled out, so that it stays one line of plain text.
pub fn printable(text: &str) -> String {
    let hidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars()
        .map(|c| if hidden(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// Writes one line. If standard error is closed, there is nobody to tell.
pub fn say(message: impl Display) {
    _ = writeln!(io::stderr(), "treerank: {}", printable(&message.to_string()));
}

/// "1 tree", "2 trees".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Failures that have each had their message, and the exit status that they call for.
#[derive(Debug)]
struct Told(u8);

impl Display for Told {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("some files failed")
    }
}

impl std::error::Error for Told {}

const BAD_DATA: u8 = 1;
const BAD_USAGE: u8 = 2;

/// Does all the jobs, and tells each failure as it comes. Only a closed pipe ends them early.
pub fn each_failure(jobs: impl Iterator<Item = anyhow::Result<()>>) -> anyhow::Result<()> {
    let mut worst = None;
    for error in jobs.filter_map(Result::err) {
        let Some(status) = tell(&error) else { break };
        worst = worst.max(Some(status));
    }
    worst.map_or(Ok(()), |status| Err(Told(status).into()))
}

pub fn failure(error: &anyhow::Error) -> ExitCode {
    tell(error).map_or(ExitCode::SUCCESS, ExitCode::from)
}

/// Writes an error's message, and gives its exit status. A closed pipe has neither.
fn tell(error: &anyhow::Error) -> Option<u8> {
    if let Some(Told(status)) = error.downcast_ref() {
        return Some(*status);
    }
    let io = error.downcast_ref::<io::Error>();
    let inner = io.and_then(|io| io.get_ref()?.downcast_ref());
    let own = error.downcast_ref::<treerank::Error>().or(inner);
    let (io, advice) = match own.map(treerank::Error::kind) {
        Some(ErrorKind::Io(io)) => (Some(io), None),
        Some(&ErrorKind::LimitExceeded { limit, found, .. }) => (None, limit_advice(limit, found)),
        _ => (io, None),
    };
    if io.is_some_and(|io| io.kind() == io::ErrorKind::BrokenPipe) {
        return None;
    }
    say(format_args!("{error:#}{}", advice.unwrap_or_default()));
    Some(if error.is::<Usage>() { BAD_USAGE } else { BAD_DATA })
}

/// The flag that sets a limit.
pub fn limit_flag(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::Nodes => Some("--max-nodes"),
        Limit::Exact => Some("--max-exact"),
        Limit::Twintree => Some("--max-twintree"),
        Limit::Unordered => Some("--max-unordered"),
        Limit::BlockBytes => Some("--max-block-bytes"),
        Limit::Depth => Some("--max-depth"),
        _ => None,
    }
}

/// The most that a limit can be.
pub fn ceiling(limit: Limit) -> usize {
    Limits::new().with(limit, usize::MAX).get(limit)
}

fn limit_advice(limit: Limit, found: u64) -> Option<String> {
    let (flag, most) = (limit_flag(limit)?, ceiling(limit));
    Some(match found > most as u64 {
        true => format!("; {flag} cannot go past {most}"),
        false => format!("; raise the limit with {flag}"),
    })
}
