//! An oracle for QDIMACS and QCIR: strict readers, and a search over the prefix. It shares no code
//! with the writers.

use cadical_sys::{CaDiCal, Status};
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub(crate) struct Qbf {
    /// Whether each block is universal, and its variables.
    pub(super) blocks: Vec<(bool, Vec<i32>)>,
    clauses: Vec<Vec<i32>>,
    pub(crate) variable_count: i32,
}

fn numbers(text: &str) -> Vec<i32> {
    text.split([' ', ',']).filter(|word| !word.is_empty()).map(|w| w.parse().unwrap()).collect()
}

fn terminated(line: &str) -> Vec<i32> {
    numbers(line.strip_suffix(" 0").expect("a line has a number before its zero"))
}

impl Qbf {
    /// All variables are free, and so existential.
    pub(super) fn dimacs(text: &str) -> Self {
        let mut lines = text.lines().skip_while(|line| line.starts_with("c "));
        let header = numbers(lines.next().unwrap().strip_prefix("p cnf").unwrap());
        let (prefix, clauses): (Vec<_>, Vec<_>) = lines.partition(|l| l.starts_with(['e', 'a']));
        assert_eq!(header[1] as usize, clauses.len());
        Self {
            blocks: prefix.iter().map(|l| (l.starts_with('a'), terminated(&l[2..]))).collect(),
            clauses: clauses.into_iter().map(terminated).collect(),
            variable_count: header[0],
        }
    }

    /// Also checks the constraints of the standard.
    pub(super) fn qdimacs(text: &str) -> Self {
        let qbf = Self::dimacs(text);
        assert!(matches!(qbf.blocks.last(), Some((false, _))), "{text}");
        assert!(qbf.clauses.iter().all(|clause| clause.iter().map(|l| l.abs()).all_unique()));
        qbf.check_prefix();
        qbf
    }

    /// Takes the cleansed prenex form, and adds the gates as a last block.
    pub(super) fn qcir(text: &str) -> Self {
        let variable_count =
            numbers(text.lines().next().unwrap().strip_prefix("#QCIR-G14").unwrap())[0];
        let (mut blocks, mut clauses, mut gates) = (Vec::new(), Vec::new(), Vec::new());
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            let (head, list) = line.strip_suffix(')').unwrap().split_once('(').unwrap();
            let list = numbers(list);
            match head.split_once(" = ") {
                None if head == "output" => clauses.push(list),
                None => {
                    blocks.push((["exists", "forall"].binary_search(&head).unwrap() == 1, list))
                }
                Some((gate, kind)) => {
                    let sign = [1, -1][["and", "or"].binary_search(&kind).unwrap()];
                    let gate: i32 = gate.parse().unwrap();
                    assert!(list.iter().all(|input| input.abs() < gate));
                    clauses.extend(list.iter().map(|input| vec![-sign * gate, sign * input]));
                    clauses.push(list.iter().map(|l| -sign * l).chain([sign * gate]).collect());
                    gates.push(gate);
                }
            }
        }
        match blocks.last_mut() {
            Some((false, last)) => last.extend(gates),
            _ => blocks.push((false, gates)),
        }
        let qbf = Self { blocks, clauses, variable_count };
        qbf.check_prefix();
        qbf
    }

    fn check_prefix(&self) {
        assert!(self.blocks.iter().tuple_windows().all(|(outer, inner)| outer.0 != inner.0));
        let bound = self.blocks.iter().flat_map(|block| &block.1).copied().sorted().collect_vec();
        let occurring = self.clauses.iter().flatten().map(|l| l.abs()).sorted().dedup();
        assert_eq!(bound, occurring.collect_vec());
        assert!(bound.iter().all(|variable| (1..=self.variable_count).contains(variable)));
    }

    pub(crate) fn universal_count(&self) -> usize {
        self.blocks.iter().filter(|block| block.0).map(|block| block.1.len()).sum()
    }

    /// Whether the formula is true once `fixed`, which are outermost, are.
    pub(crate) fn holds(&self, fixed: &[i32]) -> bool {
        self.search().wins(&mut fixed.to_vec())
    }

    /// The literals of a model of a formula without universals.
    pub(crate) fn model(&self) -> Option<Vec<i32>> {
        let mut sat = self.search().sat;
        let variables = self.clauses.iter().flatten().map(|literal| literal.abs()).unique();
        (sat.solve() == Status::SATISFIABLE).then(|| variables.map(|v| sat.val(v)).collect())
    }

    /// Values for the first block that make the formula true.
    pub(super) fn outermost(&self) -> Option<Vec<i32>> {
        if self.universal_count() == 0 {
            return self.model();
        }
        let (mut search, mut fixed) = (self.search(), Vec::new());
        for &variable in self.blocks.iter().take_while(|block| !block.0).flat_map(|block| &block.1)
        {
            fixed.push(variable);
            if !search.wins(&mut fixed) {
                *fixed.last_mut().unwrap() = -variable;
            }
        }
        search.wins(&mut fixed).then_some(fixed)
    }

    /// The same question without universals: the clauses for each of their values, with a copy of
    /// each existential for each value of the universals before it. The outermost keep their numbers.
    pub(crate) fn expanded(&self) -> Self {
        let (mut universals_before, mut universals) = (FxHashMap::default(), Vec::new());
        for (is_universal, block) in &self.blocks {
            universals_before.extend(block.iter().map(|&variable| (variable, universals.len())));
            universals.extend(block.iter().filter(|_| *is_universal).copied());
        }
        let mut clauses = Vec::new();
        for (values, clause) in (0..1 << universals.len()).cartesian_product(&self.clauses) {
            let truth = |literal: i32| {
                let position = universals.iter().position(|&variable| variable == literal.abs())?;
                Some((values >> position & 1 == 1) == (literal > 0))
            };
            let copy = |&literal: &i32| {
                let choices = 1 << universals_before[&literal.abs()];
                literal + literal.signum() * self.variable_count * (choices - 1 + values % choices)
            };
            if clause.iter().all(|&literal| truth(literal) != Some(true)) {
                clauses.push(clause.iter().filter(|&&l| truth(l).is_none()).map(copy).collect());
            }
        }
        let variable_count = self.variable_count << (universals.len() + 1);
        Self { blocks: Vec::new(), clauses, variable_count }
    }

    fn search(&self) -> Search {
        let mut sat = CaDiCal::new();
        sat.set("factor", 0);
        sat.set("quiet", 1);
        self.clauses
            .iter()
            .flat_map(|c| c.iter().chain(&[0]))
            .for_each(|&literal| sat.add(literal));
        Search { sat, order: self.outer().collect() }
    }

    /// The variables before the last block, each with whether it is universal.
    pub(super) fn outer(&self) -> impl Iterator<Item = (bool, i32)> {
        let outer = &self.blocks[..self.blocks.len().saturating_sub(1)];
        outer.iter().flat_map(|(all, block)| block.iter().map(|&variable| (*all, variable)))
    }
}

/// Tries both values of each variable before the last block, which is left to a SAT solver.
struct Search {
    sat: CaDiCal,
    order: Vec<(bool, i32)>,
}

impl Search {
    fn wins(&mut self, fixed: &mut Vec<i32>) -> bool {
        self.wins_from(0, fixed)
    }

    fn wins_from(&mut self, position: usize, fixed: &mut Vec<i32>) -> bool {
        let next = self.order.get(position).copied();
        if next.is_some_and(|(_, variable)| fixed.iter().any(|l| l.abs() == variable)) {
            return self.wins_from(position + 1, fixed);
        }
        fixed.iter().for_each(|&literal| self.sat.assume(literal));
        if self.sat.solve() != Status::SATISFIABLE {
            return false;
        }
        let Some((is_universal, variable)) = next else { return true };
        let wins_with = |literal| {
            fixed.push(literal);
            let wins = self.wins_from(position + 1, fixed);
            fixed.pop();
            wins
        };
        let mut outcomes = [variable, -variable].into_iter().map(wins_with);
        if is_universal { outcomes.all(|wins| wins) } else { outcomes.any(|wins| wins) }
    }
}
