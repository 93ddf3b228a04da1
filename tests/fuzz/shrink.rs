//! Makes a failing script smaller: drops commands, and replaces terms by their parts or by leaves.

use std::ops::Range;

use crate::generate::Case;

/// `fails` must reject scripts that are ill-formed.
pub fn shrink(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    while let Some(smaller) = smaller_cases(&case).into_iter().find(&fails) {
        case = smaller;
    }
    case
}

fn smaller_cases(case: &Case) -> Vec<Case> {
    let edited = |position: usize, replacement: Option<String>| {
        let mut smaller = case.clone();
        smaller.commands.splice(position..=position, replacement);
        smaller
    };
    let mut cases: Vec<Case> =
        (0..case.commands.len()).map(|position| edited(position, None)).collect();
    for (position, command) in case.commands.iter().enumerate() {
        let lists = lists(command);
        for outer in lists.iter().rev().skip(1) {
            let inside =
                lists.iter().filter(|inner| outer.start < inner.start && inner.end < outer.end);
            for part in
                ["p", "x", "y", "a"].into_iter().chain(inside.map(|inner| &command[inner.clone()]))
            {
                let mut text = command.clone();
                text.replace_range(outer.clone(), part);
                cases.push(edited(position, Some(text)));
            }
        }
    }
    cases
}

/// The parenthesised parts of `text`, inner ones first.
fn lists(text: &str) -> Vec<Range<usize>> {
    let (mut open, mut lists) = (Vec::new(), Vec::new());
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'(' => open.push(index),
            b')' => lists.push(open.pop().unwrap()..index + 1),
            _ => {}
        }
    }
    lists
}

#[test]
fn only_the_cause_is_left() {
    let mut case = Case::random(0, crate::generate::Size::Tiny);
    case.commands.insert(0, "(assert (or p (bvult (bvadd (bvudiv x (bvnot y)) x) y)))".into());
    let fails = |case: &Case| case.is_well_formed() && case.commands[0].contains("(bvudiv x");
    assert_eq!(shrink(case, fails).commands[..1], ["(assert (bvult (bvudiv x x) y))"]);
}
