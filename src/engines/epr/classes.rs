//! The classes of terms that the SAT solver's true equations make, and the lemmas that say why.

use std::collections::VecDeque;
use std::iter::zip;

use super::ground::{Element, Ground};
use crate::blast::Literal;

/// A forest of true equations. The oldest term of a class is its root, and stands for it.
pub(super) struct Classes {
    pub(super) roots: Vec<Element>,
    parents: Vec<Element>,
}

impl Classes {
    pub(super) fn new(ground: &Ground) -> Self {
        let all: Vec<Element> = (0..ground.terms.len() as u32).map(Element).collect();
        let mut neighbours = vec![Vec::new(); all.len()];
        for (a, b) in ground.true_equations() {
            neighbours[a.index()].push(b);
            neighbours[b.index()].push(a);
        }
        let mut classes = Self { roots: all.clone(), parents: all.clone() };
        let mut queue = VecDeque::new();
        for root in all {
            if classes.root(root) == root {
                queue.push_back(root);
            }
            while let Some(parent) = queue.pop_front() {
                for &child in &neighbours[parent.index()] {
                    if classes.root(child) != root {
                        classes.roots[child.index()] = root;
                        classes.parents[child.index()] = parent;
                        queue.push_back(child);
                    }
                }
            }
        }
        classes
    }

    pub(super) fn root(&self, element: Element) -> Element {
        self.roots[element.index()]
    }

    /// Adds lemmas by which the true equations imply that `a` and `b`, of one class, are equal.
    /// They all go through the root, so that later explanations share them.
    pub(super) fn explain(&self, ground: &mut Ground, a: Element, b: Element) {
        let root = self.root(a);
        for mut element in [a, b] {
            while self.parents[element.index()] != root {
                let parent = self.parents[element.index()];
                add_transitivity(ground, root, parent, element);
                element = parent;
            }
        }
        add_transitivity(ground, a, root, b);
    }

    /// Adds that `conclusion` follows if the arguments are pairwise equal, and why they are.
    pub(super) fn add_congruence(
        &self,
        ground: &mut Ground,
        [first, second]: [&[Element]; 2],
        mut conclusion: Vec<Literal>,
    ) {
        for (&a, &b) in zip(first, second) {
            if let Some(equation) = ground.equation(a, b) {
                self.explain(ground, a, b);
                conclusion.push(!equation);
            }
        }
        ground.add_lemma(conclusion);
    }
}

fn add_transitivity(ground: &mut Ground, a: Element, b: Element, c: Element) {
    if a != b
        && b != c
        && let [Some(ab), Some(bc), Some(ac)] =
            [(a, b), (b, c), (a, c)].map(|(x, y)| ground.equation(x, y))
    {
        ground.add_lemma(vec![!ab, !bc, ac]);
    }
}
