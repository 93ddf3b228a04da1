//! Turns formulas, quantifiers included, into binary decision diagrams with one variable for each
//! bit.
//!
//! An [`Outline`] surveys the formula once. A [`Layout`] puts its bits in order, and [`Inputs`]
//! gives them variables. [`build`] then runs the circuits over [`Bounds`], which are exact unless
//! a node limit cuts them short.

mod bounds;
mod builder;
mod exact;
mod gates;
mod implied;
mod inputs;
mod layout;
mod outline;
mod store;

pub(crate) use bounds::Bounds;
pub(crate) use builder::build;
pub(crate) use gates::BoundedGates;
pub(crate) use inputs::Inputs;
pub use layout::{BitOrder, WordOrder};
pub(crate) use layout::{Layout, Place};
pub(crate) use outline::{Outline, Unfit};
