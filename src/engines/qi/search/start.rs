//! The ways to begin a search, each with the instances that are worth having before any candidate.

use indexmap::IndexSet;

use super::Search;
use crate::budget::GiveUp;
use crate::engines::Verdict;
use crate::engines::procedure::Query;
use crate::engines::qi::candidates::Candidates;
use crate::engines::qi::context::{Context, InstanceKind};
use crate::engines::qi::instance::Choices;
use crate::engines::qi::universals::{TABLES, Universal, Universals};
use crate::engines::qi::{invertibility, matching};
use crate::ir::{Features, Sort, Term};

/// How many steps of a loop are unrolled by matching. A few states fix a linear equation, but a
/// refutation must reach the end.
const GENERATIONS_FOR_TEMPLATES: usize = 3;
const GENERATIONS_FOR_TABLES: usize = 128;
const MOST_UNROLLED_INSTANCES: usize = 512;

impl Search {
    /// A search with lookup tables for functions, and each assumption as its solver has it.
    pub(super) fn new(cx: &mut Context, query: &Query) -> Result<(Self, Vec<Term>), GiveUp> {
        let formula = cx.terms.and(&query.assertions);
        let mut opened = vec![cx.open(formula)?];
        for &assumption in &query.assumptions {
            opened.push(cx.open(assumption)?);
        }
        let whole = cx.terms.and(&opened);
        let candidates = Candidates::new(cx.terms, whole);
        let (mut search, mut universals) = Self::start(cx, opened[0], candidates)?;
        if universals.is_empty() && cx.terms.has(whole, Features::QUANTIFIER) {
            search.note_ground_terms(cx.terms, opened[0], &[]);
        }
        let mut hidden = Vec::new();
        for &assumption in &opened[1..] {
            let (image, new) = search.universals.hide(cx, assumption)?;
            search.candidates.assume(cx.terms, image);
            search.note_ground_terms(cx.terms, assumption, &[]);
            universals.extend(new);
            hidden.push(image);
        }
        search.roots.extend(&hidden);
        if cx.instance_kind == InstanceKind::Terms {
            for lemma in invertibility::consequences(cx.terms, &search.roots) {
                let lemma = cx.rewrite(lemma)?;
                search.candidates.assert(cx.terms, lemma);
            }
            search.add_matches(cx, &universals)?;
            search.unroll(cx, &universals, GENERATIONS_FOR_TABLES)?;
        }
        Ok((search, hidden))
    }

    pub(crate) fn with_templates(cx: &mut Context, assertions: &[Term]) -> Result<Self, GiveUp> {
        let formula = cx.terms.and(assertions);
        let formula = cx.open(formula)?;
        let candidates = Candidates::with_templates(cx.terms, formula);
        let (mut search, universals) = Self::start(cx, formula, candidates)?;
        for universal in &universals {
            for values in matching::seeds(cx.terms, universal) {
                search.instantiate(cx, universal, values.into())?;
            }
        }
        search.unroll(cx, &universals, GENERATIONS_FOR_TEMPLATES)?;
        Ok(search)
    }

    /// Tuples of terms for `witnesses` of which one always satisfies the quantifier-free `goal`, if
    /// some values always do.
    pub(crate) fn cover(
        cx: &mut Context,
        goal: Term,
        witnesses: Vec<Term>,
    ) -> Result<Option<Vec<Vec<Term>>>, GiveUp> {
        let proxy = cx.terms.fresh_constant("holds", Sort::Bool);
        let universal = Universal { proxy, goal, witnesses };
        let candidates = Candidates::new(cx.terms, proxy);
        let (mut search, _) = Self::start(cx, proxy, candidates)?;
        search.choices = Choices::Forbidden;
        search.universals.add(universal.clone());
        search.note_ground_terms(cx.terms, goal, &universal.witnesses);
        search.add_matches(cx, &[universal])?;
        let is_covered = matches!(search.run(cx)?, Verdict::Unsat);
        Ok(is_covered.then(|| search.history.into_iter().map(|instance| instance.values).collect()))
    }

    /// A search without instances, and the outermost universals of `formula`.
    fn start(
        cx: &mut Context,
        formula: Term,
        mut candidates: Candidates,
    ) -> Result<(Self, Vec<Universal>), GiveUp> {
        let mut universals = Universals::default();
        let (root, outermost) = universals.hide(cx, formula)?;
        candidates.assert(cx.terms, root);
        let mut search = Self {
            candidates,
            choices: Choices::Allowed,
            universals,
            roots: vec![root],
            nested: Vec::new(),
            ground_terms: IndexSet::new(),
            history: IndexSet::new(),
        };
        if !outermost.is_empty() {
            search.note_ground_terms(cx.terms, formula, &[]);
        }
        Ok((search, outermost))
    }

    fn add_matches(&mut self, cx: &mut Context, universals: &[Universal]) -> Result<(), GiveUp> {
        for universal in universals {
            cx.budget.check()?;
            for values in matching::instances(cx.terms, universal, &self.ground_terms) {
                self.instantiate(cx, universal, values.into())?;
            }
        }
        Ok(())
    }

    /// Matches the calls that earlier matches bring, as far as values are enough.
    fn unroll(
        &mut self,
        cx: &mut Context,
        universals: &[Universal],
        generations: usize,
    ) -> Result<(), GiveUp> {
        for _ in 0..generations {
            let known = self.history.len();
            for universal in universals {
                cx.budget.check()?;
                if !cx.terms.has(universal.goal, TABLES) {
                    continue;
                }
                for values in matching::instances(cx.terms, universal, &self.ground_terms) {
                    if values.iter().all(|&value| cx.terms.as_value(value).is_some()) {
                        self.instantiate(cx, universal, values.into())?;
                    }
                }
            }
            if self.history.len() == known || self.history.len() > MOST_UNROLLED_INSTANCES {
                break;
            }
        }
        Ok(())
    }
}
