//! Bit-blasting.
