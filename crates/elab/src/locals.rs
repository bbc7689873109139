//! `let`, `use` and `if`.

use std::sync::Arc;

use tenon_kernel::{ANY_LEVEL, Fix, Form, Key, Primitive, Split, Term, Value};
use tenon_name::Place;
use tenon_syntax::lowered::{Definition, ExpressionId, Local};

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborator::{Elaborator, Typed, Wanted};
use crate::functions::Parameters;
use crate::matching::Arm;
use crate::scope::{Meaning, Scope};

impl<'a> Typed<'a> {
    /// `let` of `value` around this. Its value and its type hold the local definition itself, and so need no change.
    pub fn under_let(self, value: Term) -> Typed<'a> {
        Typed { term: Form::Let { value, body: self.term }.into(), ..self }
    }
}

impl<'a> Elaborator<'a> {
    pub fn let_in(
        &mut self,
        scope: &Scope<'a>,
        local: &'a Local,
        body: ExpressionId,
        wanted: &Wanted<'a>,
    ) -> Typed<'a> {
        let (binding, defined, damaged) = match local {
            Local::Function { recursive, definition } => {
                (definition.name, self.local_function(scope, definition, recursive.is_some()), definition.damaged)
            }
            Local::Value { pattern, annotation, value } => {
                let defined = match annotation {
                    Some(annotation) => {
                        let type_ = self.check_type(scope, *annotation, ANY_LEVEL).value;
                        self.check(scope, *value, &type_).retyped(&type_)
                    }
                    None => self.infer_scrutinee(scope, *value, &[*pattern]),
                };
                let Some(binding) = self.plain_binding(scope, *pattern, &defined.type_) else {
                    let places = (self.block.pattern_place(*pattern), self.block.place(*value));
                    let arms = vec![Arm { pattern: *pattern, body: Parameters::new(&[], body) }];
                    return self.match_arms(scope, places, defined, arms, false, wanted);
                };
                if annotation.is_none() {
                    self.note_inferred(scope, binding.place, &defined.type_);
                }
                (binding, defined, false)
            }
        };
        let (inner, local) = self.define(scope, binding.name, &defined);
        let inner = self.name_last(inner.made_incomplete(damaged), binding, &local, &defined.type_);
        self.elaborate(&inner, body, wanted).under_let(defined.term)
    }

    fn local_function(&mut self, scope: &Scope<'a>, definition: &'a Definition, recursive: bool) -> Typed<'a> {
        self.damaged(definition.damaged);
        let scope = &scope.made_incomplete(definition.damaged);
        let telescope = self.telescope(scope, &definition.binders, ANY_LEVEL);
        let result = definition.annotation.map(|annotation| self.check_type(&telescope.scope, annotation, ANY_LEVEL));
        if definition.damaged || (recursive && result.is_none()) {
            let title = "a recursive function needs the type of its result";
            let diagnostic =
                Diagnostic::new(Code::CannotInfer, definition.name.place, title).hint("write `: T` before the `=`");
            let broken = if definition.damaged { self.broken() } else { self.fail(scope, diagnostic) };
            let (inner, _) = self.introduce(&telescope.scope, definition.name, &broken.type_);
            self.check_loosely(&inner, definition.body);
            return broken;
        }
        let Some(result) = result else {
            self.measure(&telescope.scope, definition);
            let body = self.infer(&telescope.scope, definition.body);
            self.note_inferred(&telescope.scope, definition.name.place, &body.type_);
            return self.abstract_over(scope, &telescope, body);
        };
        let type_ = self.typed(scope, telescope.function_type(result.term), Value::universe(ANY_LEVEL));
        if !recursive {
            self.measure(&telescope.scope, definition);
            let body = self.check(&telescope.scope, definition.body, &result.value);
            return self.typed(scope, telescope.lambda(body.term), type_.value);
        }
        // The measure is checked where the function is not in scope yet.
        let measure = self.measure(&telescope.scope, definition).map(|measure| telescope.lambda(measure));
        let measure = measure.map(|measure| self.typed(scope, measure, Value::absurd()).value);
        let (inner, function) = self.introduce(scope, definition.name, &type_.value);
        let (parameters, result) = self.reopen(&inner, &definition.binders, &type_.value);
        let check = self.begin_local(scope, &function, definition, &parameters.variables, measure);
        let body = self.check(&parameters.scope, definition.body, &result);
        if !self.end_local(check) {
            return self.broken().retyped(&type_.value);
        }
        let (structural, check) = (self.calls.is_structural(check), check as u32);
        let fix = Fix {
            name: definition.name.name,
            origin: self.origin(definition.name.place),
            check,
            structural,
            type_: type_.term,
            body: parameters.lambda(body.term),
        };
        self.typed(scope, Form::Fix(Box::new(fix)), type_.value)
    }

    pub fn measure(&mut self, scope: &Scope<'a>, definition: &Definition) -> Option<Term> {
        let integer = Value::scalar_type(tenon_kernel::Scalar::Int);
        definition.decreasing.map(|measure| self.check(scope, measure, &integer).term)
    }

    pub fn use_in(
        &mut self,
        scope: &Scope<'a>,
        record: ExpressionId,
        body: ExpressionId,
        wanted: &Wanted<'a>,
    ) -> Typed<'a> {
        let typed = self.infer(scope, record);
        self.open_record(scope, (typed, self.block.place(record)), body, wanted)
    }

    fn open_record(
        &mut self,
        scope: &Scope<'a>,
        (record, place): (Typed<'a>, Place),
        body: ExpressionId,
        wanted: &Wanted<'a>,
    ) -> Typed<'a> {
        let exposed = self.demand(scope, &record.type_);
        if let Some(blocker) = exposed.blocker() {
            let own_scope = scope.clone();
            return self.postpone_for((scope, place), wanted, (blocker, place), move |this, expected| {
                this.open_record(&own_scope, (record, place), body, &Wanted::Typed(expected.clone()))
            });
        }
        let (inner, local) = self.define(scope, None, &record);
        // Where the record can say the same type itself, its fields are the very terms that selections give.
        let own = self.kernel.type_of(&scope.context, &record.value);
        let opened = if own.is_some_and(|own| self.kernel.identical(&own, &record.type_, 16)) {
            record.value.clone()
        } else {
            local
        };
        self.damaged(exposed.as_record_type().is_some_and(|shape| shape.broken));
        let inner = match exposed.as_record_type() {
            Some(shape) => {
                inner.made_incomplete(shape.broken).meaning(Meaning::Opened { record: opened, type_: exposed.clone() })
            }
            None => {
                self.not_a_record(scope, (&record, place), &exposed, "`use` opens");
                inner.made_incomplete(true)
            }
        };
        self.elaborate(&inner, body, wanted).under_let(record.term)
    }

    pub fn conditional(
        &mut self,
        scope: &Scope<'a>,
        condition: ExpressionId,
        arms: [ExpressionId; 2],
        wanted: &Wanted<'a>,
    ) -> Typed<'a> {
        let condition = self.check_condition(scope, condition);
        let [then_arm, else_arm] = [(true, arms[0]), (false, arms[1])].map(|(truth, arm)| {
            let context = scope.context.assume(&condition.value, truth);
            self.elaborate(&scope.in_arm(context), arm, wanted)
        });
        let type_ = result_type(wanted, then_arm.level().max(else_arm.level()));
        let result = self.kernel.read_back(&scope.context, &type_);
        let branches = vec![(Key::Bool(true), then_arm.term), (Key::Bool(false), else_arm.term)];
        let split = Split {
            scrutinee: condition.term,
            matched: Term::primitive(Primitive::Bool, []),
            result,
            branches,
            connective: false,
        };
        self.typed(scope, Form::Match(Arc::new(split)), type_)
    }

    /// Infers the type of an `if`, a `match` or an array as that of the part which includes the others.
    pub fn infer_arms(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        check: impl FnOnce(&mut Self, &Wanted<'a>) -> Typed<'a>,
    ) -> Typed<'a> {
        let errors = self.unit.errors;
        let result = self.unknown_type(scope, place);
        let typed = check(self, &Wanted::Typed(result.value.clone()));
        self.progress();
        if self.kernel.settle_from_below(result.id) {
            self.progress();
            return typed;
        }
        let arms = self.kernel.lower_bounds(result.id);
        if arms.is_empty() {
            // Its arms wait for something outside, or it has none.
            return typed;
        }
        if self.unit.errors == errors {
            let diagnostic = self.describe_arms(place, &arms);
            self.report(scope, diagnostic);
        }
        self.kernel.abandon(result.id, self.broken_term());
        self.broken()
    }
}

/// The type of an `if` or a `match` whose arms, if they are types, live in this universe.
pub fn result_type<'a>(wanted: &Wanted<'a>, level: u32) -> Value<'a> {
    match wanted {
        Wanted::Typed(expected) => expected.clone(),
        _ => Value::universe(level),
    }
}
