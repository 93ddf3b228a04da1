//! A copy of the live nodes in which two adjacent variables can be exchanged in place (Rudell,
//! "Dynamic Variable Ordering for Ordered Binary Decision Diagrams").
//!
//! Swapping needs reference counts and a table for each variable. Keeping those to a copy spares
//! all other operations their cost, and an interrupted reordering simply drops the copy. A node
//! that survives a swap keeps its id and its function, so handles stay valid.

use hashbrown::HashTable;

use super::meter::Meter;
use super::node::{Edge, Node, NodeId, hash};
use super::order::{Level, Order, Var};
use super::table::Table;
use crate::budget::GiveUp;

/// A vertex, its slot, the node it is written back to, and some growth on the way.
pub(super) const BYTES_PER_VERTEX: usize = 48;

#[derive(Clone, Copy)]
struct Vertex {
    var: Var,
    children: [Edge; 2],
    /// Zero in a free place, and in the terminal, which is not counted.
    references: u32,
}

pub(super) struct Graph<'a> {
    vertices: Vec<Vertex>,
    free: Vec<NodeId>,
    by_var: Vec<HashTable<NodeId>>,
    order: Order,
    size: usize,
    work: u64,
    meter: &'a mut Meter,
}

impl<'a> Graph<'a> {
    /// Copies what `roots` reach. The order must have a variable.
    pub(super) fn copy(
        table: &Table,
        order: &Order,
        roots: Vec<NodeId>,
        meter: &'a mut Meter,
    ) -> Result<Self, GiveUp> {
        let unused =
            Vertex { var: order.var_at(Level::TOP), children: [Edge::FALSE; 2], references: 0 };
        let mut graph = Self {
            vertices: meter.filled(unused, table.end())?,
            free: Vec::new(),
            by_var: vec![HashTable::new(); order.vars().len()],
            order: order.clone(),
            size: 0,
            work: (table.end() + order.vars().len()) as u64,
            meter,
        };
        let mut open = roots;
        while let Some(id) = open.pop() {
            graph.meter.tick()?;
            if graph.reference(Edge::to(id)) == 1 {
                let Node { level, low, high } = table.node(id);
                graph.place(id, order.var_at(level), [low, high]);
                graph.size += 1;
                open.extend([low.node(), high.node()]);
            }
        }
        Ok(graph)
    }

    pub(super) fn into_table(self) -> Result<(Table, Order), GiveUp> {
        let last = self.vertices.iter().rposition(|v| v.references > 0);
        let end = last.unwrap_or(0) + 1;
        let mut nodes = self.meter.filled(Node::TERMINAL, end)?;
        for (node, vertex) in nodes.iter_mut().zip(&self.vertices) {
            self.meter.tick()?;
            if vertex.references > 0 {
                let (level, [low, high]) = (self.order.level_of(vertex.var), vertex.children);
                *node = Node { level, low, high };
            }
        }
        Ok((Table::of(nodes), self.order))
    }

    pub(super) fn order(&self) -> &Order {
        &self.order
    }

    /// The number of inner nodes.
    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// The number of nodes that test `var`.
    pub(super) fn width(&self, var: Var) -> usize {
        self.by_var[var.index()].len()
    }

    /// The effort so far, in units of about a step of an operation.
    pub(super) fn work(&self) -> u64 {
        self.work
    }

    /// Exchanges the variable at `upper` with the one below. A failure spoils the graph.
    pub(super) fn swap(&mut self, upper: Level) -> Result<(), GiveUp> {
        let x = self.order.var_at(upper);
        let y = self.order.var_at(upper.below());
        self.meter.tick()?;
        self.work += 1;
        self.order.swap(upper);
        if self.width(x) == 0 || self.width(y) == 0 {
            return Ok(());
        }
        self.work += self.width(x) as u64 / 4;
        for id in self.take_parents(x, y)? {
            self.meter.tick()?;
            self.work += 2;
            let old = self.vertices[id.index()].children;
            let [[f00, f01], [f10, f11]] = old.map(|child| self.cofactors(child, y));
            let new = [self.branch(x, f00, f10), self.branch(x, f01, f11)];
            old.into_iter().for_each(|child| self.release(child));
            self.place(id, y, new);
        }
        self.shrink(x);
        self.shrink(y);
        Ok(())
    }

    /// Takes the nodes that have a child testing `y` out of the table of `x`.
    fn take_parents(&mut self, x: Var, y: Var) -> Result<Vec<NodeId>, GiveUp> {
        let vertices = &self.vertices;
        let tests_y = |f: &Edge| !f.is_constant() && vertices[f.node().index()].var == y;
        let mut status = Ok(());
        let parents = self.by_var[x.index()].extract_if(|id| {
            if status.is_ok() {
                status = self.meter.tick();
            }
            status.is_ok() && vertices[id.index()].children.iter().any(tests_y)
        });
        let parents = parents.collect();
        status.map(|()| parents)
    }

    fn cofactors(&self, f: Edge, var: Var) -> [Edge; 2] {
        let vertex = self.vertices[f.node().index()];
        if vertex.var == var {
            // The terminal is its own child, so it does not matter which variable it names.
            vertex.children.map(|c| c.negate_if(f.is_complemented()))
        } else {
            [f, f]
        }
    }

    /// A new reference to the function that tests `var` and goes on with `low` or `high`.
    fn branch(&mut self, var: Var, low: Edge, high: Edge) -> Edge {
        let result = if low == high {
            low
        } else {
            let negate = low.is_complemented();
            let children = [low, high].map(|child| child.negate_if(negate));
            let is_match = |id: &NodeId| self.vertices[id.index()].children == children;
            let found = self.by_var[var.index()].find(hash_of(children), is_match);
            let id = found.copied().unwrap_or_else(|| self.add(var, children));
            Edge::to(id).negate_if(negate)
        };
        self.reference(result);
        result
    }

    fn add(&mut self, var: Var, children: [Edge; 2]) -> NodeId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.vertices.push(self.vertices[NodeId::TERMINAL.index()]);
            NodeId(self.vertices.len() as u32 - 1)
        });
        for child in children {
            self.reference(child);
        }
        self.place(id, var, children);
        self.size += 1;
        id
    }

    fn place(&mut self, id: NodeId, var: Var, children: [Edge; 2]) {
        let vertex = &mut self.vertices[id.index()];
        (vertex.var, vertex.children) = (var, children);
        let rehash = |id: &NodeId| hash_of(self.vertices[id.index()].children);
        self.by_var[var.index()].insert_unique(hash_of(children), id, rehash);
    }

    /// Counts a reference, and returns the new count.
    fn reference(&mut self, f: Edge) -> u32 {
        let references = &mut self.vertices[f.node().index()].references;
        *references += u32::from(!f.is_constant());
        *references
    }

    /// If the node dies its children do not, since the swap has given them new parents.
    fn release(&mut self, f: Edge) {
        if self.unreference(f) > 0 || f.is_constant() {
            return;
        }
        let Vertex { var, children, .. } = self.vertices[f.node().index()];
        let entry = self.by_var[var.index()].find_entry(hash_of(children), |&id| id == f.node());
        entry.expect("a live node is in its table").remove();
        for child in children {
            self.unreference(child);
        }
        self.free.push(f.node());
        self.size -= 1;
    }

    fn unreference(&mut self, f: Edge) -> u32 {
        let references = &mut self.vertices[f.node().index()].references;
        *references -= u32::from(!f.is_constant());
        *references
    }

    /// Keeps the time to scan a table in proportion to its contents.
    fn shrink(&mut self, var: Var) {
        let table = &mut self.by_var[var.index()];
        if table.capacity() > 8 * table.len() + 64 {
            let rehash = |id: &NodeId| hash_of(self.vertices[id.index()].children);
            table.shrink_to(2 * table.len(), rehash);
        }
    }
}

/// `HashTable` reads both ends of a hash.
fn hash_of([low, high]: [Edge; 2]) -> u64 {
    let hash = hash(low, high, 0);
    hash ^ hash >> 32
}
