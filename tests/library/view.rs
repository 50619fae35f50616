//! Trees queried in place.
