//! The values of leaves, put together as the script's own values.

use std::collections::BTreeSet;
use std::iter::zip;

use itertools::Itertools;

use super::arrays::split_key;
use super::spell::{application, constructor_text, joined_text};
use crate::ir::{Array, ArrayType, Composite, Datatype, Meaning, Model, Table, Terms, Type, Value};

/// Reads the leaves of one model.
#[derive(Clone, Copy)]
pub(in crate::smtlib) struct Reading<'a> {
    pub(in crate::smtlib) terms: &'a Terms,
    pub(in crate::smtlib) model: &'a Model,
}

impl Reading<'_> {
    /// The leaves need not be normal. That of an integer is in two's complement.
    pub(in crate::smtlib) fn value_text(self, ty: &Type, leaves: &[Value]) -> String {
        match ty {
            Type::Plain(_) => leaves[0].to_string(),
            Type::Int => {
                let number =
                    leaves[0].as_word().expect("an integer is a word").signed().to_string();
                number.strip_prefix('-').map_or(number.clone(), |size| format!("(- {size})"))
            }
            Type::Array(array) => self.array_text(ty, array, leaves),
            Type::Data(data) => {
                let used = &data.constructors[tag(data, leaves).min(data.constructors.len() - 1)];
                let fields = used.fields.iter();
                let fields = fields.map(|f| self.value_text(&f.ty, &leaves[f.leaves.clone()]));
                application(&constructor_text(ty, data, used), fields)
            }
        }
    }

    fn array_text(self, ty: &Type, array: &ArrayType, leaves: &[Value]) -> String {
        let Some(arrays) = leaves.iter().map(as_array).collect::<Option<Vec<_>>>() else {
            let mut padding = |data: &Datatype, leaf| self.padding(data, leaf).to_string();
            return joined_text(
                ty,
                &leaves.iter().map(Value::to_string).collect_vec(),
                &mut padding,
            );
        };
        let defaults = arrays.iter().map(|leaf| leaf.default_element().clone()).collect_vec();
        let default = self.value_text(&array.element, &defaults);
        let keys: BTreeSet<&Value> =
            arrays.iter().flat_map(|leaf| leaf.exceptions().map(|(key, _)| key)).collect();
        let mut stores = Vec::new();
        for key in keys {
            let index = split_key(&array.index, key);
            let element = arrays.iter().map(|leaf| leaf.select(key).clone()).collect_vec();
            let element = self.value_text(&array.element, &element);
            if element != default && self.is_normal(&array.index, &index) {
                stores.push(format!(" {} {element})", self.value_text(&array.index, &index)));
            }
        }
        format!("{}((as const {ty}) {default}){}", "(store ".repeat(stores.len()), stores.concat())
    }

    /// The body of a function all of whose leaves are tables, over parameters with these names.
    pub(in crate::smtlib) fn table_text(
        self,
        whole: &Composite,
        names: &[String],
    ) -> Option<String> {
        let mut tables = Vec::new();
        for &leaf in &whole.leaves {
            tables.push(match self.model.meaning(leaf) {
                Some(Meaning::Table(table)) => Some(table),
                Some(_) => return None,
                None => None,
            });
        }
        let result = |arguments: &[Value]| {
            let value = |(table, &leaf): (&Option<&Table>, _)| match table {
                Some(table) => table.result(arguments).clone(),
                None => self.model.value(leaf, self.terms.symbol_sort(leaf)),
            };
            self.value_text(&whole.result, &zip(&tables, &whole.leaves).map(value).collect_vec())
        };
        // No row is for no arguments.
        let default = result(&[]);
        let mut rows = Vec::new();
        for arguments in tables.iter().flatten().flat_map(|table| table.points()).unique() {
            let result = result(arguments);
            if let Some(test) = self.test(whole, names, arguments).filter(|_| result != default) {
                rows.push(format!("(ite {test} {result} "));
            }
        }
        Some(format!("{}{default}{}", rows.concat(), ")".repeat(rows.len())))
    }

    /// That the parameters have these leaves. `None` if no values have them.
    fn test(self, whole: &Composite, names: &[String], mut leaves: &[Value]) -> Option<String> {
        let mut tests = Vec::new();
        for (ty, name) in zip(&whole.parameters, names) {
            let own = leaves.split_off(..ty.leaves().len())?;
            if !self.is_normal(ty, own) {
                return None;
            }
            tests.push(format!("(= {name} {})", self.value_text(ty, own)));
        }
        if tests.len() == 1 { tests.pop() } else { Some(application("and", tests)) }
    }

    fn is_normal(self, ty: &Type, leaves: &[Value]) -> bool {
        let Type::Data(data) = ty else { return true };
        let Some(used) = data.constructors.get(tag(data, leaves)) else { return false };
        let first = usize::from(data.tag.is_some());
        let mut unused = (first..leaves.len()).filter(|at| !used.leaves.contains(at));
        unused.all(|at| leaves[at] == self.padding(data, at))
            && used.fields.iter().all(|f| self.is_normal(&f.ty, &leaves[f.leaves.clone()]))
    }

    pub(in crate::smtlib) fn padding(self, data: &Datatype, leaf: usize) -> Value {
        let sort = data.layout.leaves[leaf];
        match self.terms.symbol(data.padding[leaf]) {
            Some(constant) => self.model.value(constant, sort),
            None => Value::from_u64(sort, 0),
        }
    }
}

/// It may be past the last constructor.
fn tag(data: &Datatype, leaves: &[Value]) -> usize {
    let number = data.tag.and_then(|_| leaves[0].as_word()?.to_u64());
    number.unwrap_or(0) as usize
}

/// `None` for one that is given by a rule.
fn as_array(leaf: &Value) -> Option<&Array> {
    if let Value::Array(array) = leaf { Some(array) } else { None }
}
