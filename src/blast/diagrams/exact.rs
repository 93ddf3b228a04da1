//! Gates as plain diagrams, however large they get.

use crate::bdd::{Bdd, Manager};
use crate::blast::gates::Gates;
use crate::budget::GiveUp;

impl Gates for Manager {
    type Bit = Bdd;
    type Error = GiveUp;

    fn constant(&self, value: bool) -> Bdd {
        Manager::constant(self, value)
    }

    fn known(&self, bit: &Bdd) -> Option<bool> {
        bit.branch().is_none().then(|| bit.is_true())
    }

    fn same(&self, a: &Bdd, b: &Bdd) -> bool {
        a == b
    }

    fn not(&mut self, a: &Bdd) -> Result<Bdd, GiveUp> {
        Ok(!a)
    }

    fn and(&mut self, a: &Bdd, b: &Bdd) -> Result<Bdd, GiveUp> {
        a.and(b)
    }

    fn mux(&mut self, condition: &Bdd, then: &Bdd, otherwise: &Bdd) -> Result<Bdd, GiveUp> {
        condition.ite(then, otherwise)
    }
}
