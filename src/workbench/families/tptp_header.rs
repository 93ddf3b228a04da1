//! The header of a problem in the TPTP library. The library fills in the rating and the name.

use std::io::{self, Write};

use super::Benchmark;
use crate::TranslateOptions;
use crate::translators::EprCounts;
use crate::workbench::{Status, spelling};

pub(super) fn write(
    benchmark: &Benchmark,
    options: &TranslateOptions,
    counts: &EprCounts,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (name, width, rule) = (benchmark.name(), benchmark.width.bits(), "-".repeat(78));
    let (series, question) = (benchmark.series(), benchmark.draft.question);
    let simplify = spelling(&options.simplify);
    let style = if options.succinct {
        "--succinct".into()
    } else {
        format!("--carry {}", spelling(&options.carry))
    };
    let (status, class) = match benchmark.status() {
        Status::Sat => ("Satisfiable", "SAT_EPR_NEQ"),
        Status::Unsat if counts.horn_clauses < counts.clauses => {
            ("Unsatisfiable", "UNS_EPR_NEQ_NHN")
        }
        Status::Unsat => ("Unsatisfiable", "UNS_EPR_NEQ_HRN"),
    };
    write!(
        out,
        "%{rule}
% File     : {name}
% Domain   : Hardware Verification
% Problem  : Bit-vector family {series} at width {width}
% Version  : Especial.
% English  : {question}

% Refs     : [KFB13] Kovasznai et al. (2013), BV2EPR: A Tool for Polynomially
% Source   : bvx {}
% Names    : {name}

% Status   : {status}
% Rating   : ?
% Syntax   : {}
% SPC      : CNF_{class}

% Comments : {}
%            --to epr --simplify {simplify} {style}
%{rule}
",
        env!("CARGO_PKG_VERSION"),
        syntax(counts).join("\n%            "),
        benchmark.command(),
    )
}

fn syntax(counts: &EprCounts) -> [String; 7] {
    let EprCounts { clauses, unit_clauses, literals, negative_literals, longest_clause, .. } =
        counts;
    let EprCounts { predicates, propositions, least_arity, greatest_arity, variables, .. } = counts;
    let (non_horn, average) = (clauses - counts.horn_clauses, (literals + clauses / 2) / clauses);
    [
        format!("Number of clauses     : {clauses:4} ({unit_clauses:4} unt;{non_horn:4} nHn)"),
        format!("Number of literals    : {literals:4} (   0 equ;{negative_literals:4} neg)"),
        format!("Maximal clause size   : {longest_clause:4} ({average:4} avg)"),
        "Maximal term depth    :    1 (   1 avg)".into(),
        format!(
            "Number of predicates  : {predicates:4} ({predicates:4} usr;{propositions:4} prp; \
             {least_arity}-{greatest_arity} aty)"
        ),
        "Number of functors    :    2 (   2 usr;   2 con; 0-0 aty)".into(),
        format!("Number of variables   : {variables:4}"),
    ]
}
