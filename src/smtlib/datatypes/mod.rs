//! Datatypes that are not recursive, taken apart as they are read.
//!
//! A value is a tuple of leaves: a tag, and the fields of every constructor. An array of them is a
//! tuple of arrays, and a function is a function for each leaf. So no engine and no translator sees
//! a datatype.
//!
//! Where a value has several forms, the *normal* one has its tag in range and padding in the fields
//! of all other constructors. Whatever is free (a constant, a variable, a result, an element of an
//! array) is made normal where it is read. That needs no side condition, so it is also right under
//! quantifiers, and values are equal exactly when their leaves are. Only arrays may hold forms that
//! are not normal, and those are compared element by element.

mod arrays;
mod declare;
mod layout;
mod leaves;
mod matching;
mod operators;
mod preamble;
mod spell;
mod values;

pub(super) use arrays::{Shortcut, index_of_key};
pub(super) use declare::Family;
pub(super) use layout::key_sort;
pub(super) use leaves::{construct, leaf_names, normal, tests};
pub(super) use matching::Match;
pub(super) use preamble::Preamble;
pub(super) use spell::{definition_text, signature_text};
pub(super) use values::Reading;
