//! The `wide` engine.

use super::{Stats, Verdict};
use crate::budget::{Budget, GiveUp};
use crate::ir::{Term, Terms};

pub(super) fn solve(
    _: &mut Terms,
    _: &[Term],
    _: &Budget,
    _: &mut Stats,
) -> Result<Verdict, GiveUp> {
    Err(GiveUp::Declined("this engine is not built yet".into()))
}
