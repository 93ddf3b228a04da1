//! SAT.
