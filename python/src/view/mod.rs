//! Trees that are queried in a Python buffer.
//!
//! Python may change the buffer whenever it runs. So each query opens the view anew, in constant
//! time, and holds the GIL, and nothing that was read from the buffer is kept.

mod buffer;
pub mod labeled;
pub mod named;
mod nodes;
pub mod shape;
