//! Constructors in expressions. The expected type picks among those of one name, and gives the parameters.

use tenon_kernel::{Definition, Environment, Form, Global, Kind, Role, Scalar, Value};
use tenon_name::Name;
use tenon_syntax::lowered::{ExpressionId, Identifier};

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborator::{Elaborator, Typed};
use crate::messages::both;
use crate::scope::Scope;
use crate::spine::{Elimination, Spine};
use crate::waiting::Purpose;
use crate::{Subject, nearest};

impl<'a> Elaborator<'a> {
    pub fn has_constructors(&mut self, global: Global) -> bool {
        self.kernel.signature(global).role == Role::Data || self.is_bool(global)
    }

    /// The start of the spine `whole`, whose head is a constructor of one of `types`; or else all of it, put off.
    pub fn constructor(
        &mut self,
        scope: &Scope<'a>,
        (name, whole): (Identifier, ExpressionId),
        (types, nearest): (&[Global], usize),
        rest: &[Elimination],
        expected: Option<&Value<'a>>,
    ) -> Result<Spine<'a>, Typed<'a>> {
        let whole_place = self.block.place(whole);
        let expected = expected.filter(|_| rest.iter().all(|elimination| matches!(elimination, Elimination::Apply(_))));
        let target = expected.map(|expected| self.result_of(scope, expected));
        let named = match target.as_ref().map(|(target, _)| target.head().kind()) {
            Some(Kind::Constant { global, .. }) => Some(*global).filter(|global| types.contains(global)),
            Some(Kind::Primitive(..)) => types.iter().copied().find(|global| self.is_bool(*global)),
            _ => None,
        };
        let blocker = target.as_ref().and_then(|(target, _)| target.blocker());
        if let (Some(expected), Some(blocker), 2..) = (expected, blocker, nearest) {
            let (own_scope, own_expected) = (scope.clone(), expected.clone());
            return Err(self.postpone(scope, whole_place, expected, blocker, move |this, give_up| {
                let typed = this.spine(&own_scope, whole, Some(&own_expected).filter(|_| !give_up));
                this.accept(&own_scope, whole_place, typed, &own_expected)
            }));
        }
        let mut spine = Spine::new(Typed::nothing(), name.place, whole_place, Some(name.name));
        spine.typed = match (named, &types[..nearest]) {
            (Some(data), _) | (None, &[data]) => {
                let given =
                    target.filter(|(_, direct)| *direct && named.is_some()).and_then(|(target, _)| target.arguments());
                self.constructor_of(scope, data, name, given, &mut spine)
            }
            _ if target.as_ref().is_some_and(|(target, _)| target.is_error()) => self.broken(),
            (None, candidates) => {
                let owners: Vec<String> = candidates.iter().map(|data| format!("`{}`", data.name)).collect();
                let title = format!("`{}` is a constructor of {}", name.name, both(&owners));
                let diagnostic = match expected {
                    Some(expected) if blocker.is_none() => {
                        let title = format!("expected `{}`, but {title}", self.show(scope, expected));
                        Diagnostic::new(Code::TypeMismatch, name.place, title)
                    }
                    _ => {
                        let example =
                            candidates.first().map(|data| format!("{}.{}", data.name, name.name)).unwrap_or_default();
                        Diagnostic::new(Code::AmbiguousName, name.place, title)
                            .hint(format!("say which, as in `{example}`"))
                    }
                };
                self.fail(scope, diagnostic)
            }
        };
        Ok(spine)
    }

    /// The type that a function type ends in, and whether that is the type itself.
    fn result_of(&mut self, scope: &Scope<'a>, type_: &Value<'a>) -> (Value<'a>, bool) {
        let (mut result, mut direct) = (self.kernel.base_of(&scope.context, type_), true);
        while let Kind::Function { domain, result: closure, .. } = result.kind() {
            let argument = self.kernel.variable(None, domain.clone());
            let next = self.kernel.instantiate(closure, argument);
            (result, direct) = (self.kernel.base_of(&scope.context, &next), false);
        }
        (result, direct)
    }

    fn constructor_of(
        &mut self,
        scope: &Scope<'a>,
        global: Global,
        name: Identifier,
        given: Option<Vec<Value<'a>>>,
        spine: &mut Spine<'a>,
    ) -> Typed<'a> {
        self.require_total(scope, name.place, global);
        self.unit.named.extend(self.member_of(global));
        let Definition::Data(data) = self.kernel.definition(global) else {
            let title = format!("the constructors of `{}` can be used only after its `data`", global.name);
            let is_member = self.kernel.is_member(global);
            self.damaged(!is_member);
            return if is_member {
                self.fail(scope, Diagnostic::new(Code::UnknownName, name.place, title))
            } else {
                self.broken()
            };
        };
        let Some((constructor, type_)) =
            data.constructors.iter().find(|(constructor, _)| constructor.name == name.name)
        else {
            let names = data.constructors.iter().map(|(constructor, _)| constructor.name);
            let diagnostic = Diagnostic::new(
                Code::UnknownName,
                name.place,
                format!("`{}` has no constructor `{}`", global.name, name.name),
            );
            let diagnostic = diagnostic.suggest(nearest(name.name, names));
            self.damaged(data.broken);
            return if data.broken { self.broken() } else { self.fail(scope, diagnostic) };
        };
        let typed = if self.is_bool(global) {
            self.typed(scope, Form::Bool(name.name == Name::new("true")), Value::scalar_type(Scalar::Bool))
        } else {
            let count = data.covariant.len();
            let parameters = match given.filter(|given| given.len() >= count) {
                Some(given) => given,
                None => self.unknown_parameters(scope, global, count, name, spine),
            };
            let type_ =
                self.kernel.evaluate(type_, &Environment::default().with_all(parameters.into_iter().take(count)));
            let term = Form::Construct(constructor.clone(), Box::new([])).into();
            Typed { term, value: Kind::Construct(constructor, Box::new([])).into(), type_ }
        };
        self.note(scope, name.place, Subject::Constructor { name: name.name, data: global }, &typed);
        typed
    }

    fn unknown_parameters(
        &mut self,
        scope: &Scope<'a>,
        data: Global,
        count: usize,
        name: Identifier,
        spine: &mut Spine<'a>,
    ) -> Vec<Value<'a>> {
        let mut type_ = self.kernel.global_type(data);
        let mut parameters = Vec::with_capacity(count);
        while parameters.len() < count {
            let function = self.kernel.force(&scope.context, &type_);
            let Kind::Function { binder, domain, result } = function.kind() else { break };
            let purpose = Purpose::Parameter {
                name: binder.name,
                data: data.name,
                constructor: name.name,
                application: spine.whole,
            };
            let parameter = self.unknown(scope, name.place, purpose, domain).value;
            type_ = self.kernel.instantiate(result, parameter.clone());
            parameters.push(parameter);
            spine.has_unknowns = true;
        }
        parameters.resize_with(count, Value::absurd);
        parameters
    }
}

impl<'a> Typed<'a> {
    fn nothing() -> Typed<'a> {
        let value = Value::absurd();
        Typed { term: tenon_kernel::Term::error(), value: value.clone(), type_: value }
    }
}
