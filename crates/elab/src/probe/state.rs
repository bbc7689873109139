//! What is wanted and what is known at a term.

use tenon_kernel::Kind;
use tenon_name::Name;

use super::{Catch, Spot};
use crate::elaborator::Elaborator;

const VARIABLE_LIMIT: usize = 200;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct State {
    pub expected: Option<String>,
    /// Oldest first, and with the fields that `use` opens.
    pub variables: Vec<Variable>,
    pub facts: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variable {
    pub name: Name,
    /// Absent where an error left it unknown.
    pub type_: Option<String>,
    /// What a `let` or an arm has made it.
    pub value: Option<String>,
}

impl<'a> Elaborator<'a> {
    pub(super) fn state(&mut self, Catch { scope, spot, .. }: &Catch<'a>) -> Option<State> {
        let Spot::Term(expected) = spot else { return None };
        let context = &scope.context;
        let mut locals = self.locals(scope, VARIABLE_LIMIT);
        // The fields of one `use` are listed in their own order already.
        let is_field = |subject: &crate::Subject| matches!(subject, crate::Subject::Field { .. });
        locals.chunk_by_mut(|left, right| is_field(&left.2) && is_field(&right.2)).for_each(<[_]>::reverse);
        let variables = locals.into_iter().rev().map(|(name, typed, subject)| {
            let value = if let Kind::Local { value, .. } = typed.value.kind() { value } else { &typed.value };
            let value = (!is_field(&subject) && !value.is_error()).then(|| self.show(scope, value));
            let type_ = self.type_text(context, &typed.type_);
            Variable { name, type_, value: value.filter(|text| *text != name.to_string() && text != "_") }
        });
        Some(State {
            variables: variables.collect(),
            expected: expected.as_ref().and_then(|expected| self.type_text(context, expected)),
            facts: self.facts_in_force(context),
        })
    }
}
