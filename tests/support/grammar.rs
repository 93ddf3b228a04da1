//! Random SMT-LIB terms from templates.

use std::collections::HashMap;

use fastrand::Rng;

/// Templates by sort. A rule reads `leaf,leaf;compound,compound`, and a sort's name in braces stands
/// for a term of that sort.
pub struct Grammar(HashMap<&'static str, [Vec<&'static str>; 2]>);

impl Grammar {
    pub fn new<'a>(rules: impl IntoIterator<Item = &'a (&'static str, &'static str)>) -> Self {
        let mut templates: HashMap<_, [Vec<_>; 2]> = HashMap::new();
        for (sort, rule) in rules {
            for (list, text) in templates.entry(*sort).or_default().iter_mut().zip(rule.split(';'))
            {
                list.extend(text.split_terminator(','));
            }
        }
        Self(templates)
    }

    /// A leaf at depth 0, and otherwise a compound term.
    pub fn term(&self, rng: &mut Rng, sort: &str, depth: u32) -> String {
        let template = rng.choice(&self.0[sort][usize::from(depth > 0)]).unwrap();
        let fill = |(position, piece): (usize, &str)| match position % 2 {
            0 => piece.into(),
            _ => {
                let is_leaf = rng.u8(0..10) < if piece == "Bool" { 1 } else { 5 };
                self.term(rng, piece, if is_leaf { 0 } else { depth - 1 })
            }
        };
        template.split(['{', '}']).enumerate().map(fill).collect()
    }
}
