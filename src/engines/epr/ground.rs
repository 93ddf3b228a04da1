//! Ground terms, atoms and instances, and the SAT solver that holds them.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::clause::{Atom, Clause, ClauseSet, FunctionId, SortId, Subterm};
use crate::blast::Literal;
use crate::budget::{Budget, GiveUp};
use crate::engines::Stats;
use crate::engines::sat::{SatOutcome, SatSolver, Tuning};

/// A ground term. Older ones are smaller, and the generic elements come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Element(pub(super) u32);

impl Element {
    pub(super) fn generic(sort: SortId) -> Self {
        Self(sort.0 as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum GroundTerm {
    Generic(SortId),
    Call(FunctionId, Vec<Element>),
}

pub(super) struct Ground {
    sat: SatSolver,
    pub(super) terms: IndexSet<GroundTerm, FxBuildHasher>,
    /// In the order of the solver's variables. An equation has its older side first.
    atoms: IndexSet<Atom<Element>, FxBuildHasher>,
    /// The truth of each atom when the solver last ran.
    truths: Vec<bool>,
    /// The literal that satisfied an instance last time comes first.
    instances: Vec<Vec<Literal>>,
    known_instances: FxHashSet<Vec<Literal>>,
    lemmas: FxHashSet<Vec<Literal>>,
    has_news: bool,
}

impl Ground {
    pub(super) fn new(set: &ClauseSet) -> Self {
        Self {
            sat: SatSolver::tuned(Tuning::Steady),
            terms: (0..set.sorts.len()).map(|sort| GroundTerm::Generic(SortId(sort))).collect(),
            atoms: IndexSet::default(),
            truths: Vec::new(),
            instances: Vec::new(),
            known_instances: FxHashSet::default(),
            lemmas: FxHashSet::default(),
            has_news: true,
        }
    }

    /// Each variable gets the value at its slot, or if there is none the generic element.
    pub(super) fn add_instance(&mut self, clause: &Clause, values: &[Option<Element>]) {
        let mut elements = Vec::with_capacity(clause.terms.len());
        for (slot, term) in clause.terms.iter().enumerate() {
            elements.push(match term {
                Subterm::Variable(sort) => {
                    values.get(slot).copied().flatten().unwrap_or(Element::generic(*sort))
                }
                Subterm::Call { function, args, .. } => {
                    let args = args.iter().map(|&arg| elements[arg]).collect();
                    Element(self.terms.insert_full(GroundTerm::Call(*function, args)).0 as u32)
                }
            });
        }
        let old_atoms = self.atoms.len();
        let mut literals = Vec::with_capacity(clause.literals.len());
        for (atom, truth) in &clause.literals {
            let literal = match atom {
                Atom::Holds(predicate, args) => self
                    .literal(Atom::Holds(*predicate, args.iter().map(|&a| elements[a]).collect())),
                &Atom::Equal(a, b) => match self.equation(elements[a], elements[b]) {
                    Some(equation) => equation,
                    None if *truth => return,
                    None => continue,
                },
            };
            literals.push(if *truth { literal } else { !literal });
        }
        if !self.known_instances.insert(literals.clone()) {
            return;
        }
        self.add_clause(&literals);
        // A new atom keeps the value that the candidate gave it, unless the solver needs the other.
        for &literal in literals.iter().filter(|&&literal| atom_index(literal) >= old_atoms) {
            if !values.is_empty() && matches!(self.atom(literal), Atom::Holds(..)) {
                self.sat.prefer(!literal);
            }
        }
        self.instances.push(literals);
    }

    /// Adds a law of equality.
    pub(super) fn add_lemma(&mut self, lemma: Vec<Literal>) {
        if !self.lemmas.contains(&lemma) {
            self.add_clause(&lemma);
            self.lemmas.insert(lemma);
        }
    }

    fn add_clause(&mut self, clause: &[Literal]) {
        self.sat.add_clause(clause);
        // Each true equation costs lemmas.
        for &literal in clause {
            if matches!(self.atom(literal), Atom::Equal(..)) {
                self.sat.prefer(if is_positive(literal) { !literal } else { literal });
            }
        }
        self.has_news = true;
    }

    /// `None` if it holds trivially.
    pub(super) fn equation(&mut self, a: Element, b: Element) -> Option<Literal> {
        (a != b).then(|| self.literal(Atom::Equal(a.min(b), a.max(b))))
    }

    fn literal(&mut self, atom: Atom<Element>) -> Literal {
        Literal::new(self.atoms.insert_full(atom).0 as i32 + 1)
    }

    pub(super) fn atom(&self, literal: Literal) -> &Atom<Element> {
        &self.atoms[atom_index(literal)]
    }

    /// Whether the instances and lemmas are satisfiable.
    pub(super) fn solve(&mut self, budget: &Budget) -> Result<bool, GiveUp> {
        if !std::mem::take(&mut self.has_news) {
            return Err(GiveUp::Declined(
                "a round found nothing new, which is a bug in bvx".into(),
            ));
        }
        match self.sat.solve(&[], None, budget)? {
            SatOutcome::Sat(mut assignment) => {
                let numbers = 1..=self.atoms.len() as i32;
                self.truths =
                    numbers.map(|number| assignment.holds(Literal::new(number))).collect();
                Ok(true)
            }
            SatOutcome::Unsat(_) => Ok(false),
            SatOutcome::Undecided => Err(GiveUp::Interrupted),
        }
    }

    pub(super) fn true_equations(&self) -> impl Iterator<Item = (Element, Element)> {
        self.atoms.iter().zip(&self.truths).filter_map(|(atom, truth)| match (atom, truth) {
            (&Atom::Equal(a, b), true) => Some((a, b)),
            _ => None,
        })
    }

    /// True literals that satisfy all instances, in the order of their atoms. The choice is kept
    /// while it can be, and is otherwise negative if it can be, since few true atoms match little.
    pub(super) fn select(&mut self) -> Vec<Literal> {
        let holds = |literal: Literal| self.truths[atom_index(literal)] == is_positive(literal);
        let mut selected = vec![None; self.truths.len()];
        for instance in &mut self.instances {
            let cost = |&position: &usize| is_positive(instance[position]);
            let best = if holds(instance[0]) {
                0
            } else {
                let options = (0..instance.len()).filter(|&position| holds(instance[position]));
                options.min_by_key(cost).expect("the assignment satisfies each instance")
            };
            instance.swap(0, best);
            selected[atom_index(instance[0])] = Some(instance[0]);
        }
        selected.into_iter().flatten().collect()
    }

    pub(super) fn report(&self, stats: &mut Stats) {
        stats.add("epr.instances", self.instances.len() as u64);
        stats.add("epr.lemmas", self.lemmas.len() as u64);
        self.sat.report(stats);
    }
}

pub(super) fn is_positive(literal: Literal) -> bool {
    literal.number() > 0
}

fn atom_index(literal: Literal) -> usize {
    literal.number().unsigned_abs() as usize - 1
}
