//! The state of checking one block, and the dispatch on the form of an expression.

use rustc_hash::FxHashSet;
use tenon_kernel::{Form, Global, Kernel, Kind, Origin, Scalar, Store, Term, Value, deeper};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{Block, Expression, ExpressionId};

use crate::diagnostic::{Code, Diagnostic};
use crate::filled::Filling;
use crate::interface::Task;
use crate::probe::Probe;
use crate::recorder::Recorder;
use crate::scope::Scope;
use crate::totality::Calls;
use crate::waiting::Waiting;
use crate::{Subject, declarations};

pub struct Elaborator<'a> {
    pub kernel: Kernel<'a>,
    pub task: Task<'a>,
    pub block: &'a Block,
    pub diagnostics: Vec<Diagnostic>,
    reported: FxHashSet<(Place, Code)>,
    pub members: Vec<declarations::Declared>,
    pub unit: Unit,
    pub waiting: Waiting<'a>,
    pub calls: Calls<'a>,
    pub recorder: Option<Recorder<'a>>,
    pub probe: Option<Box<Probe<'a>>>,
    pub filling: Option<Box<Filling<'a>>>,
}

/// The signature or the body that is being checked.
#[derive(Default)]
pub struct Unit {
    /// The member that it belongs to.
    pub member: Option<usize>,
    /// It may mention partial declarations, and need not terminate.
    pub partial: bool,
    /// Its errors and goals, syntax errors included.
    pub errors: usize,
    pub is_body: bool,
    /// A check failed after its term had been let through, so the term may be ill-typed anywhere.
    pub failed_late: bool,
    /// The members that it names, or whose constructors it uses. Its term may have lost some, as it loses annotations.
    pub named: Vec<usize>,
    pub partial_mentions: Vec<Global>,
}

/// A checked term, with its value in the scope where it stands.
#[derive(Clone)]
pub struct Typed<'a> {
    pub term: Term,
    pub value: Value<'a>,
    pub type_: Value<'a>,
}

/// What is known of an expression's type beforehand.
#[derive(Clone)]
pub enum Wanted<'a> {
    Anything,
    Typed(Value<'a>),
    /// It is a type, whose universe is to be inferred. A `_` in it lives in this universe.
    AType(u32),
}

impl<'a> Typed<'a> {
    pub fn retyped(self, type_: &Value<'a>) -> Typed<'a> {
        Typed { type_: type_.clone(), ..self }
    }

    /// Of a type that was checked as [`Wanted::AType`].
    pub fn level(&self) -> u32 {
        if let Kind::Universe(level) = self.type_.kind() { *level } else { 0 }
    }
}

impl<'a> Elaborator<'a> {
    pub fn new(task: Task<'a>, store: &'a Store) -> Elaborator<'a> {
        Elaborator {
            kernel: Kernel::new(task.globals, store, task.options.type_in_type, task.options.fuel),
            task,
            block: task.block,
            diagnostics: Vec::new(),
            reported: FxHashSet::default(),
            members: Vec::new(),
            unit: Unit::default(),
            waiting: Waiting::default(),
            calls: Calls::default(),
            recorder: None,
            probe: None,
            filling: None,
        }
    }

    pub fn origin(&self, place: Place) -> Origin {
        Origin { owner: self.task.owner, place }
    }

    pub fn global(&self, name: Name) -> Global {
        Global { owner: self.task.owner, name }
    }

    /// An arm that is checked for several cases reports each error once.
    pub fn report(&mut self, scope: &Scope<'a>, diagnostic: Diagnostic) {
        let is_error = diagnostic.code != Code::UnreachableCase;
        let about_names = matches!(
            diagnostic.code,
            Code::UnknownName | Code::AmbiguousName | Code::DuplicateName | Code::UsesPartial | Code::OpenGoal
        );
        if scope.silent || self.kernel.out_of_fuel() {
            self.unit.errors += usize::from(is_error);
        } else if about_names || !self.is_unreachable(scope) {
            self.unit.errors += usize::from(is_error);
            self.announce(diagnostic);
        }
    }

    pub fn announce(&mut self, diagnostic: Diagnostic) {
        if self.reported.insert((diagnostic.place, diagnostic.code)) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn is_unreachable(&mut self, scope: &Scope<'a>) -> bool {
        scope
            .condition
            .as_ref()
            .is_some_and(|context| self.kernel.is_contradictory(context) && !self.kernel.out_of_fuel())
    }

    /// Whether the user has been told of an error that may be why something is amiss here.
    pub fn is_excused(&self) -> bool {
        self.unit.errors > 0 || self.kernel.met_error
    }

    /// The term that stands where checking failed. With no error to show for it, no run can get here, and then the term
    /// must not be one that would pass in every context.
    pub fn broken_term(&self) -> Term {
        if self.is_excused() { Term::error() } else { Form::Absurd.into() }
    }

    pub fn broken(&mut self) -> Typed<'a> {
        let term = self.broken_term();
        let value = if matches!(*term, Form::Error) { Value::error() } else { Value::absurd() };
        Typed { term, value: value.clone(), type_: value }
    }

    pub fn fail(&mut self, scope: &Scope<'a>, diagnostic: Diagnostic) -> Typed<'a> {
        self.report(scope, diagnostic);
        self.broken()
    }

    /// Notes that an error which bears on this has been reported elsewhere.
    pub fn damaged(&mut self, damaged: bool) {
        self.unit.errors += usize::from(damaged);
    }

    /// A finished term, with its value.
    pub fn typed(&mut self, scope: &Scope<'a>, term: impl Into<Term>, type_: Value<'a>) -> Typed<'a> {
        let term = self.kernel.keep(term.into());
        Typed { term: term.clone(), value: self.kernel.evaluate(term, &scope.context.environment()), type_ }
    }

    pub fn check(&mut self, scope: &Scope<'a>, id: ExpressionId, expected: &Value<'a>) -> Typed<'a> {
        self.elaborate(scope, id, &Wanted::Typed(expected.clone()))
    }

    pub fn infer(&mut self, scope: &Scope<'a>, id: ExpressionId) -> Typed<'a> {
        self.elaborate(scope, id, &Wanted::Anything)
    }

    pub fn check_type(&mut self, scope: &Scope<'a>, id: ExpressionId, hole_level: u32) -> Typed<'a> {
        self.elaborate(scope, id, &Wanted::AType(hole_level))
    }

    pub fn check_condition(&mut self, scope: &Scope<'a>, id: ExpressionId) -> Typed<'a> {
        self.check(scope, id, &Value::scalar_type(Scalar::Bool))
    }

    /// Checks an expression whose place has no known type, for its own errors and for the editor.
    pub fn check_loosely(&mut self, scope: &Scope<'a>, id: ExpressionId) {
        let anything = self.broken().type_;
        self.check(scope, id, &anything);
    }

    pub fn elaborate(&mut self, scope: &Scope<'a>, id: ExpressionId, wanted: &Wanted<'a>) -> Typed<'a> {
        if !self.kernel.spend(4) {
            return self.broken();
        }
        let place = self.block.place(id);
        self.pass_term(scope, place, wanted);
        deeper(|| match (&self.block[id], wanted) {
            (Expression::Broken(parts), _) => {
                self.damaged(true);
                let silent = scope.silenced();
                parts.iter().for_each(|part| self.check_loosely(&silent, *part));
                self.broken()
            }
            (Expression::Let { local, body }, _) => self.let_in(scope, local, *body, wanted),
            (Expression::Use { record, body }, _) => self.use_in(scope, *record, *body, wanted),
            (Expression::If { .. } | Expression::Match { .. }, Wanted::Anything) => {
                self.infer_arms(scope, place, |this, wanted| this.elaborate(scope, id, wanted))
            }
            (Expression::If { condition, then_arm, else_arm }, _) => {
                self.conditional(scope, *condition, [*then_arm, *else_arm], wanted)
            }
            (Expression::Match { .. }, _) => self.match_with(scope, id, wanted),
            (Expression::Goal(name), _) => self.goal(scope, place, *name, wanted),
            (Expression::Hole, _) => self.hole(scope, place, wanted),
            (_, Wanted::Anything) => self.infer_form(scope, id),
            (_, Wanted::Typed(expected)) => self.check_form(scope, id, expected),
            (_, Wanted::AType(hole_level)) => self.type_form(scope, id, *hole_level),
        })
    }

    /// Whether an expression is a name, an application, a selection or an annotated term.
    pub fn is_spine(&self, id: ExpressionId) -> bool {
        use Expression::{Annotated, Apply, Bind, Name, Prelude, Select};
        matches!(self.block[id], Name(_) | Prelude(_) | Apply { .. } | Select { .. } | Annotated { .. } | Bind { .. })
            && self.as_tag(id).is_none()
    }

    pub fn infer_form(&mut self, scope: &Scope<'a>, id: ExpressionId) -> Typed<'a> {
        let place = self.block.place(id);
        let typed = match &self.block[id] {
            Expression::Integer(value) => {
                self.typed(scope, Form::Integer(value.clone()), Value::scalar_type(Scalar::Int))
            }
            Expression::String(text) => {
                self.typed(scope, Form::String(text.clone()), Value::scalar_type(Scalar::String))
            }
            Expression::Lambda { parameters, body } => return self.infer_lambda(scope, place, parameters, *body),
            Expression::Record { items, damaged } => return self.infer_record(scope, items, *damaged),
            Expression::Tuple(parts) => return self.infer_tuple(scope, parts),
            Expression::Array { items, damaged } => return self.infer_array(scope, place, items, *damaged),
            _ if self.as_tag(id).is_some() => return self.infer_tag(scope, id),
            _ if self.is_type_former(id) => return self.type_former(scope, id, 0),
            _ => return self.spine(scope, id, None),
        };
        self.note(scope, place, Subject::Expression, &typed);
        typed
    }

    /// An expression against a type that is known.
    fn check_form(&mut self, scope: &Scope<'a>, id: ExpressionId, expected: &Value<'a>) -> Typed<'a> {
        let expression = &self.block[id];
        let place = self.block.place(id);
        let base = self.kernel.base_of(&scope.context, expected);
        let built_by_hand = matches!(expression, Expression::Tuple(parts) if parts[0].implicit);
        let is_lambda = matches!(expression, Expression::Lambda { .. });
        let is_literal =
            matches!(expression, Expression::Record { .. } | Expression::Tuple(_) | Expression::Array { .. });
        let is_introduction = is_lambda || is_literal || self.as_tag(id).is_some();
        if let Some(blocker) = base.blocker().filter(|_| is_introduction) {
            return self.check_against_unknown(scope, id, expected, &base, blocker);
        }
        let typed = if base.is_package_type() && !built_by_hand {
            self.pack(scope, id, &base)
        } else if base.is_implicit_function_type() && !is_lambda {
            self.check_lambda(scope, place, &[], id, &base)
        } else if is_introduction {
            match expression {
                Expression::Lambda { parameters, body } => self.check_lambda(scope, place, parameters, *body, expected),
                _ => self.check_literal(scope, id, expected, &base),
            }
        } else if self.is_type_former(id) {
            let hole_level =
                if let Kind::Universe(level) | Kind::Power { level, .. } = base.kind() { *level } else { 0 };
            self.type_former(scope, id, hole_level)
        } else if matches!(expression, Expression::Integer(_) | Expression::String(_)) {
            self.infer_form(scope, id)
        } else {
            return self.spine(scope, id, Some(expected));
        };
        self.accept(scope, place, typed, expected)
    }
}
