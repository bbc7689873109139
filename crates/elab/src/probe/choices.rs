//! What may be written at a place, and how well each choice suits it.

use rustc_hash::FxHashSet;
use tenon_kernel::{Definition, Environment, Global, Kind, Value};
use tenon_name::Name;
use tenon_syntax::lowered::DeclarationKind;

use super::{Case, Catch, Spot, Visible};
use crate::elaborator::Elaborator;
use crate::interface::Resolution;
use crate::scope::Scope;
use crate::{Sort, Subject};

const LOCAL_LIMIT: usize = 2000;
const ARGUMENT_LIMIT: usize = 16;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Choices {
    pub position: Position,
    /// Innermost first, or in the order of their type.
    pub items: Vec<Choice>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Term,
    /// After a dot.
    Member,
    /// In a record value or pattern.
    Label,
    Pattern,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Choice {
    pub name: Name,
    pub subject: Subject,
    /// For a tag, that of its payload, if it needs one.
    pub type_: Option<String>,
    pub sort: Sort,
    pub fit: Fit,
    /// For a constructor or tag in a pattern, new names for its parts.
    pub parts: Vec<Name>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It has the expected type, builds a value of it, or is a field or a case that is still missing.
    Exact,
    /// It is a function whose result may have the expected type.
    Applied,
    Other,
}

impl<'a> Elaborator<'a> {
    pub(super) fn choices(&mut self, Catch { scope, spot, .. }: Catch<'a>, visible: Visible<'_>) -> Choices {
        let (position, items) = match spot {
            Spot::Term(expected) => (Position::Term, self.terms(&scope, expected, visible)),
            Spot::Selection { record, exposed } => (Position::Member, self.selections(&scope, &record, &exposed)),
            Spot::InModule(module) => {
                let resolved =
                    visible(Some(module)).into_iter().map(|name| (name, self.task.names.resolve_in(module, name)));
                let resolved: Vec<_> = resolved.collect();
                let choice = |(name, resolution)| self.declared(&scope, name, resolution, None);
                (Position::Member, resolved.into_iter().filter_map(choice).collect())
            }
            Spot::InData(data) => {
                let names = self.constructor_names(data);
                let choice = |name| self.constructor_choice(&scope, data, name);
                (Position::Member, names.into_iter().filter_map(choice).collect())
            }
            Spot::Label { type_, written, values } => (Position::Label, self.labels(&scope, &type_, &written, &values)),
            Spot::Pattern { type_, taken } => {
                let cases = self.cases(&scope, None, &type_).unwrap_or_default();
                let choice = |Case { name, subject, parts, type_, .. }| {
                    let fit = if taken.contains(&name) { Fit::Other } else { Fit::Exact };
                    Choice { name, subject, type_, sort: Sort::Value, fit, parts }
                };
                (Position::Pattern, cases.into_iter().map(choice).collect())
            }
            Spot::Argument { .. } => (Position::Term, Vec::new()),
        };
        Choices { position, items }
    }

    fn choice(&mut self, scope: &Scope<'a>, name: Name, subject: Subject, type_: &Value<'a>, fit: Fit) -> Choice {
        let sort = self.briefly(|this| this.sort_of(&scope.context, type_)).unwrap_or(Sort::Value);
        Choice { name, subject, type_: self.type_text(&scope.context, type_), sort, fit, parts: Vec::new() }
    }

    fn terms(&mut self, scope: &Scope<'a>, expected: Option<Value<'a>>, visible: Visible<'_>) -> Vec<Choice> {
        let expected = expected.and_then(|expected| self.content_type(scope, &expected));
        let mut items = Vec::new();
        for (name, typed, subject) in self.locals(scope, LOCAL_LIMIT) {
            let fit = self.fit(scope, &typed.value, &typed.type_, expected.as_ref());
            items.push(self.choice(scope, name, subject, &typed.type_, fit));
        }
        let mut seen: FxHashSet<Name> = items.iter().map(|item| item.name).collect();
        for case in expected.as_ref().and_then(|expected| self.cases(scope, None, expected)).unwrap_or_default() {
            let Case { name, subject, type_, .. } = case;
            if matches!(subject, Subject::Tag { .. }) || (self.is_in_scope(name, subject) && seen.insert(name)) {
                items.push(Choice { name, subject, type_, sort: Sort::Value, fit: Fit::Exact, parts: Vec::new() });
            }
        }
        let members = self.members.iter().filter(|member| member.visible);
        let own: Vec<Name> =
            members.flat_map(|member| member.name.into_iter().chain(member.constructors.iter().copied())).collect();
        for name in own.into_iter().chain(visible(None)).filter(|name| seen.insert(*name)) {
            let resolution = self.resolve(name);
            items.extend(self.declared(scope, name, resolution, expected.as_ref()));
        }
        items
    }

    /// What a term that stands where `expected` is wanted must be, with the witnesses of packages left open.
    pub(super) fn content_type(&mut self, scope: &Scope<'a>, expected: &Value<'a>) -> Option<Value<'a>> {
        self.briefly(|this| {
            let mut content = expected.clone();
            loop {
                let base = this.kernel.base_of(&scope.context, &content);
                if !base.is_package_type() {
                    return (!base.is_error()).then_some(content);
                }
                content = this.kernel.field_type_after(&base, &[Value::error()]);
            }
        })?
    }

    pub(super) fn is_in_scope(&mut self, name: Name, constructor: Subject) -> bool {
        let Subject::Constructor { data, .. } = constructor else { return false };
        matches!(self.resolve(name), Resolution::Constructors { types, .. } if types.contains(&data))
    }

    fn declared(
        &mut self,
        scope: &Scope<'a>,
        name: Name,
        resolution: Resolution,
        expected: Option<&Value<'a>>,
    ) -> Option<Choice> {
        match resolution {
            Resolution::Global(global) if !self.kernel.is_member(global) && !self.task.names.is_quick(global) => {
                Some(self.choice(scope, name, Subject::Global(global), &Value::error(), Fit::Other))
            }
            Resolution::Global(global) => {
                // A recursive `def` needs its type, and would only loop if it stood for its own body.
                let own = self.member_of(global).filter(|member| self.unit.member == Some(*member));
                let kind = own.map(|member| &self.declaration_of(member).kind);
                if matches!(kind, Some(DeclarationKind::Def(definition)) if definition.annotation.is_none()) {
                    return None;
                }
                let (value, type_) =
                    self.briefly(|this| (this.kernel.global_value(global), this.kernel.global_type(global)))?;
                let fit = self.fit(scope, &value, &type_, expected);
                let fit = if own.is_some() && fit == Fit::Exact { Fit::Other } else { fit };
                Some(self.choice(scope, name, Subject::Global(global), &type_, fit))
            }
            Resolution::Constructors { types, .. } => self.constructor_choice(scope, *types.first()?, name),
            Resolution::Module => Some(self.choice(scope, name, Subject::Module(name), &Value::error(), Fit::Other)),
            Resolution::Ambiguous(_) | Resolution::Broken | Resolution::Missing => None,
        }
    }

    fn constructor_names(&mut self, data: Global) -> Vec<Name> {
        let Definition::Data(data) = self.kernel.definition(data) else { return Vec::new() };
        data.constructors.iter().map(|(constructor, _)| constructor.name).collect()
    }

    /// With the parameters of its type under their own names.
    fn constructor_choice(&mut self, scope: &Scope<'a>, global: Global, name: Name) -> Option<Choice> {
        let Definition::Data(data) = self.kernel.definition(global) else { return None };
        let (_, term) = data.constructors.iter().find(|(constructor, _)| constructor.name == name)?;
        let type_ = self.briefly(|this| {
            let (mut family, mut parameters) = (this.kernel.global_type(global), Environment::default());
            for _ in &data.covariant {
                let function = this.kernel.force(&scope.context, &family);
                let Kind::Function { binder, domain, result } = function.kind() else { return Value::error() };
                let parameter = this.kernel.variable(binder.name, domain.clone());
                (family, parameters) = (this.kernel.instantiate(result, parameter.clone()), parameters.with(parameter));
            }
            this.kernel.evaluate(term, &parameters)
        })?;
        Some(self.choice(scope, name, Subject::Constructor { name, data: global }, &type_, Fit::Other))
    }

    fn selections(&mut self, scope: &Scope<'a>, record: &Value<'a>, exposed: &Value<'a>) -> Vec<Choice> {
        let Some(shape) = exposed.as_record_type() else { return Vec::new() };
        let choice = |(slot, field): (usize, &std::sync::Arc<tenon_kernel::Field>)| {
            let type_ = self.briefly(|this| this.kernel.field_type(exposed, slot, record)).unwrap_or_else(Value::error);
            self.choice(
                scope,
                field.label,
                Subject::Field { name: field.label, origin: field.origin },
                &type_,
                Fit::Other,
            )
        };
        shape.fields.iter().enumerate().map(choice).collect()
    }

    fn labels(
        &mut self,
        scope: &Scope<'a>,
        type_: &Value<'a>,
        written: &[Name],
        supplied: &[Option<Value<'a>>],
    ) -> Vec<Choice> {
        let Some(shape) = type_.as_record_type() else { return Vec::new() };
        let written: FxHashSet<Name> = written.iter().copied().collect();
        let (mut items, mut values) = (Vec::new(), Vec::new());
        for (slot, field) in shape.fields.iter().enumerate() {
            let field_type =
                self.briefly(|this| this.kernel.field_type_after(type_, &values)).unwrap_or_else(Value::error);
            let value = supplied.get(slot).cloned().flatten();
            if !written.contains(&field.label) {
                let subject = Subject::Field { name: field.label, origin: field.origin };
                let fit = if value.is_some() { Fit::Other } else { Fit::Exact };
                items.push(self.choice(scope, field.label, subject, &field_type, fit));
            }
            let value = value.filter(|value| !value.is_error());
            values.push(value.unwrap_or_else(|| self.kernel.variable(Some(field.label), field_type)));
        }
        items
    }

    /// An argument that is not written yet is the error value, which agrees with everything.
    pub(super) fn fit(
        &mut self,
        scope: &Scope<'a>,
        value: &Value<'a>,
        type_: &Value<'a>,
        expected: Option<&Value<'a>>,
    ) -> Fit {
        let Some(expected) = expected else { return Fit::Other };
        let context = &scope.context;
        let found = self.briefly(|this| {
            let (mut value, mut type_, mut fit) = (value.clone(), type_.clone(), Fit::Exact);
            for _ in 0..ARGUMENT_LIMIT {
                let exposed = this.kernel.expose(context, &type_);
                if exposed.is_error() {
                    break;
                }
                // What depends on a missing argument is not known to satisfy a refinement, so only bases are compared.
                let wanted = if fit == Fit::Exact { expected.clone() } else { this.kernel.base_of(context, expected) };
                if this.kernel.strictly(|kernel| kernel.fits(context, Some(&value), &type_, &wanted).is_ok()) {
                    return fit;
                }
                match exposed.kind() {
                    Kind::Function { binder, result, .. } => {
                        fit = if binder.implicit { fit } else { Fit::Applied };
                        type_ = this.kernel.instantiate(result, Value::error());
                        value = value.apply(Value::error(), binder.implicit);
                    }
                    _ if exposed.is_package_type() => {
                        let content = this.open(
                            &crate::elaborator::Typed { term: tenon_kernel::Term::error(), value, type_ },
                            &exposed,
                        );
                        (value, type_) = (content.value, content.type_);
                    }
                    _ => break,
                }
            }
            Fit::Other
        });
        found.unwrap_or(Fit::Other)
    }
}
