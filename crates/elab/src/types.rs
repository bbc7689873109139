//! Expressions that are types: universes, function, pair, variant and refinement types, and `Power`.

use std::sync::Arc;

use tenon_kernel::{ANY_LEVEL, Context, Field, Form, Kind, Shape, Term, Value};
use tenon_name::Place;
use tenon_syntax::lowered::{Expression, ExpressionId, Identifier, ValueItem};

use crate::Subject;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborator::{Elaborator, Typed};
use crate::scope::Scope;

/// Whether braces hold nothing that only a record could.
pub fn holds_only_spreads(items: &[ValueItem]) -> bool {
    items.iter().all(|item| matches!(item, ValueItem::Spread(_)))
}

impl<'a> Elaborator<'a> {
    pub fn is_type_former(&self, id: ExpressionId) -> bool {
        matches!(
            self.block[id],
            Expression::Universe(_)
                | Expression::Function { .. }
                | Expression::Product { .. }
                | Expression::Power(_)
                | Expression::RecordType { .. }
                | Expression::Refinement { .. }
                | Expression::Variant { .. }
        )
    }

    /// An expression where a type is expected.
    pub fn type_form(&mut self, scope: &Scope<'a>, id: ExpressionId, hole_level: u32) -> Typed<'a> {
        let typed = match &self.block[id] {
            Expression::Record { items, damaged } if holds_only_spreads(items) => {
                return self.spread_type(scope, items, *damaged, None, hole_level);
            }
            _ if self.is_type_former(id) => return self.type_former(scope, id, hole_level),
            Expression::Lambda { .. } => return self.check(scope, id, &Value::universe(0)),
            _ => self.infer_form(scope, id),
        };
        self.as_type(scope, self.block.place(id), typed, hole_level)
    }

    /// A term that must be a type, at its universe.
    pub fn as_type(&mut self, scope: &Scope<'a>, place: Place, typed: Typed<'a>, hole_level: u32) -> Typed<'a> {
        let sort = self.demand(scope, &typed.type_);
        match sort.kind() {
            Kind::Universe(_) => typed.retyped(&sort),
            Kind::Power { level, .. } => typed.retyped(&Value::universe(*level)),
            _ if sort.is_error() => self.broken(),
            _ if sort.blocker().is_some() || matches!(sort.head().kind(), Kind::Match { .. }) => {
                self.accept(scope, place, typed, &Value::universe(if hole_level == ANY_LEVEL { 0 } else { hole_level }))
            }
            _ => {
                let (value, type_) = (self.show(scope, &typed.value), self.show(scope, &typed.type_));
                let mut diagnostic = Diagnostic::new(
                    Code::TypeMismatch,
                    place,
                    format!("expected a type, but `{value}` has type `{type_}`"),
                );
                if self.family_level(&scope.context, &sort).is_some() {
                    diagnostic = diagnostic.hint("it is a family of types: give it its arguments");
                }
                self.fail(scope, diagnostic)
            }
        }
    }

    /// The universe that a family's type ends in. A universe is the type of a family with no arguments.
    pub fn family_level(&mut self, context: &Context<'a>, type_: &Value<'a>) -> Option<u32> {
        let result = self.kernel.saturate(context, type_).exposed;
        match result.kind() {
            Kind::Universe(level) | Kind::Power { level, .. } => Some(*level),
            _ => result.is_error().then_some(0),
        }
    }

    pub fn type_or_family(&mut self, scope: &Scope<'a>, id: ExpressionId, hole_level: u32) -> Typed<'a> {
        let may_be_family = matches!(
            self.block[id],
            Expression::Name(_)
                | Expression::Apply { .. }
                | Expression::Select { .. }
                | Expression::Annotated { .. }
                | Expression::Lambda { .. }
        );
        if !may_be_family {
            return self.check_type(scope, id, hole_level);
        }
        let typed = self.infer(scope, id);
        let exposed = self.demand(scope, &typed.type_);
        if self.family_level(&scope.context, &exposed).is_some() {
            typed
        } else {
            self.as_type(scope, self.block.place(id), typed, hole_level)
        }
    }

    pub fn type_former(&mut self, scope: &Scope<'a>, id: ExpressionId, hole_level: u32) -> Typed<'a> {
        match &self.block[id] {
            Expression::Universe(level) if *level >= ANY_LEVEL - 2 => self.fail(
                scope,
                Diagnostic::new(Code::TooLarge, self.block.place(id), "this universe's number is too large"),
            ),
            Expression::Universe(level) => {
                let typed = self.typed(scope, Form::Universe(*level), self.universe_above(*level));
                self.note(scope, self.block.place(id), Subject::Expression, &typed);
                typed
            }
            Expression::Function { binders, result } => {
                let telescope = self.telescope(scope, binders, hole_level);
                let result = self.check_type(&telescope.scope, *result, hole_level);
                let universe = Value::universe(telescope.level.max(result.level()));
                self.typed(scope, telescope.function_type(result.term), universe)
            }
            Expression::Product { binders, second } => self.product(scope, binders, *second, hole_level),
            Expression::RecordType { items, damaged } => self.record_type(scope, items, *damaged, hole_level),
            Expression::Refinement { name, base, condition } => {
                let base = self.check_type(scope, *base, hole_level);
                let typed = self.refine(scope, *name, base, *condition);
                self.introduce(scope, *name, &typed.value);
                typed
            }
            Expression::Variant { cases, damaged } => self.variant(scope, cases, *damaged, hole_level),
            Expression::Power(bound) => {
                let bound = self.type_or_family(scope, *bound, 0);
                let (term, level) = self.power(&scope.context, bound.term, &bound.value, &bound.type_);
                if level == ANY_LEVEL {
                    let diagnostic = Diagnostic::new(
                        Code::CannotInfer,
                        self.block.place(id),
                        "cannot infer the universe of this family's arguments",
                    );
                    return self.fail(scope, diagnostic.hint("write their types out"));
                }
                self.typed(scope, term, Value::universe(level))
            }
            _ => self.broken(),
        }
    }

    fn universe_above(&self, level: u32) -> Value<'a> {
        Value::universe(if self.task.options.type_in_type { 0 } else { level.saturating_add(1) })
    }

    /// The subtypes of a type, or pointwise of a family, with the universe that they live in.
    fn power(&mut self, context: &Context<'a>, term: Term, bound: &Value<'a>, type_: &Value<'a>) -> (Term, u32) {
        let exposed = self.kernel.expose(context, type_);
        match exposed.kind() {
            Kind::Universe(level) | Kind::Power { level, .. } => {
                let above = if self.task.options.type_in_type { 0 } else { level.saturating_add(1) };
                (Form::Power { level: *level, bound: term }.into(), above)
            }
            Kind::Function { binder, domain, result } => {
                let (inner, argument) = self.kernel.fresh(context, binder.name, domain);
                let applied = term.weaken(1).apply(Term::variable(0), binder.implicit);
                let (bound, result) =
                    (bound.clone().apply(argument.clone(), binder.implicit), self.kernel.instantiate(result, argument));
                let (result, level) = tenon_kernel::deeper(|| self.power(&inner, applied, &bound, &result));
                let level = level.max(self.level_of(context, domain));
                (
                    Form::Function { binder: **binder, domain: self.kernel.read_back(context, domain), result }.into(),
                    level,
                )
            }
            _ => (self.broken_term(), 0),
        }
    }

    /// The least universe that a type lives in.
    pub fn level_of(&mut self, context: &Context<'a>, type_: &Value<'a>) -> u32 {
        let (mut too_low, mut enough) = (0, 0);
        while enough < ANY_LEVEL && !self.lives_in(context, type_, enough) {
            (too_low, enough) = (enough + 1, enough.saturating_mul(2).saturating_add(1));
        }
        while too_low < enough {
            let middle = too_low + (enough - too_low) / 2;
            if self.lives_in(context, type_, middle) { enough = middle } else { too_low = middle + 1 }
        }
        enough
    }

    pub fn lives_in(&mut self, context: &Context<'a>, type_: &Value<'a>, level: u32) -> bool {
        self.kernel.strictly(|kernel| kernel.has_type(context, type_, &Value::universe(level), false).is_ok())
    }

    fn variant(
        &mut self,
        scope: &Scope<'a>,
        cases: &[(Identifier, Option<ExpressionId>)],
        damaged: bool,
        hole_level: u32,
    ) -> Typed<'a> {
        self.damaged(damaged);
        let (mut shape, mut level) = (Shape { broken: damaged, ..Shape::default() }, 0);
        for (tag, payload) in cases {
            let payload = match payload {
                Some(payload) => self.check_type(scope, *payload, hole_level),
                None => self.typed(scope, Form::RecordType(Shape::empty().clone()), Value::universe(0)),
            };
            let origin = Some(self.origin(tag.place));
            self.note_type(scope, tag.place, Subject::Tag { name: tag.name, origin }, &payload.value);
            if let Some(first) = shape.field(tag.name) {
                let diagnostic =
                    Diagnostic::new(Code::DuplicateName, tag.place, format!("the tag `{}` is written twice", tag.name));
                self.report(scope, diagnostic.related(first.origin, "first written here"));
                continue;
            }
            level = level.max(payload.level());
            shape.push(Arc::new(Field { label: tag.name, type_: payload.term, origin }));
        }
        self.typed(scope, Form::Variant(Arc::new(shape)), Value::universe(level))
    }
}
