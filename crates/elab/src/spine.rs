//! Generalized selections: a head, applied and selected from in any order.
//!
//! Implicit arguments are filled in and packages are opened on the way. Once an unknown has been made, larger arguments
//! are put off until the result has met the expected type, and lambdas until after the other arguments.

use smallvec::SmallVec;
use tenon_kernel::{Fresh, Kind, Labels, Role, UnknownId, Value};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{Argument, Expression, ExpressionId, Identifier, PatternId};

use crate::Subject;
use crate::elaborator::{Elaborator, Typed, Wanted};
use crate::interface::Resolution;
use crate::scope::Scope;
use crate::waiting::Purpose;

#[derive(Clone, Copy)]
pub enum Elimination {
    Apply(Argument),
    Select(Identifier, Place),
    /// The rest of a `do`, as a function of what the statement gives.
    Continue {
        statement: Place,
        pattern: Option<PatternId>,
        rest: ExpressionId,
    },
}

pub type Eliminations = SmallVec<[Elimination; 4]>;

/// A spine, as far as it has been checked.
pub struct Spine<'a> {
    pub typed: Typed<'a>,
    /// The part that has been checked, and the whole.
    pub place: Place,
    pub whole: Place,
    /// The last name in it.
    pub name: Option<Name>,
    /// The place of that name, while nothing but implicit arguments has followed it.
    pub bare: Option<Place>,
    pub has_unknowns: bool,
    /// For a probe: the type at the last name, and the arguments since.
    pub given: Option<(Value<'a>, Vec<Value<'a>>)>,
    /// The arguments that are put off, each with its placeholder and its type.
    deferred: Vec<(Elimination, UnknownId, Value<'a>)>,
}

impl<'a> Spine<'a> {
    pub fn new(typed: Typed<'a>, place: Place, whole: Place, name: Option<Name>) -> Spine<'a> {
        Spine {
            typed,
            place,
            whole,
            name,
            bare: name.map(|_| place),
            has_unknowns: false,
            given: None,
            deferred: Vec::new(),
        }
    }

    fn give(&mut self, argument: &Value<'a>) {
        self.given.iter_mut().for_each(|(_, earlier)| earlier.push(argument.clone()));
    }
}

impl<'a> Typed<'a> {
    pub fn apply(self, term: tenon_kernel::Term, value: Value<'a>, implicit: bool, type_: Value<'a>) -> Typed<'a> {
        Typed { term: self.term.apply(term, implicit), value: self.value.apply(value, implicit), type_ }
    }
}

impl<'a> Elaborator<'a> {
    fn flatten(&self, mut id: ExpressionId) -> (ExpressionId, Eliminations) {
        let mut eliminations = Eliminations::new();
        loop {
            match &self.block[id] {
                Expression::Apply { function, arguments, .. } if self.as_tag(id).is_none() => {
                    eliminations.extend(arguments.iter().rev().map(|argument| Elimination::Apply(*argument)));
                    id = *function;
                }
                Expression::Select { record, label } => {
                    eliminations.push(Elimination::Select(*label, self.block.place(id)));
                    id = *record;
                }
                Expression::Bind { statement, pattern, action, rest } => {
                    eliminations.push(Elimination::Continue { statement: *statement, pattern: *pattern, rest: *rest });
                    eliminations.push(Elimination::Apply(Argument {
                        implicit: false,
                        value: *action,
                        place: *statement,
                    }));
                    break;
                }
                _ => break,
            }
        }
        eliminations.reverse();
        (id, eliminations)
    }

    pub fn spine(&mut self, scope: &Scope<'a>, id: ExpressionId, expected: Option<&Value<'a>>) -> Typed<'a> {
        self.spine_or_package(scope, id, expected, false)
    }

    /// With `closed`, a package at the end is not opened.
    pub fn spine_or_package(
        &mut self,
        scope: &Scope<'a>,
        id: ExpressionId,
        expected: Option<&Value<'a>>,
        closed: bool,
    ) -> Typed<'a> {
        let errors = self.unit.errors;
        let (head, eliminations) = self.flatten(id);
        let (mut place, whole) = (self.block.place(head), self.block.place(id));
        let mut rest = eliminations.as_slice();
        self.pass_head(scope, whole, expected);
        let selects = rest.iter().any(|elimination| matches!(elimination, Elimination::Select(..)));
        self.pass_head(scope, place, expected.filter(|_| !selects));
        let (name, from_prelude) = match &self.block[head] {
            Expression::Name(name) => (*name, false),
            Expression::Prelude(name) => (*name, true),
            Expression::Bind { statement, .. } => {
                place = *statement;
                (Name::new("bind"), false)
            }
            other => {
                let typed = match other {
                    Expression::Annotated { value, annotation } => {
                        let type_ = self.check_type(scope, *annotation, tenon_kernel::ANY_LEVEL).value;
                        self.check(scope, *value, &type_).retyped(&type_)
                    }
                    _ => self.infer(scope, head),
                };
                return self.eliminate(scope, Spine::new(typed, place, whole, None), rest, expected, closed);
            }
        };
        let mut spine = if let Some((typed, subject)) = self.local(scope, name).filter(|_| !from_prelude) {
            self.note(scope, place, subject, &typed);
            Spine::new(typed, place, whole, Some(name))
        } else {
            let (mut name, mut module) = (name, None);
            let mut resolution = match from_prelude {
                true => self.task.globals.prelude(name).map_or(Resolution::Missing, Resolution::Global),
                false if matches!(rest, [Elimination::Select(..), ..]) => self.resolve_qualifier(name),
                false => self.resolve(name),
            };
            if let (Resolution::Module, [Elimination::Select(label, _), more @ ..]) = (&resolution, rest) {
                self.note_subject(scope, place, Subject::Module(name));
                self.pass_module(scope, label.place, name);
                resolution = self.task.names.resolve_in(name, label.name);
                (module, name, place, rest) = (Some(name), label.name, label.place, more);
            }
            if let (&Resolution::Global(global), [Elimination::Select(label, _), more @ ..]) = (&resolution, rest)
                && self.has_constructors(global)
            {
                self.mention(scope, place, global);
                self.pass_data(scope, label.place, global);
                resolution = Resolution::Constructors { types: vec![global], nearest: 1 };
                (name, place, rest) = (label.name, label.place, more);
            }
            match resolution {
                Resolution::Global(global) => Spine::new(self.mention(scope, place, global), place, whole, Some(name)),
                Resolution::Constructors { types, nearest } => {
                    match self.constructor(scope, (Identifier { name, place }, id), (&types, nearest), rest, expected) {
                        Ok(spine) => spine,
                        Err(postponed) => return postponed,
                    }
                }
                other => Spine::new(self.unresolved(scope, place, module, name, other), place, whole, None),
            }
        };
        if let Kind::Primitive(primitive, _) = spine.typed.value.kind()
            && let Some((typed, more)) = self.operator(scope, *primitive, &spine, rest, expected)
        {
            (spine, rest) = (Spine::new(typed, whole, whole, None), more);
        }
        let typed = self.eliminate(scope, spine, rest, expected, closed);
        if self.unit.errors > errors {
            self.waiting.failed_applications.insert(whole);
        }
        typed
    }

    fn eliminate(
        &mut self,
        scope: &Scope<'a>,
        mut spine: Spine<'a>,
        eliminations: &[Elimination],
        expected: Option<&Value<'a>>,
        closed: bool,
    ) -> Typed<'a> {
        let call = self.begin_call(scope, &spine);
        for (position, elimination) in eliminations.iter().enumerate() {
            if self.probe.is_some() && spine.given.is_none() {
                spine.given = Some((spine.typed.type_.clone(), Vec::new()));
            }
            let wants_implicit = matches!(elimination, Elimination::Apply(argument) if argument.implicit);
            let exposed = self.prepare(scope, &mut spine, wants_implicit);
            if let Some(blocker) = exposed.blocker() {
                self.end_call(call, &spine.typed.value);
                let wanted = expected.cloned().map_or(Wanted::Anything, Wanted::Typed);
                let (rest, own_scope) = (eliminations[position..].to_vec(), scope.clone());
                return self.postpone_for(
                    (scope, spine.whole),
                    &wanted,
                    (blocker, spine.place),
                    move |this, expected| this.eliminate(&own_scope, spine, &rest, Some(expected), closed),
                );
            }
            match *elimination {
                Elimination::Select(label, place) => {
                    self.pass_selection(scope, label.place, &spine.typed, &exposed);
                    spine.given = None;
                    spine.typed = self.select(scope, &spine, &exposed, label);
                    (spine.place, spine.name, spine.bare) = (place, Some(label.name), Some(label.place));
                }
                _ => self.apply(scope, &mut spine, &exposed, *elimination, expected.is_some()),
            }
        }
        // A package stays closed where the expected type is still unknown.
        let closed = closed || expected.is_some_and(|expected| self.is_unknown_type(scope, expected));
        self.complete(scope, &mut spine, closed);
        self.end_call(call, &spine.typed.value);
        if !eliminations.is_empty() {
            self.note(scope, spine.whole, Subject::Expression, &spine.typed);
        }
        let mismatch = expected.and_then(|expected| self.misfit(scope, spine.whole, &spine.typed, expected));
        let errors = self.unit.errors;
        self.check_deferred(scope, &mut spine);
        match (expected, mismatch) {
            (Some(expected), Some(_)) if self.unit.errors > errors => self.broken().retyped(expected),
            (Some(expected), Some(mismatch)) => self.refuse(scope, spine.whole, &spine.typed, expected, &mismatch),
            (Some(expected), None) => spine.typed.retyped(expected),
            (None, _) => spine.typed,
        }
    }

    fn is_unknown_type(&mut self, scope: &Scope<'a>, type_: &Value<'a>) -> bool {
        !self.kernel.all_unknowns_solved() && self.kernel.force(&scope.context, type_).blocker().is_some()
    }

    /// Fills in and opens until the spine can take an argument or a label, and gives the type to use it through.
    fn prepare(&mut self, scope: &Scope<'a>, spine: &mut Spine<'a>, wants_implicit: bool) -> Value<'a> {
        loop {
            let mut exposed = self.kernel.expose(&scope.context, &spine.typed.type_);
            if exposed.blocker().is_some() {
                self.check_deferred(scope, spine);
                exposed = self.demand(scope, &spine.typed.type_);
            }
            if (wants_implicit && exposed.is_implicit_function_type()) || !self.advance(scope, spine, &exposed, false) {
                return exposed;
            }
        }
    }

    /// The same, after the last written argument.
    fn complete(&mut self, scope: &Scope<'a>, spine: &mut Spine<'a>, closed: bool) {
        loop {
            let exposed = self.kernel.expose(&scope.context, &spine.typed.type_);
            if exposed.blocker().is_some() && !self.kernel.is_solvable(&exposed) && !spine.deferred.is_empty() {
                self.check_deferred(scope, spine);
            } else if !closed && self.settles_at_once(&exposed) {
                self.progress();
            } else if !self.advance(scope, spine, &exposed, closed) {
                return;
            }
        }
    }

    /// Settles the unknown type of a term where waiting could gain nothing: a package below it is to be opened, and an
    /// application of an invariant postulate, such as `Ref A`, has no other supertype.
    fn settles_at_once(&mut self, type_: &Value<'a>) -> bool {
        let Some(unknown) = type_.blocker().filter(|_| self.kernel.is_solvable(type_)) else { return false };
        let Some((context, bound, _)) = self.kernel.lower_bounds(unknown).into_iter().next() else { return false };
        let bound = self.kernel.force(&context, &bound);
        let is_invariant = bound.eliminated().is_some()
            && matches!(*bound.head().kind(), Kind::Constant { global, .. } if self.kernel.signature(global).role == Role::Postulate { covariant: false })
            && self.kernel.bound_of(&context, &bound).is_none();
        (bound.is_package_type() || is_invariant) && self.kernel.demand(unknown)
    }

    /// Fills in one implicit argument, or opens one package. Says whether there was one.
    fn advance(&mut self, scope: &Scope<'a>, spine: &mut Spine<'a>, exposed: &Value<'a>, closed: bool) -> bool {
        match exposed.kind() {
            Kind::Function { binder, domain, result } if binder.implicit && self.kernel.spend(1) => {
                let purpose = Purpose::Argument { name: binder.name, function: spine.name, application: spine.whole };
                let Fresh { term, value, .. } = self.unknown(scope, spine.place, purpose, domain);
                let type_ = self.kernel.instantiate(result, value.clone());
                self.note_implicit(scope, spine.place, &value);
                spine.give(&value);
                spine.typed = spine.typed.clone().apply(term, value, true, type_);
                spine.has_unknowns = true;
                spine.bare.into_iter().for_each(|place| self.renote(place, &spine.typed.type_));
            }
            Kind::RecordType(shape, _) if shape.is_package() && !closed && self.kernel.spend(1) => {
                spine.typed = self.open(&spine.typed, exposed);
                spine.given.iter_mut().for_each(|given| *given = (spine.typed.type_.clone(), Vec::new()));
            }
            _ => return false,
        }
        true
    }

    /// The content of a package.
    pub fn open(&mut self, package: &Typed<'a>, type_: &Value<'a>) -> Typed<'a> {
        let content = Labels::package().names()[1];
        let type_ = self.kernel.field_type(type_, 1, &package.value);
        Typed { term: package.term.clone().select(content), value: package.value.select(content), type_ }
    }

    fn select(&mut self, scope: &Scope<'a>, spine: &Spine<'a>, exposed: &Value<'a>, label: Identifier) -> Typed<'a> {
        let record = &spine.typed;
        let Some((shape, slot)) = exposed.as_record_type().zip(exposed.slot(label.name)) else {
            return self.no_such_field(scope, (record, spine.place), exposed, label);
        };
        let type_ = self.kernel.field_type(exposed, slot, &record.value);
        let typed =
            Typed { term: record.term.clone().select(label.name), value: record.value.select(label.name), type_ };
        self.note(scope, label.place, Subject::Field { name: label.name, origin: shape.fields[slot].origin }, &typed);
        typed
    }

    fn apply(
        &mut self,
        scope: &Scope<'a>,
        spine: &mut Spine<'a>,
        exposed: &Value<'a>,
        elimination: Elimination,
        has_expected: bool,
    ) {
        let (implicit, place, argument_place) = match elimination {
            Elimination::Apply(argument) => (argument.implicit, argument.place, self.block.place(argument.value)),
            Elimination::Continue { statement: place, .. } | Elimination::Select(_, place) => (false, place, place),
        };
        spine.typed = match exposed.kind() {
            Kind::Function { binder, domain, result } if binder.implicit == implicit => {
                self.pass_argument(scope, argument_place, spine);
                let defers = spine.has_unknowns && !self.kernel.all_unknowns_solved();
                let (term, value) =
                    if defers && (self.is_lambda(elimination) || (has_expected && !self.is_simple(elimination))) {
                        let Fresh { id, term, value } = self.placeholder(scope, argument_place, domain);
                        spine.deferred.push((elimination, id, domain.clone()));
                        (term, value)
                    } else {
                        let Typed { term, value, .. } = self.argument(scope, elimination, domain);
                        (term, value)
                    };
                let type_ = self.kernel.instantiate(result, value.clone());
                spine.give(&value);
                spine.typed.clone().apply(term, value, implicit, type_)
            }
            _ => {
                let broken = self.not_applicable(scope, spine, exposed, argument_place);
                self.argument(scope, elimination, &broken.type_);
                broken
            }
        };
        (spine.place, spine.bare) = (place, None);
    }

    fn argument(&mut self, scope: &Scope<'a>, elimination: Elimination, domain: &Value<'a>) -> Typed<'a> {
        match elimination {
            Elimination::Apply(argument) => self.check(scope, argument.value, domain),
            Elimination::Continue { statement, pattern, rest } => {
                self.continuation(scope, statement, pattern, rest, domain)
            }
            Elimination::Select(..) => self.broken(),
        }
    }

    fn is_lambda(&self, elimination: Elimination) -> bool {
        match elimination {
            Elimination::Apply(argument) => matches!(self.block[argument.value], Expression::Lambda { .. }),
            _ => true,
        }
    }

    /// Whether an argument is checked the same way whatever is known of its type.
    fn is_simple(&self, elimination: Elimination) -> bool {
        let Elimination::Apply(argument) = elimination else { return false };
        matches!(
            self.block[argument.value],
            Expression::Integer(_) | Expression::String(_) | Expression::Universe(_) | Expression::Hole
        )
    }

    fn check_deferred(&mut self, scope: &Scope<'a>, spine: &mut Spine<'a>) {
        let mut deferred = std::mem::take(&mut spine.deferred);
        deferred.sort_by_key(|(elimination, ..)| self.is_lambda(*elimination));
        for (elimination, placeholder, domain) in deferred {
            self.progress();
            let typed = self.argument(scope, elimination, &domain);
            self.fill(scope, spine.whole, placeholder, typed);
        }
    }
}
