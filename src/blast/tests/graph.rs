//! The rewriting of the graph and its incremental encoding, against truth tables.

use fastrand::Rng;

use super::simulate::Simulation;
use crate::blast::gates::{Gates, Inputs};
use crate::blast::{Aig, Basis, Edge, Encoder, Gate, Literal};

/// A function of four inputs.
type Table = u16;

/// Random gates, mostly over recent ones, so that the two-level rules fire.
fn random_graph(rng: &mut Rng, basis: Basis, size: usize) -> (Aig, Vec<(Edge, Table)>) {
    let mut aig = Aig::new(basis);
    let mut made = vec![(Edge::FALSE, 0)];
    made.extend([0xAAAA, 0xCCCC, 0xF0F0, 0xFF00].map(|table| (aig.input().unwrap(), table)));
    for _ in 0..size {
        let [(a, p), (b, q), (c, r)] = [(); 3].map(|()| pick(rng, &made));
        let (edge, table) = match rng.u8(0..7) {
            0 => (aig.xor(&a, &b), p ^ q),
            1 => (aig.mux(&a, &b, &c), p & q | !p & r),
            2 => (aig.majority(&a, &b, &c), p & q | p & r | q & r),
            _ => (aig.and(&a, &b), p & q),
        };
        made.push((edge.unwrap(), table));
    }
    (aig, made)
}

fn pick(rng: &mut Rng, made: &[(Edge, Table)]) -> (Edge, Table) {
    let first = if rng.bool() { made.len() - 3 } else { 0 };
    let (edge, table) = made[rng.usize(first..made.len())];
    if rng.bool() { (!edge, !table) } else { (edge, table) }
}

#[test]
fn rewriting_keeps_every_function() {
    for seed in 0..2000 {
        let basis = if seed % 4 == 0 { Basis::And } else { Basis::Rich };
        let (aig, made) = random_graph(&mut Rng::with_seed(seed), basis, 14);
        for row in 0..16 {
            let values = Simulation::new(&aig, |input| row >> (input.node() - 1) & 1 == 1);
            let agrees =
                |&(edge, table): &(Edge, Table)| values.of(edge) == (table >> row & 1 == 1);
            assert!(made.iter().all(agrees), "seed {seed}");
        }
    }
}

#[test]
fn each_two_level_rule_fires() {
    let mut aig = Aig::new(Basis::Rich);
    let [p, q, s] = [(); 3].map(|()| aig.input().unwrap());
    let mut and = |a: Edge, b: Edge| aig.and(&a, &b).unwrap();
    let [pq, ps, not_p_s, p_not_q] = [and(p, q), and(p, s), and(!p, s), and(p, !q)];
    assert_eq!(and(pq, p), pq);
    assert_eq!(and(pq, !p), Edge::FALSE);
    assert_eq!(and(!pq, p), p_not_q);
    assert_eq!(and(!pq, !p), !p);
    assert_eq!(and(pq, not_p_s), Edge::FALSE);
    assert_eq!(and(pq, ps), and(pq, s));
    assert_eq!(and(!pq, not_p_s), not_p_s);
    assert_eq!(and(!pq, ps), and(!q, ps));
    assert_eq!(and(!pq, !p_not_q), !p);
    let spelled_out = !and(!pq, !not_p_s);
    assert_eq!(aig.gate(spelled_out), Gate::Mux([p, q, s]));
    assert_eq!(aig.and(&p, &spelled_out), Ok(pq));
    let differ = aig.xor(&p, &q).unwrap();
    assert_eq!(aig.and(&p, &differ), Ok(p_not_q));
}

/// Encodes in three rounds, each first with a sink that fails part of the way.
#[test]
fn clauses_are_right_across_rounds_and_interruptions() {
    for seed in 0..700 {
        let mut rng = Rng::with_seed(seed);
        let (aig, made) = random_graph(&mut rng, Basis::Rich, 20);
        let mut encoder = Encoder::default();
        let mut sat = cadical_sys::CaDiCal::new();
        let inputs: Vec<Edge> = made[1..5].iter().map(|&(edge, _)| edge).collect();
        let (mut expected, mut literals) = (Table::MAX, Vec::new());
        for _ in 0..3 {
            let ((fact, table), (named, _)) = (pick(&mut rng, &made), pick(&mut rng, &made));
            expected &= table;
            for mut room in [rng.usize(0..10), usize::MAX] {
                let mut sink = |clause: &[Literal]| {
                    room = room.checked_sub(1).ok_or(())?;
                    clause.iter().map(|l| l.number()).chain([0]).for_each(|n| sat.add(n));
                    Ok::<_, ()>(())
                };
                let named = [&inputs[..], &[named]].concat();
                literals = encoder.encode(&aig, &[fact], &named, &mut sink).unwrap_or_default();
            }
        }
        assert_eq!(table_of(&mut sat, &literals[..4]), expected, "seed {seed}");
    }
}

#[test]
fn one_way_clauses_admit_just_the_inputs_that_satisfy_the_assertions() {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let (aig, made) = random_graph(&mut rng, Basis::Rich, 4 + seed as usize % 20);
        let facts = [(); 2].map(|()| pick(&mut rng, &made));
        let (mut encoder, mut sat) = (Encoder::default(), cadical_sys::CaDiCal::new());
        let mut sink = |clause: &[Literal]| {
            clause.iter().map(|l| l.number()).chain([0]).for_each(|n| sat.add(n));
            Ok::<_, ()>(())
        };
        encoder.assert_one_way(&aig, &facts.map(|(edge, _)| edge), &mut sink).unwrap();
        // A later lemma may need the full definition of any node.
        let (lemma, table) = if seed % 2 == 0 { (Edge::TRUE, !0) } else { pick(&mut rng, &made) };
        let inputs: Vec<Edge> = made[1..5].iter().map(|&(edge, _)| edge).collect();
        let literals = encoder.encode(&aig, &[lemma], &inputs, &mut sink).unwrap();
        assert_eq!(table_of(&mut sat, &literals), facts[0].1 & facts[1].1 & table, "seed {seed}");
    }
}

/// The values of the four inputs under which the clauses are satisfiable.
fn table_of(sat: &mut cadical_sys::CaDiCal, inputs: &[Literal]) -> Table {
    (0..16).fold(0, |table, row| {
        for (index, &input) in inputs.iter().enumerate() {
            sat.assume(if row >> index & 1 == 1 { input } else { !input }.number());
        }
        table | Table::from(sat.solve() == cadical_sys::Status::SATISFIABLE) << row
    })
}
