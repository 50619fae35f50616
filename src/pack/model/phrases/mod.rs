//! The model that a dictionary of version 2 holds (SPEC.md §16). It takes few symbols: one for all the
//! keys of a map, one for a repeated subtree, and one for each piece, copy or run of a new label.
//!
//! | Files | Job |
//! |---|---|
//! | `stored`, `forms` | what a dictionary holds |
//! | `ways`, `parts`, `numbers` | what each symbol means |
//! | `place`, `facts`, `guesses` | what both sides know before a step |
//! | `row`, `spelling` | coding a step and a label, written once for both directions |
//! | `choose`, `parse`, `matches`, `pieces` | an encoder's free choices |

mod choose;
pub(in crate::pack) mod facts;
pub(in crate::pack) mod forms;
mod guesses;
mod matches;
pub(in crate::pack) mod numbers;
pub(in crate::pack) mod parse;
pub(in crate::pack) mod parts;
pub(in crate::pack) mod pieces;
mod place;
mod row;
mod spelling;
pub(in crate::pack) mod stored;
pub(in crate::pack) mod ways;

pub(in crate::pack) use choose::{Chooser, Pupil};
pub(super) use row::{Choice, Row};
pub(in crate::pack) use stored::Model;
