//! A stored tree that is queried in place.
