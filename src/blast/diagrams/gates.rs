//! Gates over three-valued bits. A gate that would need too many nodes answers with weaker bounds,
//! so the low bits of a product are still exact where its high bits are out of reach.

use super::Bounds;
use crate::bdd::{Bdd, Manager, Var};
use crate::blast::gates::Gates;
use crate::budget::{Budget, GiveUp};

/// Gates on constants never reach the manager's own checks.
const GATES_PER_CHECK: u64 = 1024;
/// All gates of an operator together may take this many times the limit of one.
const GATES_PER_OPERATOR: usize = 32;

pub(crate) struct BoundedGates {
    manager: Manager,
    budget: Budget,
    /// The most new nodes for one bound of one gate.
    node_limit: Option<usize>,
    /// The limits of the present operator, for each gate and for all that are to come.
    gate_limit: usize,
    nodes_left: usize,
    gate_count: u64,
}

impl BoundedGates {
    /// Without a limit, all bounds are exact.
    pub(crate) fn new(manager: &Manager, node_limit: Option<usize>, budget: &Budget) -> Self {
        let (manager, budget) = (manager.clone(), budget.clone());
        Self { manager, budget, node_limit, gate_limit: 0, nodes_left: 0, gate_count: 0 }
    }

    pub(super) fn manager(&self) -> &Manager {
        &self.manager
    }

    /// Begins an operator whose gates may take `allowance` times the node limit.
    pub(super) fn begin_operator(&mut self, allowance: usize) {
        self.gate_limit = self.node_limit.unwrap_or(0).saturating_mul(allowance);
        self.nodes_left = self.gate_limit.saturating_mul(GATES_PER_OPERATOR);
    }

    pub(super) fn literal(&self, var: Var) -> Result<Bounds, GiveUp> {
        self.manager.literal(var).map(Bounds::exactly)
    }

    /// `∃ vars. a ∧ b`
    pub(super) fn and_exists(
        &mut self,
        a: &Bounds,
        b: &Bounds,
        vars: &[Var],
    ) -> Result<Bounds, GiveUp> {
        if vars.is_empty() {
            return self.and(a, b);
        }
        self.monotone([a, b], None, |[a, b]| a.and_exists(b, vars))
    }

    /// Applies a monotone `gate` to the lower bounds and to the upper bounds. `ceiling` is an upper
    /// bound to fall back on.
    fn monotone<const N: usize>(
        &mut self,
        operands: [&Bounds; N],
        ceiling: Option<&Bdd>,
        gate: impl Fn([&Bdd; N]) -> Result<Bdd, GiveUp>,
    ) -> Result<Bounds, GiveUp> {
        let must = self.attempt(|| gate(operands.map(|bit| &bit.must)))?;
        let may = if operands.iter().all(|bit| bit.is_exact()) {
            must.clone()
        } else {
            self.attempt(|| gate(operands.map(|bit| &bit.may)))?
        };
        Ok(self.between(must, may.or_else(|| ceiling.cloned())))
    }

    fn between(&self, must: Option<Bdd>, may: Option<Bdd>) -> Bounds {
        Bounds {
            must: must.unwrap_or_else(|| self.manager.constant(false)),
            may: may.unwrap_or_else(|| self.manager.constant(true)),
        }
    }

    /// `None` if the job is past the node limit.
    fn attempt(
        &mut self,
        job: impl FnOnce() -> Result<Bdd, GiveUp>,
    ) -> Result<Option<Bdd>, GiveUp> {
        self.gate_count += 1;
        if self.gate_count.is_multiple_of(GATES_PER_CHECK) {
            self.budget.check()?;
        }
        if self.node_limit.is_none() {
            return job().map(Some);
        }
        let before = self.manager.statistics().created_nodes;
        let outcome = self.manager.bounded(self.gate_limit.min(self.nodes_left), job);
        let made = self.manager.statistics().created_nodes.saturating_sub(before);
        self.nodes_left = self.nodes_left.saturating_sub(made as usize);
        outcome
    }
}

impl Gates for BoundedGates {
    type Bit = Bounds;
    type Error = GiveUp;

    fn constant(&self, value: bool) -> Bounds {
        Bounds::exactly(self.manager.constant(value))
    }

    fn known(&self, bit: &Bounds) -> Option<bool> {
        bit.as_constant()
    }

    fn same(&self, a: &Bounds, b: &Bounds) -> bool {
        a.is_exact() && b.is_exact() && a.must == b.must
    }

    fn not(&mut self, a: &Bounds) -> Result<Bounds, GiveUp> {
        Ok(!a.clone())
    }

    fn and(&mut self, a: &Bounds, b: &Bounds) -> Result<Bounds, GiveUp> {
        self.monotone([a, b], Some(&a.may), |[a, b]| a.and(b))
    }

    fn xor(&mut self, a: &Bounds, b: &Bounds) -> Result<Bounds, GiveUp> {
        if a.is_unknown() || b.is_unknown() {
            Ok(self.between(None, None))
        } else if a.is_exact() && b.is_exact() {
            self.monotone([a, b], None, |[a, b]| a.xor(b))
        } else {
            let (condition, other) = if b.is_exact() { (b, a) } else { (a, b) };
            self.mux(condition, &!other.clone(), other)
        }
    }

    fn mux(&mut self, c: &Bounds, then: &Bounds, otherwise: &Bounds) -> Result<Bounds, GiveUp> {
        if c.is_exact() {
            return self.monotone([then, otherwise], None, |[a, b]| c.must.ite(a, b));
        }
        // Where the condition is unknown, only what both branches agree on is certain.
        let certain = |a: &Bdd, b: &Bdd| c.must.ite(a, &c.may.ite(&a.and(b)?, b)?);
        let must = self.attempt(|| certain(&then.must, &otherwise.must))?;
        let may = self.attempt(|| Ok(!certain(&!&then.may, &!&otherwise.may)?))?;
        Ok(self.between(must, may))
    }

    fn majority(&mut self, a: &Bounds, b: &Bounds, c: &Bounds) -> Result<Bounds, GiveUp> {
        self.monotone([a, b, c], None, |[a, b, c]| a.xor(b)?.ite(c, a))
    }
}
