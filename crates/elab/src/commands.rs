//! The `#` lines: `#check`, `#eval` and `#assert`.

use tenon_kernel::{ANY_LEVEL, Context, Environment, Fit, Kind, Pair, Printing, Reason, Value};
use tenon_name::Place;
use tenon_syntax::lowered::{Declaration, DeclarationKind, ExpressionId};

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborator::Elaborator;
use crate::scope::Scope;
use crate::waiting::{Cause, Situation};

const TYPE_LIMIT: usize = 100_000;

impl<'a> Elaborator<'a> {
    pub fn command(&mut self, declaration: &'a Declaration) {
        let (scope, place) = (Scope::default(), declaration.place);
        match declaration.kind {
            DeclarationKind::Check(expression) => {
                self.begin_unit(None, false);
                let type_ = self.infer(&scope, expression).type_;
                if self.end_unit(place) && self.unit.errors == 0 && !type_.is_error() {
                    let text =
                        self.kernel.print(&scope.context, &type_, None, Printing { normal: false, limit: TYPE_LIMIT });
                    self.result(place, text);
                }
            }
            DeclarationKind::Eval(expression) => {
                // The editor asks about a block's terms, not for its results.
                let is_watched = self.recorder.is_some() || self.probe.is_some() || self.filling.is_some();
                let Some((value, type_)) = self.evaluate(expression, place).filter(|_| !is_watched) else {
                    return;
                };
                let text = self.kernel.print(
                    &scope.context,
                    &value,
                    Some(&type_),
                    Printing { normal: true, limit: usize::MAX },
                );
                self.result(place, text);
            }
            DeclarationKind::AssertIncluded { left, right } => {
                self.begin_unit(None, false);
                self.assert_included(&scope, place, left, right);
                self.end_unit(place);
            }
            DeclarationKind::AssertEqual { left, right, annotation } => {
                self.begin_unit(None, false);
                self.assert_equal(&scope, place, (left, right), annotation);
                self.end_unit(place);
            }
            _ => {}
        }
    }

    fn result(&mut self, place: Place, text: String) {
        // A lone `?` is all that is left of something whose error or goal has been reported.
        if self.has_fuel_left(place) && text != "?" {
            self.announce(Diagnostic::new(Code::Result, place, text));
        }
    }

    /// The value and the type of an expression without errors, from which `opaque` definitions unfold.
    pub fn evaluate(&mut self, expression: ExpressionId, place: Place) -> Option<(Value<'a>, Value<'a>)> {
        self.begin_unit(None, false);
        let typed = self.infer(&Scope::default(), expression);
        self.finish();
        let type_ = self.kernel.read_back(&Context::default(), &typed.type_);
        if !self.end_unit(place) || self.unit.errors > 0 || typed.type_.is_error() {
            return None;
        }
        self.kernel.unfold_opaque();
        let [value, type_] =
            [typed.term, type_].map(|term| self.kernel.evaluate(self.kernel.keep(term), &Environment::default()));
        Some((value, type_))
    }

    fn assert_included(&mut self, scope: &Scope<'a>, place: Place, left: ExpressionId, right: ExpressionId) {
        let [left, right] = [left, right].map(|side| self.type_or_family(scope, side, ANY_LEVEL));
        self.progress();
        let cause = Cause::Assertion { left: left.value.clone(), right: right.value.clone(), type_: None };
        self.blame(scope, place, cause.clone());
        let fit = self.included_pointwise(&scope.context, (left.value, left.type_), (right.value, right.type_));
        self.conclude(Situation { scope: scope.clone(), place, cause }, fit);
    }

    /// Two families are compared at every argument of the second.
    fn included_pointwise(
        &mut self,
        context: &Context<'a>,
        left: (Value<'a>, Value<'a>),
        right: (Value<'a>, Value<'a>),
    ) -> Fit<'a> {
        let (first, second) = (self.kernel.expose(context, &left.1), self.kernel.expose(context, &right.1));
        match (first.kind(), second.kind()) {
            _ if first.is_error() || second.is_error() => Ok(()),
            (
                Kind::Function { binder, domain, result },
                Kind::Function { binder: other, domain: narrower, result: wider },
            ) => {
                self.kernel.fits(context, None, narrower, domain)?;
                let (context, argument) = self.kernel.fresh(
                    context,
                    other.name.or(binder.name).or(Some(tenon_name::Name::new("x"))),
                    narrower,
                );
                let left = (
                    left.0.apply(argument.clone(), binder.implicit),
                    self.kernel.instantiate(result, argument.clone()),
                );
                let right = (right.0.apply(argument.clone(), other.implicit), self.kernel.instantiate(wider, argument));
                tenon_kernel::deeper(|| self.included_pointwise(&context, left, right))
            }
            (Kind::Function { .. }, _) | (_, Kind::Function { .. }) => {
                Err(Reason::Different.at(context, &left.1, &right.1))
            }
            _ => self.kernel.fits(context, None, &left.0, &right.0),
        }
    }

    fn assert_equal(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        (left, right): (ExpressionId, ExpressionId),
        annotation: Option<ExpressionId>,
    ) {
        let left = match annotation {
            Some(annotation) => {
                let type_ = self.check_type(scope, annotation, ANY_LEVEL).value;
                self.check(scope, left, &type_).retyped(&type_)
            }
            None => self.infer(scope, left),
        };
        let right = self.check(scope, right, &left.type_).value;
        // The sides are compared as far as they can be known, since an assertion must not choose their types.
        while self.kernel.choose_next() {
            self.progress();
        }
        self.progress();
        if self.unit.errors > 0 {
            return;
        }
        let cause =
            Cause::Assertion { left: left.value.clone(), right: right.clone(), type_: Some(left.type_.clone()) };
        self.blame(scope, place, cause.clone());
        let context = &scope.context;
        let fit = match self.kernel.equal(context, &left.value, &right, &left.type_) {
            true => Ok(()),
            false => Err(Reason::Unequal(Pair::new(context, &left.value, &right, &left.type_)).at(
                context,
                &left.value,
                &right,
            )),
        };
        self.conclude(Situation { scope: scope.clone(), place, cause }, fit);
    }

    fn conclude(&mut self, situation: Situation<'a>, fit: Fit<'a>) {
        if let Err(mismatch) = fit {
            let diagnostic = self.describe_mismatch(&situation, &mismatch);
            self.report(&situation.scope, diagnostic);
        }
    }
}
