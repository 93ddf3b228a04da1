//! The two packages behind the workloads' interface.

use oxidd::bcdd::{BCDDFunction, BCDDManagerRef};
use oxidd::{BooleanFunction, BooleanFunctionQuant, Function, Manager as _, ManagerRef};

use crate::bdd::{Bdd, Limits, Manager};
use crate::budget::Budget;
use crate::workloads::Package;

const FITS: &str = "the workload fits in the table";

pub(crate) struct Ours(pub(crate) Manager);

impl Ours {
    pub(crate) fn new(is_sifting: bool) -> Self {
        let manager = Manager::new(Budget::unlimited(), Limits::default());
        manager.set_automatic_reordering(is_sifting);
        Self(manager)
    }
}

impl Package for Ours {
    type Bit = Bdd;

    fn zero(&self) -> Bdd {
        self.0.constant(false)
    }

    fn new_var(&mut self) -> Bdd {
        self.0.literal(self.0.new_var()).expect(FITS)
    }

    fn not(&self, f: &Bdd) -> Bdd {
        !f
    }

    fn and(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f.and(g).expect(FITS)
    }

    fn xor(&self, f: &Bdd, g: &Bdd) -> Bdd {
        f.xor(g).expect(FITS)
    }

    fn ite(&self, f: &Bdd, g: &Bdd, h: &Bdd) -> Bdd {
        f.ite(g, h).expect(FITS)
    }

    fn exists(&self, f: &Bdd, vars: &[Bdd]) -> Bdd {
        let vars: Vec<_> = vars.iter().filter_map(Bdd::branch).map(|b| b.var).collect();
        f.and_exists(f, &vars).expect(FITS)
    }

    fn size(&self, f: &Bdd) -> usize {
        f.node_count().expect(FITS)
    }
}

pub(crate) struct Oxidd(BCDDManagerRef);

impl Oxidd {
    pub(crate) fn new(nodes: usize, cache_entries: usize) -> Self {
        Self(oxidd::bcdd::new_manager(nodes, cache_entries, 1))
    }

    /// `oxidd` collects on a thread of its own, which may come too late for an operation.
    fn retrying<E: std::fmt::Debug>(
        &self,
        operation: impl Fn() -> Result<BCDDFunction, E>,
    ) -> BCDDFunction {
        operation().unwrap_or_else(|_| {
            self.0.with_manager_exclusive(|manager| manager.gc());
            operation().expect(FITS)
        })
    }
}

impl Package for Oxidd {
    type Bit = BCDDFunction;

    fn zero(&self) -> Self::Bit {
        self.0.with_manager_shared(BCDDFunction::f)
    }

    fn new_var(&mut self) -> Self::Bit {
        self.0.with_manager_exclusive(|manager| {
            let var = manager.add_vars(1).start;
            BCDDFunction::var(manager, var).expect(FITS)
        })
    }

    fn not(&self, f: &Self::Bit) -> Self::Bit {
        self.retrying(|| f.not())
    }

    fn and(&self, f: &Self::Bit, g: &Self::Bit) -> Self::Bit {
        self.retrying(|| f.and(g))
    }

    fn xor(&self, f: &Self::Bit, g: &Self::Bit) -> Self::Bit {
        self.retrying(|| f.xor(g))
    }

    fn ite(&self, f: &Self::Bit, g: &Self::Bit, h: &Self::Bit) -> Self::Bit {
        self.retrying(|| f.ite(g, h))
    }

    fn exists(&self, f: &Self::Bit, vars: &[Self::Bit]) -> Self::Bit {
        let all = self.not(&self.zero());
        let cube = vars.iter().fold(all, |cube, var| self.and(&cube, var));
        self.retrying(|| f.exists(&cube))
    }

    fn size(&self, f: &Self::Bit) -> usize {
        f.node_count() - 1
    }
}
