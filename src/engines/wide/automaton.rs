//! One step of a band as a relation between states. A state is the bits that the lanes remember,
//! and the parameters.
//!
//! The relation is kept in clusters, and a variable is quantified after the last cluster that has
//! it: Burch, Clarke and Long, "Symbolic Model Checking with Partitioned Transition Relations".

use std::iter::zip;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bdd::{Bdd, Manager, Var};
use crate::budget::GiveUp;
use crate::tracks::{self, Band, Given, Signal};

const LARGEST_CLUSTER: usize = 1000;

/// One bit of the state.
pub(super) struct Cell {
    pub(super) signal: Signal,
    /// Sets of states are functions of these variables.
    pub(super) var: Var,
    next: Var,
}

impl Cell {
    fn new(manager: &Manager, signal: Signal) -> Self {
        Self { signal, var: manager.new_var(), next: manager.new_var() }
    }
}

/// A lane of an unknown word.
pub(super) struct Input {
    pub(super) lane: usize,
    /// For its present bit.
    var: Var,
}

/// One step of a run.
pub(super) struct Step {
    /// The value of each cell before it.
    pub(super) state: Vec<bool>,
    /// The bit of each input.
    pub(super) inputs: Vec<bool>,
}

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Backward,
}

pub(super) struct Automaton {
    pub(super) manager: Manager,
    pub(super) cells: Vec<Cell>,
    pub(super) inputs: Vec<Input>,
    clusters: Vec<Bdd>,
    /// By direction, the variables to quantify with each cluster.
    schedules: [Vec<Vec<Var>>; 2],
}

impl Automaton {
    pub(super) fn new(manager: &Manager, band: &Band) -> Result<Self, GiveUp> {
        let (cells, inputs, clusters, schedules) = Default::default();
        let mut automaton = Self { manager: manager.clone(), cells, inputs, clusters, schedules };
        automaton.declare_variables(band);
        let constraints = automaton.constraints(band)?;
        automaton.clusters = cluster(manager, constraints)?;
        automaton.schedules =
            [automaton.schedule(|cell| cell.var)?, automaton.schedule(|cell| cell.next)?];
        Ok(automaton)
    }

    /// Bits of one age come together, since those are what the gates relate; within an age, the
    /// order of the lanes puts a carry right after the bits that it sums.
    fn declare_variables(&mut self, band: &Band) {
        let place = |signal: &Signal| match *signal {
            Signal::Parameter(_) => None,
            Signal::Lane { lane, age } => Some((age.max(1), lane, age)),
        };
        let mut signals = [band.parameters(), band.inputs(), band.state()].concat();
        signals.sort_by_key(place);
        for signal in signals {
            match signal {
                Signal::Lane { lane, age: 0 } => {
                    self.inputs.push(Input { lane, var: self.manager.new_var() });
                }
                _ => self.cells.push(Cell::new(&self.manager, signal)),
            }
        }
    }

    /// What the band requires of a step, and what each cell holds after it.
    fn constraints(&self, band: &Band) -> Result<Vec<Bdd>, GiveUp> {
        let literals = |vars: Vec<Var>| -> Result<Vec<Bdd>, GiveUp> {
            vars.into_iter().map(|var| self.manager.literal(var)).collect()
        };
        let inputs = &literals(self.inputs.iter().map(|input| input.var).collect())?;
        let cells = literals(self.cells.iter().map(|cell| cell.var).collect())?;
        let (parameters, state) = cells.split_at(band.parameters().len());
        let tracks::Step { required: mut constraints, next } =
            band.step(&mut self.manager.clone(), Given { parameters, state, inputs })?;
        for (cell, incoming) in zip(&self.cells, parameters.iter().chain(&next)) {
            constraints.push(self.manager.literal(cell.next)?.iff(incoming)?);
        }
        Ok(constraints)
    }

    /// For each cluster, the inputs and those variables of the cells that no later cluster has.
    fn schedule(&self, state_var: fn(&Cell) -> Var) -> Result<Vec<Vec<Var>>, GiveUp> {
        let mut last_cluster = FxHashMap::default();
        for (number, cluster) in self.clusters.iter().enumerate() {
            last_cluster.extend(cluster.support()?.into_iter().map(|var| (var, number)));
        }
        let mut schedule = vec![Vec::new(); self.clusters.len()];
        for var in self.cells.iter().map(state_var).chain(self.inputs.iter().map(|input| input.var))
        {
            schedule[last_cluster.get(&var).copied().unwrap_or(0)].push(var);
        }
        Ok(schedule)
    }

    /// The states that are one step from `states`.
    pub(super) fn image(&self, states: &Bdd, direction: Direction) -> Result<Bdd, GiveUp> {
        let product = |states: Bdd| {
            zip(&self.clusters, &self.schedules[direction as usize])
                .try_fold(states, |states, (cluster, vars)| states.and_exists(cluster, vars))
        };
        let pairs = self.cells.iter().map(|cell| (cell.var, cell.next));
        match direction {
            Direction::Forward => {
                product(states.clone())?.rename(&Vec::from_iter(pairs.map(|(a, b)| (b, a))))
            }
            Direction::Backward => product(states.rename(&Vec::from_iter(pairs))?),
        }
    }

    /// A step from one of `states` to `target`.
    pub(super) fn step_back(&self, states: &Bdd, target: &[bool]) -> Result<Step, GiveUp> {
        let next: Vec<_> = zip(&self.cells, target).map(|(cell, &bit)| (cell.next, bit)).collect();
        let narrow = |steps: Bdd, cluster: &Bdd| steps.and(&cluster.restrict(&next)?);
        let steps = self.clusters.iter().try_fold(states.clone(), narrow)?;
        let step = steps.satisfying_assignment().expect("the target is in the image");
        let set: FxHashSet<Var> =
            step.into_iter().filter_map(|(var, is_set)| is_set.then_some(var)).collect();
        let state = self.cells.iter().map(|cell| set.contains(&cell.var)).collect();
        Ok(Step {
            state,
            inputs: self.inputs.iter().map(|input| set.contains(&input.var)).collect(),
        })
    }

    /// The states whose cells have these values, where one is given.
    pub(super) fn states(&self, values: &[Option<bool>]) -> Result<Bdd, GiveUp> {
        let mut cube = self.manager.constant(true);
        for (cell, &value) in zip(&self.cells, values).rev() {
            if let Some(value) = value {
                let literal = self.manager.literal(cell.var)?;
                cube = cube.and(&if value { literal } else { !literal })?;
            }
        }
        Ok(cube)
    }

    /// The number of the cell that has this variable.
    pub(super) fn cell_of(&self, var: Var) -> usize {
        self.cells.partition_point(|cell| cell.var < var)
    }
}

/// The same conjunction in fewer parts, and at least one.
fn cluster(manager: &Manager, constraints: Vec<Bdd>) -> Result<Vec<Bdd>, GiveUp> {
    let (mut clusters, mut open) = (Vec::new(), manager.constant(true));
    for constraint in constraints {
        let joined = open.and(&constraint)?;
        if joined.node_count()? <= LARGEST_CLUSTER {
            open = joined;
        } else {
            clusters.push(std::mem::replace(&mut open, constraint));
        }
    }
    clusters.push(open);
    Ok(clusters)
}
