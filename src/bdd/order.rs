//! Variables, and the levels at which they stand.

/// A Boolean variable of one manager. It stays the same when the order changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(u32);

impl Var {
    /// The number of variables that were created before this one.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A position in the order, counted from the root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level(pub(super) u32);

impl Level {
    pub(super) const TOP: Self = Self(0);
    pub(super) const TERMINAL: Self = Self(u32::MAX);

    pub(super) fn above(self) -> Self {
        Self(self.0 - 1)
    }

    pub(super) fn below(self) -> Self {
        Self(self.0 + 1)
    }
}

/// A bijection between variables and levels.
#[derive(Clone, Default)]
pub(super) struct Order {
    vars: Vec<Var>,
    levels: Vec<Level>,
}

impl Order {
    /// Adds a variable below all others.
    pub(super) fn push(&mut self) -> Var {
        let index = self.end().0;
        assert!(index < Level::TERMINAL.0, "too many BDD variables");
        self.vars.push(Var(index));
        self.levels.push(Level(index));
        Var(index)
    }

    /// The level below that of the last variable.
    pub(super) fn end(&self) -> Level {
        Level(self.vars.len() as u32)
    }

    /// All variables, from the root down.
    pub(super) fn vars(&self) -> &[Var] {
        &self.vars
    }

    pub(super) fn var_at(&self, level: Level) -> Var {
        self.vars[level.0 as usize]
    }

    pub(super) fn level_of(&self, var: Var) -> Level {
        self.levels[var.index()]
    }

    /// Exchanges the variable at `upper` with the one below it.
    pub(super) fn swap(&mut self, upper: Level) {
        let (x, y) = (self.var_at(upper), self.var_at(upper.below()));
        self.vars.swap(upper.0 as usize, upper.below().0 as usize);
        self.levels.swap(x.index(), y.index());
    }
}
