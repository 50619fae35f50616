//! Does every query on any bytes end without a panic?
