//! The steps that could be taken at a goal. They are only likely to check: whoever offers one tries it first.

use rustc_hash::FxHashSet;
use tenon_kernel::{Key, Kind, Style, Value};
use tenon_name::Name;

use super::{Catch, Fit, Spot};
use crate::Subject;
use crate::elaborator::Elaborator;
use crate::fresh::FreshNames;
use crate::scope::Scope;

const LOCAL_LIMIT: usize = 200;
const FIELD_LIMIT: usize = 2000;
const PARAMETER_LIMIT: usize = 16;

#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Moves {
    /// Variables, each alone or with the labels to select from it. The innermost come first.
    pub paths: Vec<Vec<Name>>,
    /// The constructors or tags that the expected type can have.
    pub cases: Vec<Case>,
    pub introduction: Option<Introduction>,
    pub splits: Vec<(Name, Split)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Introduction {
    Lambda(Vec<Name>),
    Record(Vec<Name>),
    Pair,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Split {
    Cases(Vec<Case>),
    /// Each label, with a new name for its value.
    Record(Vec<(Name, Name)>),
    Pair([Name; 2]),
}

/// A constructor or a tag that the facts do not rule out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Case {
    pub name: Name,
    pub subject: Subject,
    /// New names for its explicit arguments.
    pub parts: Vec<Name>,
    /// For a tag, that of its payload, if it needs one.
    pub type_: Option<String>,
}

impl<'a> Elaborator<'a> {
    pub(super) fn moves(&mut self, Catch { scope, spot, .. }: &Catch<'a>) -> Option<Moves> {
        let Spot::Term(expected) = spot else { return None };
        let expected = expected.as_ref().and_then(|expected| self.content_type(scope, expected));
        let mut moves = Moves::default();
        let mut pending = std::collections::VecDeque::new();
        for (name, typed, subject) in self.locals(scope, LOCAL_LIMIT) {
            if matches!(subject, Subject::Local { .. }) {
                moves.splits.extend(self.split_of(scope, &typed.value, &typed.type_).map(|split| (name, split)));
            }
            pending.push_back((vec![name], typed.value, typed.type_));
        }
        let Some(expected) = expected else { return Some(moves) };
        let mut fields_left = FIELD_LIMIT;
        while let Some((path, value, type_)) = pending.pop_front() {
            if self.fit(scope, &value, &type_, Some(&expected)) == Fit::Exact {
                moves.paths.push(path.clone());
            }
            self.briefly(|this| {
                let exposed = this.kernel.expose(&scope.context, &type_);
                let labels = exposed.as_record_type().filter(|_| path.len() < 3).map(|shape| shape.labels.names());
                for (slot, &label) in labels.unwrap_or_default().iter().enumerate().take(fields_left) {
                    let field_type = this.kernel.field_type(&exposed, slot, &value);
                    pending.push_back(([&path[..], &[label]].concat(), value.select(label), field_type));
                    fields_left -= 1;
                }
            });
        }
        moves.cases = self.cases(scope, None, &expected).unwrap_or_default();
        moves.introduction = self.briefly(|this| this.introduction(scope, &expected)).flatten();
        Some(moves)
    }

    fn introduction(&mut self, scope: &Scope<'a>, expected: &Value<'a>) -> Option<Introduction> {
        let (mut type_, mut names) = (self.kernel.base_of(&scope.context, expected), Vec::new());
        if let Some(shape) = type_.as_record_type() {
            let is_pair = matches!(shape.style, Style::Pair(_));
            return Some(if is_pair {
                Introduction::Pair
            } else {
                Introduction::Record(shape.labels.names().to_vec())
            });
        }
        let mut fresh = FreshNames::beside(scope.names());
        while let (Kind::Function { binder, domain, result }, true) = (type_.kind(), names.len() < PARAMETER_LIMIT) {
            if !binder.implicit {
                let is_function = matches!(self.kernel.expose(&scope.context, domain).kind(), Kind::Function { .. });
                names.push(fresh.like(binder.name.or(is_function.then(|| Name::new("f")))));
            }
            let variable = self.kernel.variable(binder.name, domain.clone());
            let rest = self.kernel.instantiate(result, variable);
            type_ = self.kernel.base_of(&scope.context, &rest);
        }
        (!names.is_empty()).then_some(Introduction::Lambda(names))
    }

    fn split_of(&mut self, scope: &Scope<'a>, value: &Value<'a>, type_: &Value<'a>) -> Option<Split> {
        let (forced, exposed) =
            self.briefly(|this| (this.kernel.force(&scope.context, value), this.kernel.expose(&scope.context, type_)))?;
        let mut fresh = FreshNames::beside(scope.names());
        match exposed.as_record_type() {
            Some(shape) if shape.fields.is_empty() => None,
            Some(shape) if let Style::Pair(first) = shape.style => {
                Some(Split::Pair([fresh.like(first), fresh.like(None)]))
            }
            Some(shape) => Some(Split::Record(
                shape.labels.names().iter().map(|&label| (label, fresh.like(Some(label)))).collect(),
            )),
            // An enclosing arm may have split it already.
            None if !forced.is_stuck() => None,
            None => {
                let cases = self.cases(scope, Some(value), type_)?;
                (exposed.as_scalar_type().is_none() || cases.len() > 1).then_some(Split::Cases(cases))
            }
        }
    }

    /// The possible cases of `value`, or of any value of the type. Nothing for a type that has no cases to list.
    pub(super) fn cases(
        &mut self,
        scope: &Scope<'a>,
        value: Option<&Value<'a>>,
        type_: &Value<'a>,
    ) -> Option<Vec<Case>> {
        let type_ = self.content_type(scope, type_)?;
        let (context, value) = match value {
            Some(value) => (scope.context.clone(), value.clone()),
            None => self.kernel.fresh(&scope.context, None, &type_),
        };
        let exposed = self.briefly(|this| this.kernel.expose(&context, &type_))?;
        let keys = self.briefly(|this| this.kernel.keys_of(&exposed))??;
        let all: Vec<&Key> = keys.iter().collect();
        let taken: FxHashSet<Name> = scope.names().into_iter().collect();
        let is_absurd = self.briefly(|this| this.kernel.is_contradictory(&context)) == Some(true);
        let case = |(slot, key): (usize, &Key)| {
            let is_possible = self.briefly(|this| {
                let case = this.kernel.enter_case(&context, &value, &exposed, key, &all);
                case.is_some_and(|case| is_absurd || !case.adds_facts || !this.kernel.is_contradictory(&case.context))
            });
            let fresh = FreshNames::beside(taken.iter().copied());
            (is_possible != Some(false)).then(|| self.case(scope, &exposed, (slot, key), fresh))?
        };
        Some(keys.iter().enumerate().filter_map(case).collect())
    }

    fn case(
        &mut self,
        scope: &Scope<'a>,
        exposed: &Value<'a>,
        (slot, key): (usize, &Key),
        mut fresh: FreshNames,
    ) -> Option<Case> {
        let (name, subject, parts, type_) = match key {
            &Key::Tag(name) => {
                let origin = exposed.with_shape(|shape| shape.fields[slot].origin).flatten();
                let payload = self.briefly(|this| this.kernel.field_type(exposed, slot, exposed))?;
                let payload =
                    Some(payload).filter(|type_| type_.as_record_type().is_none_or(|shape| !shape.fields.is_empty()));
                (name, Subject::Tag { name, origin }, payload.iter().map(|_| fresh.like(None)).collect(), payload)
            }
            Key::Constructor(constructor) => {
                let explicit = constructor.binders.iter().filter(|binder| !binder.implicit);
                let type_ = self.briefly(|this| {
                    let instance = this.kernel.as_data(exposed)?;
                    this.kernel.constructor_type(&instance, constructor)
                });
                let subject = Subject::Constructor { name: constructor.name, data: constructor.data };
                (constructor.name, subject, explicit.map(|binder| fresh.like(binder.name)).collect(), type_.flatten())
            }
            Key::Bool(truth) => {
                let (name, data) = (Name::new(&truth.to_string()), self.task.globals.prelude(Name::new("Bool"))?);
                (name, Subject::Constructor { name, data }, Vec::new(), Some(exposed.clone()))
            }
            Key::Integer(_) | Key::String(_) | Key::Other => return None,
        };
        Some(Case { name, subject, parts, type_: type_.and_then(|type_| self.type_text(&scope.context, &type_)) })
    }
}
