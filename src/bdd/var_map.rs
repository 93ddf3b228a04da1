//! The variables that a quantification or a substitution acts on.
//!
//! A cache entry has no room for a whole map, so it holds a serial number. The number stays as
//! long as the map does, which lets a sequence of image computations share their results.

use super::cache::{Cache, Tag};
use super::order::{Level, Order, Var};

pub(super) struct VarMap<T> {
    pairs: Vec<(Var, T)>,
    by_var: Vec<Option<T>>,
    serial: u32,
}

impl<T: Copy + Eq> VarMap<T> {
    pub(super) fn new() -> Self {
        Self { pairs: Vec::new(), by_var: Vec::new(), serial: 0 }
    }

    /// Makes this the map of `pairs`. Of two pairs for one variable, the later counts.
    pub(super) fn load(
        &mut self,
        pairs: impl Iterator<Item = (Var, T)> + Clone,
        order: &Order,
        cache: &mut Cache,
    ) {
        self.by_var.resize(order.vars().len(), None);
        if pairs.clone().eq(self.pairs.iter().copied()) {
            return;
        }
        for (var, _) in self.pairs.drain(..) {
            self.by_var[var.index()] = None;
        }
        for (var, value) in pairs {
            self.by_var[var.index()] = Some(value);
            self.pairs.push((var, value));
        }
        self.serial = (self.serial + 1) % Tag::SERIALS;
        if self.serial == 0 {
            *cache = Cache::new();
        }
    }

    pub(super) fn get(&self, var: Var) -> Option<T> {
        self.by_var[var.index()]
    }

    pub(super) fn serial(&self) -> u32 {
        self.serial
    }

    /// The level from which on no variable is mapped.
    pub(super) fn end(&self, order: &Order) -> Level {
        let levels = self.pairs.iter().map(|&(var, _)| order.level_of(var));
        levels.max().map_or(Level::TOP, Level::below)
    }
}
