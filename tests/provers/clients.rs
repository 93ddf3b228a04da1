//! Programs that drive a solver over a pipe.

use std::path::Path;
use std::process::Command;

use easy_smt::{ContextBuilder, Response};

const BVX: &str = env!("CARGO_BIN_EXE_bvx");

#[test]
fn easy_smt_solves_with_scopes_values_and_cores() -> std::io::Result<()> {
    let mut context = ContextBuilder::new().solver(BVX).solver_args(["-smt2", "-in"]).build()?;
    let byte = context.bit_vec_sort(context.numeral(8));
    let x = context.declare_const("x", byte)?;
    let triple = context.bvmul(x, context.binary(8, 3));
    context.assert(context.named("triple", context.eq(triple, context.binary(8, 18))))?;
    context.push()?;
    context.assert(context.named("small", context.bvult(x, context.binary(8, 6))))?;
    assert_eq!(context.check()?, Response::Unsat);
    let core = context.get_unsat_core()?;
    assert_eq!(context.display(core).to_string(), "(triple small)");
    context.pop()?;
    assert_eq!(context.check()?, Response::Sat);
    let (_, value) = context.get_value(vec![x])?[0];
    assert_eq!(context.get_u8(value), Some(6));
    Ok(())
}

#[test]
#[ignore = "needs pySMT"]
fn pysmt_solves_through_its_generic_wrapper() {
    let output =
        Command::new("python3").args(["tests/provers/clients/wrapper.py", BVX]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "False True 6 7\n", "{output:?}");
}

/// Runs `yosys-smtbmc` on the design with a memory, with bvx under the name `z3`.
#[cfg(unix)]
fn model_check(folder: &Path, defines: &str, flags: &[&str]) -> String {
    let design = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/provers/clients/fifo.v");
    std::fs::copy(design, folder.join("fifo.v")).unwrap();
    let steps = format!(
        "read_verilog -formal {defines} fifo.v; prep -top fifo; dffunmap; write_smt2 -wires fifo.smt2"
    );
    assert!(
        Command::new("yosys")
            .args(["-q", "-p", &steps])
            .current_dir(folder)
            .status()
            .unwrap()
            .success()
    );
    std::os::unix::fs::symlink(BVX, folder.join("z3")).unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("yosys-smtbmc");
    command.args(["-s", "z3"]).args(flags).arg("fifo.smt2").env("PATH", path).current_dir(folder);
    String::from_utf8(command.output().unwrap().stdout).unwrap()
}

#[test]
#[cfg(unix)]
#[ignore = "needs yosys"]
fn yosys_proves_a_design_by_unrolling_and_by_induction() {
    for flags in [&["-t", "8"][..], &["-i", "-t", "8"], &["-t", "8", "--timeout", "600"]] {
        let log = model_check(tempfile::tempdir().unwrap().path(), "", flags);
        assert!(log.contains("Status: PASSED"), "{log}");
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs yosys"]
fn yosys_finds_a_fault_and_dumps_its_trace() {
    let folder = tempfile::tempdir().unwrap();
    let log = model_check(folder.path(), "-DOVERRUN", &["-t", "12", "--dump-vcd", "trace.vcd"]);
    assert!(
        log.contains("Status: FAILED") && log.contains("step 5") && !log.contains("step 6"),
        "{log}"
    );
    assert!(std::fs::read_to_string(folder.path().join("trace.vcd")).unwrap().contains("cells"));
}
