//! bit_level
