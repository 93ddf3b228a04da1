//! The state of a manager, and the one way to make a node.

use super::apply::Frame;
use super::cache::Cache;
use super::handles::Handles;
use super::manager::{Limits, Statistics};
use super::meter::{Meter, Stop};
use super::node::{Edge, Node};
use super::node_set::NodeSet;
use super::order::{Level, Order};
use super::reorder::Schedule;
use super::substitute::Replacement;
use super::table::Table;
use super::var_map::VarMap;
use crate::budget::{Budget, GiveUp};

pub(super) struct Kernel {
    pub(super) table: Table,
    pub(super) cache: Cache,
    pub(super) order: Order,
    pub(super) meter: Meter,
    pub(super) limits: Limits,
    pub(super) statistics: Statistics,
    pub(super) schedule: Schedule,
    pub(super) handles: Handles,
    /// The unfinished calls of the running operation.
    pub(super) stack: Vec<Frame>,
    /// The value of `statistics.steps` at which the running operation began.
    pub(super) first_step: u64,
    /// The number of inner nodes that the table is built for.
    pub(super) capacity: usize,
    /// The number of nodes that may be added before the next collection.
    pub(super) room: usize,
    /// The value of `statistics.created_nodes` at which no further node is made.
    pub(super) quota: u64,
    pub(super) quantified: VarMap<()>,
    pub(super) replacements: VarMap<Replacement>,
    /// Scratch space for traversals, empty between them.
    pub(super) visited: NodeSet,
}

impl Kernel {
    pub(super) fn new(budget: Budget, limits: Limits) -> Self {
        Self {
            table: Table::of(vec![Node::TERMINAL]),
            cache: Cache::new(),
            order: Order::default(),
            meter: Meter::new(budget),
            limits,
            statistics: Statistics::default(),
            schedule: Schedule::new(),
            handles: Handles::default(),
            stack: Vec::new(),
            first_step: 0,
            capacity: 0,
            room: 0,
            quota: u64::MAX,
            quantified: VarMap::new(),
            replacements: VarMap::new(),
            visited: NodeSet::default(),
        }
    }

    /// Runs an operation on held operands, and again whenever a reordering cuts it short.
    pub(super) fn run(
        &mut self,
        operation: impl Fn(&mut Self) -> Result<Edge, Stop>,
    ) -> Result<Edge, GiveUp> {
        self.meter.tick()?;
        self.schedule.restarts = 0;
        let created_nodes = self.statistics.created_nodes;
        loop {
            self.first_step = self.statistics.steps;
            if !self.table.is_searchable() {
                self.collect(&[])?;
            }
            let outcome = operation(self);
            self.stack.clear();
            match outcome {
                Ok(result) => return Ok(result),
                Err(Stop::GiveUp(reason)) => return Err(*reason),
                Err(Stop::Reordered) => {
                    self.schedule.restarts += 1;
                    self.statistics.created_nodes = created_nodes;
                }
            }
        }
    }

    /// The function that is `high` if the variable at `level` holds, and `low` otherwise. Both
    /// must lie below that level. Any other edge that is neither held nor on the stack may die.
    #[inline(always)]
    pub(super) fn branch(&mut self, level: Level, low: Edge, high: Edge) -> Result<Edge, Stop> {
        if low == high {
            return Ok(low);
        }
        let negate = low.is_complemented();
        let node = Node { level, low: low.regular(), high: high.negate_if(negate) };
        loop {
            let id = match self.table.find(node) {
                Ok(id) => id,
                Err(_) if self.statistics.created_nodes >= self.quota => {
                    return Err(GiveUp::Memory.into());
                }
                Err(_) if self.room == 0 => {
                    self.make_room(&[low, high])?;
                    continue;
                }
                Err(vacancy) => {
                    self.room -= 1;
                    self.statistics.created_nodes += 1;
                    self.table.add(node, vacancy)
                }
            };
            return Ok(Edge::to(id).negate_if(negate));
        }
    }

    pub(super) fn literal(&mut self, level: Level) -> Result<Edge, Stop> {
        self.branch(level, Edge::FALSE, Edge::TRUE)
    }
}
