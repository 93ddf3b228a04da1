//! The names of the families.

use clap::ValueEnum;

/// A family of benchmarks, with one member for each width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Family {
    /// The high half of a signed product, from four products of half-words; unsat
    Mulhs,
    /// Two linear feedback shift registers merge within --steps without a reset; unsat
    Lfsr,
    /// Two adders of the width add words of twice the width; unsat
    Add2n,
    /// A sum differs from the product; sat
    Addmul,
    /// A pipeline reaches no new state in the last of --steps; quantified, sat from 3 steps
    Fixpoint,
    /// A loop that counts by --stride has a ranking function; quantified, sat for odd strides
    Ranking,
    /// Two trees of products under ite, --depth deep, differ on some path; unsat
    Itepaths,
    /// An --identity of addition fails; unsat
    Adder,
    /// The mean of two words, from their and and xor, differs from half of their full sum; unsat
    Midpoint,
    /// The midpoint (low + high) / 2 of a binary search lies outside its bounds; sat
    Bisect,
    /// An absolute difference without a branch differs from one with a branch; unsat
    Absdiff,
    /// The test for signed overflow by three signs differs from a wider sum; unsat
    Overflow,
}
