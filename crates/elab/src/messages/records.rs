//! Mistakes with records and applications: a field that is not there, and a term that is not what its use needs.

use tenon_kernel::{Field, Kind, Mismatch, Origin, Step, Value};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{Binding, Identifier};

use super::its;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborator::{Elaborator, Typed};
use crate::nearest;
use crate::scope::Scope;
use crate::spine::Spine;
use crate::waiting::{Cause, Situation};

impl<'a> Elaborator<'a> {
    /// The error for selecting `label` from a term, whose type is used through `exposed`.
    pub fn no_such_field(
        &mut self,
        scope: &Scope<'a>,
        (record, place): (&Typed<'a>, Place),
        exposed: &Value<'a>,
        label: Identifier,
    ) -> Typed<'a> {
        match exposed.as_record_type() {
            Some(shape) if shape.broken => self.damaged(true),
            Some(_) => {
                let diagnostic = self.describe_unknown_field(scope, &record.type_, exposed, label, None);
                self.report(scope, diagnostic);
            }
            None => self.not_a_record(scope, (record, place), exposed, &format!("`.{}` selects from", label.name)),
        }
        self.broken()
    }

    pub fn not_a_record(
        &mut self,
        scope: &Scope<'a>,
        (record, place): (&Typed<'a>, Place),
        exposed: &Value<'a>,
        usage: &str,
    ) {
        if exposed.is_error() {
            return;
        }
        let (value, type_) = (self.show(scope, &record.value), self.show(scope, &record.type_));
        let mut diagnostic =
            Diagnostic::new(Code::NotARecord, place, format!("{usage} a record, but `{value}` has type `{type_}`"));
        match exposed.kind() {
            _ if exposed.blocker().is_some() => {
                diagnostic =
                    Diagnostic::new(Code::CannotInfer, place, format!("cannot infer the type of `{value}` here"))
                        .hint("annotate it");
            }
            Kind::Universe(_) => {
                diagnostic = diagnostic.note(format!("`{value}` is a type, and only its values have fields"))
            }
            Kind::Function { .. } => {
                diagnostic = diagnostic.hint("to select from a function's result, write `(f x).label`")
            }
            _ => {}
        }
        self.report(scope, diagnostic);
    }

    pub fn describe_unknown_field(
        &mut self,
        scope: &Scope<'a>,
        written: &Value<'a>,
        type_: &Value<'a>,
        label: Identifier,
        meant: Option<Name>,
    ) -> Diagnostic {
        let labels = type_.with_shape(|shape| shape.labels.names().to_vec()).unwrap_or_default();
        let title = format!("`{}` has no field `{}`", self.show(scope, written), label.name);
        let mut diagnostic = Diagnostic::new(Code::UnknownField, label.place, title);
        let base = self.kernel.base_of(&scope.context, written);
        if let Some(bound) = self.kernel.bound_of(&scope.context, &base) {
            let bound = self.show(scope, &bound);
            diagnostic.notes.push(format!("only the fields of its bound, `{bound}`, can be relied on"));
        } else if !diagnostic.title.starts_with("`{") {
            diagnostic.notes.extend(its("field", labels.iter().map(Name::to_string)));
        }
        if let Some(near) = meant.or_else(|| nearest(label.name, labels)) {
            self.point_to_fields(&mut diagnostic, type_, type_.slot(near).as_slice());
            diagnostic = diagnostic.suggest(Some(near));
        }
        diagnostic
    }

    pub fn describe_missing_fields(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        written: &Value<'a>,
        type_: &Value<'a>,
        slots: &[usize],
    ) -> Diagnostic {
        let (name, fields) = (self.show(scope, written), self.show_fields(&scope.context, type_, slots));
        let of = if name.starts_with('{') { String::new() } else { format!(" of `{name}`") };
        let mut diagnostic = match fields.as_slice() {
            [field] => Diagnostic::new(Code::MissingField, place, format!("missing field{of}: {field}")),
            _ => Diagnostic {
                notes: fields,
                ..Diagnostic::new(Code::MissingField, place, format!("{} missing fields{of}:", slots.len()))
            },
        };
        self.point_to_fields(&mut diagnostic, type_, slots);
        diagnostic
    }

    /// A record, pair, array or tag where a type of another kind is expected.
    pub fn describe_wrong_form(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        expected: &Value<'a>,
        base: &Value<'a>,
        found: &str,
    ) -> Diagnostic {
        let (written, computed) = (self.show(scope, expected), self.show(scope, base));
        let diagnostic = Diagnostic::new(Code::TypeMismatch, place, format!("expected `{written}`, found {found}"));
        match self.kernel.bound_of(&scope.context, base) {
            Some(bound) => diagnostic
                .note(format!("`{written}` is some subtype of `{}`, and may ask for more", self.show(scope, &bound))),
            None if matches!(base.kind(), Kind::Universe(_)) && found == "a record" => {
                diagnostic.hint("a record type is written `{ label : Type }`")
            }
            None if computed != written && computed.len() < 100 => {
                diagnostic.note(format!("`{written}` is `{computed}`"))
            }
            None => diagnostic,
        }
    }

    /// Two types of one label, of which neither includes the other.
    pub fn describe_clash(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        fields: [(&Field, &Value<'a>); 2],
        mismatch: &Mismatch<'a>,
    ) -> Diagnostic {
        let [first, second] = fields.map(|(_, type_)| self.show(scope, type_));
        let label = fields[0].0.label;
        let title = format!("`{label}` has two types, `{first}` and `{second}`, and neither includes the other");
        let mut diagnostic = Diagnostic::new(Code::TypeMismatch, place, title);
        if !matches!(mismatch.reason, tenon_kernel::Reason::Different) || !mismatch.path.is_empty() {
            self.explain(&mut diagnostic, mismatch);
        }
        let again = fields[1].0.origin.filter(|origin| *origin != self.origin(place));
        diagnostic.related(fields[0].0.origin, "first declared here").related(again, "declared again here")
    }

    pub fn accept_spread_field(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        (typed, origin): (Typed<'a>, Option<Origin>),
        field: &Field,
        expected: &Value<'a>,
    ) -> Typed<'a> {
        let Some(mut mismatch) = self.misfit(scope, place, &typed, expected) else { return typed };
        mismatch.path.push(Step::Field { label: field.label, found: origin, expected: field.origin });
        let cause = Cause::Fit { value: typed.value, found: typed.type_, expected: expected.clone() };
        let mut diagnostic = self.describe_mismatch(&Situation { scope: scope.clone(), place, cause }, &mismatch);
        diagnostic.title = format!("the field `{}` that this spread supplies does not fit", field.label);
        self.fail(scope, diagnostic.hint(format!("write the field yourself: `{} = ...`", field.label)))
    }

    /// Checks that a lambda's annotation admits every argument that the expected type does.
    pub fn accept_parameter(&mut self, scope: &Scope<'a>, binding: Binding, argument: Typed<'a>, declared: &Value<'a>) {
        let Some(mismatch) = self.misfit(scope, binding.place, &argument, declared) else { return };
        let (given, taken) = (self.show(scope, &argument.type_), self.show(scope, declared));
        let cause = Cause::Fit { value: argument.value, found: argument.type_, expected: declared.clone() };
        let mut diagnostic =
            self.describe_mismatch(&Situation { scope: scope.clone(), place: binding.place, cause }, &mismatch);
        let title = std::mem::replace(
            &mut diagnostic.title,
            format!("this parameter must accept `{given}`, but takes `{taken}`"),
        );
        if diagnostic.code == Code::Unproved && mismatch.path.is_empty() {
            diagnostic.notes.insert(0, title);
        }
        self.report(scope, diagnostic);
    }

    /// The error for giving an argument to a spine, whose type is used through `exposed`.
    pub fn not_applicable(
        &mut self,
        scope: &Scope<'a>,
        spine: &Spine<'a>,
        exposed: &Value<'a>,
        argument: Place,
    ) -> Typed<'a> {
        if exposed.is_error() {
            return self.broken();
        }
        let (value, type_) = (self.show(scope, &spine.typed.value), self.show(scope, &spine.typed.type_));
        let diagnostic = match exposed.kind() {
            Kind::Function { .. } => Diagnostic::new(
                Code::TypeMismatch,
                argument,
                format!("`{value}` takes no implicit argument here: its type is `{type_}`"),
            )
            .hint("remove the `@`"),
            _ => {
                let title = format!("`{value}` is given an argument, but has type `{type_}`");
                let diagnostic = Diagnostic::new(Code::NotAFunction, spine.place, title);
                diagnostic.related(Some(self.origin(argument)), "the argument")
            }
        };
        self.fail(scope, diagnostic)
    }
}
