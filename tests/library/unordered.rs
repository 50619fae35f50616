//! The five families whose children have no order.
