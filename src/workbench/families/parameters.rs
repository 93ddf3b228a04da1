//! What picks a member of a family, besides the width.

use std::num::NonZeroU16;

use clap::ValueEnum;

use super::Family;
use crate::workbench::{Error, spelling};

/// A law of addition, for [`Family::Adder`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Identity {
    /// x + y = y + x
    Commute,
    /// (x + y) + z = x + (y + z)
    Associate,
    /// (x + y) - y = x
    Cancel,
    /// x + y = (x | y) + (x & y)
    #[default]
    OrAnd,
    /// x + y = (x ^ y) + ((x & y) << 1)
    XorCarry,
    /// x + y overflows just if it is less than x
    Overflow,
}

/// The parameters that some families have besides the width. Start from the default and set fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameters {
    /// Clock cycles, for [`Family::Lfsr`] (16 by default) and [`Family::Fixpoint`] (3).
    pub steps: Option<NonZeroU16>,
    /// What the loop adds, for [`Family::Ranking`] (1 by default).
    pub stride: Option<NonZeroU16>,
    /// Levels of `ite`, for [`Family::Itepaths`] (4 by default).
    pub depth: Option<NonZeroU16>,
    /// The law, for [`Family::Adder`] ([`Identity::OrAnd`] by default).
    pub identity: Option<Identity>,
}

impl Parameters {
    /// Fills in the family's own parameter, and refuses the others.
    pub(super) fn completed_for(&self, family: Family) -> Result<Self, Error> {
        let mut own = Self::default();
        match family {
            Family::Lfsr => own.steps = self.steps.or(NonZeroU16::new(16)),
            Family::Fixpoint => own.steps = self.steps.or(NonZeroU16::new(3)),
            Family::Ranking => own.stride = self.stride.or(NonZeroU16::new(1)),
            Family::Itepaths => own.depth = self.depth.or(NonZeroU16::new(4)),
            Family::Adder => own.identity = self.identity.or(Some(Identity::default())),
            Family::Mulhs
            | Family::Add2n
            | Family::Addmul
            | Family::Midpoint
            | Family::Bisect
            | Family::Absdiff
            | Family::Overflow => {}
        }
        let has = |name| own.given().any(|(own_name, _)| own_name == name);
        match self.given().find(|&(name, _)| !has(name)) {
            Some((name, _)) => {
                Err(Error::Invalid(format!("{} has no parameter `{name}`", spelling(&family))))
            }
            None => Ok(own),
        }
    }

    /// The name and the value of each that is set.
    pub(super) fn given(&self) -> impl Iterator<Item = (&'static str, String)> {
        let numbers = [("steps", self.steps), ("stride", self.stride), ("depth", self.depth)];
        let numbers = numbers.into_iter().filter_map(|(name, n)| Some((name, n?.to_string())));
        numbers.chain(self.identity.map(|law| ("identity", spelling(&law))))
    }
}
