//! A Graphviz picture of the formula's binary decision diagram: the set of its models, with the
//! quantifiers eliminated. It is the plain diagram, without complement edges.

use std::collections::BTreeMap;
use std::io::{self, Write};

use indexmap::IndexSet;
use itertools::Itertools;

use super::TranslateError;
use super::label::label;
use crate::bdd::{Bdd, Branch, Limits, Manager, Var};
use crate::blast::diagrams::{
    BitOrder, BoundedGates, Inputs, Layout, Outline, Place, Unfit, WordOrder, build,
};
use crate::budget::Budget;
use crate::ir::{Formula, Node, Sort, Terms};

/// Graphviz needs minutes for more, and nobody can read the result.
const MOST_DRAWN_NODES: usize = 10_000;
/// All nodes made on the way, which bounds both time and memory.
const MOST_MADE_NODES: usize = 1 << 20;

pub(super) fn write(formula: &Formula, out: &mut dyn Write) -> Result<(), TranslateError> {
    let mut terms = formula.terms.clone();
    let root = terms.and(&formula.assertions);
    let outline = Outline::new(&terms, root).map_err(|reason| match reason {
        Unfit::NotBits => TranslateError::Unsupported(format!("{reason}; use `--to smt2`")),
        Unfit::TooLarge => TranslateError::TooLarge(format!("{reason}; use `--to epr`")),
    })?;
    let layout = Layout::new(&terms, &outline, WordOrder::default(), BitOrder::default());
    let manager = Manager::new(Budget::unlimited(), Limits::default());
    let inputs = Inputs::new(&terms, &layout, &manager, |place| Some(place.bit));
    let gates = BoundedGates::new(&manager, None, &Budget::unlimited());
    let bounds = manager.bounded(MOST_MADE_NODES, || build(&terms, &outline, &inputs, gates))?;
    let diagram = bounds.ok_or_else(|| too_large("building the BDD takes", MOST_MADE_NODES))?.must;
    let nodes = nodes(&diagram).ok_or_else(|| too_large("the BDD has", MOST_DRAWN_NODES))?;
    let name = |var: Var| bit_name(&terms, layout.places[var.index()]);
    Ok(draw(&nodes, name, out)?)
}

fn too_large(subject: &str, limit: usize) -> TranslateError {
    let advice = "use narrower words, or `--to aiger` or `--to qcir` for a circuit";
    TranslateError::TooLarge(format!("{subject} more than {limit} nodes; {advice}"))
}

/// The nodes under `root`, breadth first, unless there are too many.
fn nodes(root: &Bdd) -> Option<IndexSet<Bdd>> {
    let mut nodes = IndexSet::from([root.clone()]);
    for next in 0..=MOST_DRAWN_NODES {
        let Some(node) = nodes.get_index(next) else { return Some(nodes) };
        nodes.extend(node.branch().into_iter().flat_map(|branch| [branch.low, branch.high]));
    }
    None
}

fn draw(
    nodes: &IndexSet<Bdd>,
    name: impl Fn(Var) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    let id = |node: &Bdd| nodes.get_index_of(node).expect("children are listed");
    let mut ranks: BTreeMap<Option<Var>, Vec<usize>> = BTreeMap::new();
    writeln!(out, "digraph bdd {{")?;
    for (index, node) in nodes.iter().enumerate() {
        let branch = node.branch();
        ranks.entry(branch.as_ref().map(|branch| branch.var)).or_default().push(index);
        if let Some(Branch { var, low, high }) = branch {
            writeln!(out, "  n{index} [label=\"{}\"];", name(var))?;
            writeln!(out, "  n{index} -> n{} [style=dashed];", id(&low))?;
            writeln!(out, "  n{index} -> n{};", id(&high))?;
        } else {
            writeln!(out, "  n{index} [label=\"{}\", shape=box];", u8::from(node.is_true()))?;
        }
    }
    for rank in ranks.values().filter(|rank| rank.len() > 1) {
        writeln!(out, "  {{ rank=same; n{}; }}", rank.iter().join("; n"))?;
    }
    writeln!(out, "}}")
}

/// Graphviz reads escapes and HTML entities in a label, and `[` would make a Bool look like a bit.
fn bit_name(terms: &Terms, Place { leaf, bit }: Place) -> String {
    let (Node::Constant(symbol) | Node::Variable(symbol)) = terms.node(leaf) else {
        unreachable!("a place is in a constant or a variable")
    };
    let name = label(terms.name(symbol)).replace('[', "%5B");
    let name = name.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    if terms.sort(leaf) == Sort::Bool { name } else { format!("{name}[{bit}]") }
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashMap;

    use crate::support::{Shape, all_models, random_formula};
    use crate::{Formula, Model, Target, TranslateError, TranslateOptions};

    fn picture(formula: &Formula) -> Result<String, TranslateError> {
        let mut text = Vec::new();
        formula.translate(Target::Bdd, &TranslateOptions::default(), &mut text)?;
        Ok(String::from_utf8(text).unwrap())
    }

    fn picture_of(script: &str) -> Result<String, TranslateError> {
        picture(&Formula::parse("test", script.as_bytes()).unwrap())
    }

    /// Walks the text from the root to a leaf.
    fn accepts(picture: &str, formula: &Formula, model: &Model) -> bool {
        let mut bits = FxHashMap::default();
        for &symbol in formula.declared() {
            let (name, sort) = (formula.terms().name(symbol), formula.terms().symbol_sort(symbol));
            let value = model.value(symbol, sort);
            match sort.width() {
                None => bits.extend([(name.to_owned(), value.as_bool().unwrap())]),
                Some(width) => bits.extend(
                    (0..width.bits())
                        .map(|i| (format!("{name}[{i}]"), value.as_word().unwrap().bit(i))),
                ),
            }
        }
        let mut node = "n0";
        loop {
            let prefix = format!("  {node} ");
            let lines: Vec<_> = picture.lines().filter_map(|l| l.strip_prefix(&prefix)).collect();
            let label = lines[0].split('"').nth(1).unwrap();
            let Some(&bit) = bits.get(label) else { return label == "1" };
            let edge = lines[1..].iter().find(|edge| edge.contains("dashed") != bit).unwrap();
            node = edge.split([' ', ';']).nth(1).unwrap();
        }
    }

    #[test]
    fn the_paths_to_one_are_the_models() {
        for seed in 0..150 {
            let shape = Shape { declared_bits: 6, bound_bits: 4, ..Shape::default() };
            let formula = random_formula(seed, &shape);
            let picture = picture(&formula).unwrap();
            for model in all_models(&formula) {
                let holds = formula.holds(&model).unwrap();
                assert_eq!(accepts(&picture, &formula, &model), holds, "seed {seed}");
            }
        }
    }

    #[test]
    fn a_name_is_only_text() {
        let picture = picture_of("(declare-const |\"]; &lt;\n[| Bool) (assert |\"]; &lt;\n[|)");
        assert!(picture.unwrap().contains(r#"n0 [label="\"];%20&amp;lt;%0A%5B"];"#));
    }

    #[test]
    fn a_large_diagram_is_refused() {
        let script = "(declare-const x (_ BitVec 4000)) (declare-const y (_ BitVec 4000))
            (assert (bvult x y))";
        let error = picture_of(script).unwrap_err().to_string();
        assert!(error.starts_with("the BDD has more than 10000 nodes"), "{error}");
    }
}
