//! Clauses for a graph, after Tseitin, with wide conjunctions, xors of up to three, muxes and
//! majorities as single gates. Every variable is defined in both directions, so the inputs
//! determine all the others, and the clauses have as many models as the circuit.

mod literal;
mod merge;
mod one_way;
mod plan;

pub(crate) use literal::{ClauseSink, Literal};
use merge::{Plan, merged_operands};
use smallvec::SmallVec;

use super::{Aig, Edge, Gate};

/// Encodes more and more of one graph, each node at most once. If the sink fails, the clauses that
/// it took stay sound, and the call can be repeated.
#[derive(Clone, Default)]
pub(crate) struct Encoder {
    /// By node. A gate is entered only once its definition is complete.
    variables: Vec<Option<Literal>>,
    variable_count: i32,
    /// By node, and all zero between plans.
    uses: Vec<u8>,
    operands: Vec<Edge>,
    literals: Vec<Literal>,
}

impl Encoder {
    pub(crate) fn variable_count(&self) -> i32 {
        self.variable_count
    }

    /// The literal that equals `edge`, if there is one.
    pub(crate) fn literal(&self, edge: Edge) -> Option<Literal> {
        let variable = (*self.variables.get(edge.node())?)?;
        Some(if edge.is_negated() { !variable } else { variable })
    }

    /// Emits clauses that make each of `asserted` true, and gives the literal of each of `named`.
    /// New variables are numbered in the order of their nodes.
    pub(crate) fn encode<E>(
        &mut self,
        aig: &Aig,
        asserted: &[Edge],
        named: &[Edge],
        sink: &mut impl ClauseSink<E>,
    ) -> Result<Vec<Literal>, E> {
        let plan = self.plan(aig, asserted, named);
        self.emit(aig, &plan, sink)?;
        Ok(named.iter().map(|&edge| self.planned_literal(edge)).collect())
    }

    /// The second half of `encode`. The plan must be the latest of this encoder, or of the one it was
    /// cloned from.
    pub(crate) fn emit<E>(
        &mut self,
        aig: &Aig,
        plan: &Plan,
        sink: &mut impl ClauseSink<E>,
    ) -> Result<(), E> {
        self.variables.resize(aig.node_count(), None);
        for &node in &plan.definitions {
            let variable = self.new_variable();
            self.load_operands(aig, node);
            self.imply(aig, Some(variable), node, sink)?;
            self.imply(aig, Some(!variable), !node, sink)?;
            self.variables[node.node()] = Some(variable);
        }
        for &fact in &plan.facts {
            if let Some(literal) = self.literal(fact) {
                sink(&[literal])?;
            } else {
                self.load_operands(aig, fact);
                self.imply(aig, None, fact, sink)?;
            }
        }
        Ok(())
    }

    fn new_variable(&mut self) -> Literal {
        self.variable_count += 1;
        Literal::new(self.variable_count)
    }

    fn planned_literal(&self, edge: Edge) -> Literal {
        self.literal(edge).expect("the plan defines it earlier")
    }

    /// The plan left without a variable just those operands that it merged.
    fn load_operands(&mut self, aig: &Aig, edge: Edge) {
        let mut operands = std::mem::take(&mut self.operands);
        merged_operands(aig, edge, |operand| self.literal(operand).is_none(), &mut operands);
        self.literals.clear();
        for &operand in &operands {
            self.literals.push(self.planned_literal(operand));
        }
        self.operands = operands;
    }

    /// Emits `premise → edge`, over the loaded operands.
    fn imply<E>(
        &self,
        aig: &Aig,
        premise: Option<Literal>,
        edge: Edge,
        sink: &mut impl ClauseSink<E>,
    ) -> Result<(), E> {
        let mut emit = |conclusion: &[Literal]| match (premise, conclusion) {
            (None, _) => sink(conclusion),
            (Some(premise), &[a]) => sink(&[!premise, a]),
            (Some(premise), &[a, b]) => sink(&[!premise, a, b]),
            (Some(premise), &[a, b, c]) => sink(&[!premise, a, b, c]),
            (Some(premise), _) => sink(&[&[!premise], conclusion].concat()),
        };
        let sign = |literal: Literal| if edge.is_negated() { !literal } else { literal };
        let mut emit_all = |clauses: &[&[Literal]]| clauses.iter().try_for_each(|&c| emit(c));
        match (aig.gate(edge), self.literals.as_slice()) {
            (Gate::False, _) if !edge.is_negated() => emit(&[]),
            (Gate::False | Gate::Input, _) => Ok(()),
            (Gate::And(_), all) if !edge.is_negated() => all.chunks(1).try_for_each(emit),
            (Gate::And(_), all) => emit(&all.iter().map(|&a| !a).collect::<SmallVec<[_; 8]>>()),
            (Gate::Xor(_), &[a, b]) => emit_all(&[&[sign(a), b], &[!sign(a), !b]]),
            (Gate::Xor(_), &[a, b, c]) => {
                let a = sign(a);
                emit_all(&[&[a, b, c], &[a, !b, !c], &[!a, b, !c], &[!a, !b, c]])
            }
            (Gate::Mux(_), &[condition, a, b]) => {
                emit_all(&[&[!condition, sign(a)], &[condition, sign(b)]])
            }
            (Gate::Majority(_), &[a, b, c]) => {
                let [a, b, c] = [a, b, c].map(sign);
                emit_all(&[&[a, b], &[a, c], &[b, c]])
            }
            (gate, _) => unreachable!("{gate:?} has other operands"),
        }
    }
}
