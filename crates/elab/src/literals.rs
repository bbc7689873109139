//! Pairs, packages, tags and arrays, and the choice among the ways to check a literal against a type.

use tenon_kernel::{Field, Form, Fresh, Kind, Labels, Primitive, Style, Term, Value, deeper};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{Argument, Expression, ExpressionId, Identifier, ValueItem};

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborator::{Elaborator, Typed};
use crate::scope::Scope;
use crate::types::holds_only_spreads;
use crate::waiting::{Cause, Purpose};
use crate::{Subject, nearest};

impl<'a> Elaborator<'a> {
    /// A tag, with its payload if one is written.
    pub fn as_tag(&self, id: ExpressionId) -> Option<(Identifier, Option<ExpressionId>)> {
        let (head, payload) = match &self.block[id] {
            Expression::Apply { function, arguments, .. } => match arguments.as_slice() {
                [payload] if !payload.implicit => (*function, Some(payload.value)),
                _ => return None,
            },
            _ => (id, None),
        };
        let Expression::Tag(name) = self.block[head] else { return None };
        Some((Identifier { name, place: self.block.place(head) }, payload))
    }

    /// A record, pair, array or tag against `expected`, whose head form without refinements is `base`.
    pub fn check_literal(
        &mut self,
        scope: &Scope<'a>,
        id: ExpressionId,
        expected: &Value<'a>,
        base: &Value<'a>,
    ) -> Typed<'a> {
        let place = self.block.place(id);
        let found = match (&self.block[id], base.kind()) {
            (Expression::Record { items, damaged }, Kind::RecordType(..)) => {
                return self.check_record(scope, place, (items, *damaged), expected, base);
            }
            (Expression::Record { items, damaged }, Kind::Universe(level) | Kind::Power { level, .. })
                if holds_only_spreads(items) =>
            {
                return self.spread_type(scope, items, *damaged, None, *level);
            }
            (Expression::Tuple(parts), Kind::RecordType(..)) => return self.check_tuple(scope, parts, expected, base),
            (Expression::Array { items, damaged }, Kind::Primitive(Primitive::Array, arguments))
                if arguments.len() == 2 =>
            {
                return self.array(scope, items, *damaged, &arguments[0]);
            }
            (Expression::Tag(_) | Expression::Apply { .. }, Kind::Variant(..)) => {
                return self.check_tag(scope, id, expected, base);
            }
            // It may fit each arm.
            _ if matches!(base.head().kind(), Kind::Match { .. }) => return self.infer_form(scope, id),
            (Expression::Record { .. }, _) => "a record",
            (Expression::Tuple(_), _) => "a pair",
            (Expression::Array { .. }, _) => "an array",
            _ => "a tag",
        };
        if !base.is_error() {
            let diagnostic = self.describe_wrong_form(scope, place, expected, base, found);
            self.report(scope, diagnostic);
        }
        match &self.block[id] {
            Expression::Record { items, .. } => items.iter().for_each(|item| {
                let (ValueItem::Spread(value) | ValueItem::Field { value, .. }) = item;
                self.check_loosely(scope, *value);
            }),
            Expression::Tuple(parts) => parts.iter().for_each(|part| self.check_loosely(scope, part.value)),
            Expression::Array { items, .. } => items.iter().for_each(|item| self.check_loosely(scope, *item)),
            _ => self
                .as_tag(id)
                .and_then(|(_, payload)| payload)
                .into_iter()
                .for_each(|payload| self.check_loosely(scope, payload)),
        }
        self.broken()
    }

    pub fn infer_tuple(&mut self, scope: &Scope<'a>, parts: &[Argument]) -> Typed<'a> {
        let typed = parts.iter().map(|part| self.infer(scope, part.value)).collect();
        if let Some(witness) = parts.iter().find(|part| part.implicit) {
            let diagnostic = Diagnostic::new(Code::CannotInfer, witness.place, "cannot infer the type of a package");
            return self.fail(scope, diagnostic.hint("annotate it, as in `((@n, v) : [n : A] ** B)`"));
        }
        self.pair_up(typed)
    }

    pub fn pair_up(&mut self, mut typed: Vec<Typed<'a>>) -> Typed<'a> {
        let Some(mut pair) = typed.pop() else { return self.broken() };
        while let Some(first) = typed.pop() {
            let declared = |(label, part): (_, &Typed<'a>)| {
                (Field { label, type_: Term::error(), origin: None }, part.type_.clone())
            };
            let fields = Labels::pair().names().iter().copied().zip([&first, &pair]).map(declared).collect();
            let type_ = self.kernel.plain_type(fields, Some(Style::Pair(None)), false);
            pair = self.record_of(Labels::pair(), vec![first, pair], type_);
        }
        pair
    }

    /// Two parts or more, against a record or package type in head form.
    fn check_tuple(
        &mut self,
        scope: &Scope<'a>,
        parts: &[Argument],
        expected: &Value<'a>,
        base: &Value<'a>,
    ) -> Typed<'a> {
        let Kind::RecordType(shape, _) = base.kind() else { return self.broken() };
        let labels = if parts[0].implicit { Labels::package() } else { Labels::pair() };
        let place = parts[0].place;
        let is_pair = shape.fields.len() == 2 && labels.names().iter().all(|label| shape.field(*label).is_some());
        if !is_pair {
            let absent: Vec<usize> =
                (0..shape.fields.len()).filter(|slot| labels.slot(shape.fields[*slot].label).is_none()).collect();
            let diagnostic = match labels.names().iter().find(|label| shape.field(**label).is_none()) {
                _ if parts[0].implicit => self.describe_wrong_form(scope, place, expected, base, "a package"),
                Some(label) if absent.is_empty() => {
                    self.describe_unknown_field(scope, expected, base, Identifier { name: *label, place }, None)
                }
                Some(_) => self.describe_wrong_form(scope, place, expected, base, "a pair"),
                None => self.describe_missing_fields(scope, place, expected, base, &absent),
            };
            self.damaged(shape.broken);
            if !shape.broken {
                self.report(scope, diagnostic);
            }
            parts.iter().for_each(|part| self.check_loosely(scope, part.value));
            return self.broken();
        }
        let (mut fields, mut values) = (Vec::new(), Vec::new());
        for field in &shape.fields {
            let type_ = self.kernel.field_type_after(base, &values);
            let typed = match field.label == labels.names()[0] {
                true => self.check(scope, parts[0].value, &type_),
                false => deeper(|| self.check_tuple_rest(scope, &parts[1..], &type_)),
            };
            values.push(typed.value.clone());
            fields.push(typed);
        }
        self.record_of(&shape.labels, fields, self.base_type(expected, base))
    }

    fn check_tuple_rest(&mut self, scope: &Scope<'a>, parts: &[Argument], expected: &Value<'a>) -> Typed<'a> {
        let place = parts[0].place;
        if let [last] = parts {
            if last.implicit {
                self.report(
                    scope,
                    Diagnostic::new(Code::TypeMismatch, place, "the last part of a pair cannot be implicit"),
                );
            }
            return self.check(scope, last.value, expected);
        }
        let base = self.kernel.base_of(&scope.context, expected);
        let typed = match base.kind() {
            _ if base.is_package_type() && !parts[0].implicit => {
                self.pack_with(scope, place, &base, |this, content| this.check_tuple_rest(scope, parts, content))
            }
            Kind::RecordType(..) => self.check_tuple(scope, parts, expected, &base),
            _ if base.is_error() => {
                parts.iter().for_each(|part| self.check_loosely(scope, part.value));
                self.broken()
            }
            _ => self.infer_tuple(scope, parts),
        };
        self.accept(scope, place, typed, expected)
    }

    /// An expression where a package is expected, whose witness is left to be found.
    pub fn pack(&mut self, scope: &Scope<'a>, id: ExpressionId, package: &Value<'a>) -> Typed<'a> {
        // A variable of a type that is not known yet is taken to be the package itself.
        if let Expression::Name(name) = self.block[id]
            && let Some((local, _)) = self.local(scope, name)
            && self.demand(scope, &local.type_).blocker().is_some()
        {
            return self.spine_or_package(scope, id, Some(package), true);
        }
        self.pack_with(scope, self.block.place(id), package, |this, content| this.check(scope, id, content))
    }

    pub fn pack_with(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        package: &Value<'a>,
        check: impl FnOnce(&mut Self, &Value<'a>) -> Typed<'a>,
    ) -> Typed<'a> {
        let name = match package.with_shape(|shape| shape.style) {
            Some(Style::Package(name)) => name,
            _ => None,
        };
        let type_ = self.kernel.field_type_after(package, &[]);
        let Fresh { id, term, value } = self.unknown(scope, place, Purpose::Witness(name), &type_);
        let content_type = self.kernel.field_type_after(package, std::slice::from_ref(&value));
        let content = check(self, &content_type);
        // A package that is opened and packed again keeps its witness, even if the content's type does not show it.
        if let Kind::Select(opened, label) = content.value.kind()
            && *label == Labels::package().names()[1]
            && !self.kernel.is_solved(id)
            && !self.kernel.is_awaited(id)
        {
            let own = opened.select(Labels::package().names()[0]);
            if let Some(own_type) = self.kernel.type_of(&scope.context, &own) {
                self.blame(
                    scope,
                    place,
                    Cause::Fit { value: own.clone(), found: own_type.clone(), expected: type_.clone() },
                );
                self.kernel.equal(&scope.context, &value, &own, &own_type);
            }
        }
        self.record_of(Labels::package(), vec![Typed { term, value, type_ }, content], package.clone())
    }

    fn tagged(&mut self, tag: Identifier, payload: Typed<'a>, type_: Value<'a>) -> Typed<'a> {
        Typed {
            term: Form::Tag(tag.name, payload.term).into(),
            value: Kind::Tag(tag.name, payload.value).into(),
            type_,
        }
    }

    fn unit(&mut self) -> Typed<'a> {
        self.record_of(Labels::empty(), Vec::new(), Value::unit_type())
    }

    pub fn infer_tag(&mut self, scope: &Scope<'a>, id: ExpressionId) -> Typed<'a> {
        let Some((tag, payload)) = self.as_tag(id) else { return self.broken() };
        let payload = match payload {
            Some(payload) => self.infer(scope, payload),
            None => self.unit(),
        };
        let origin = Some(self.origin(tag.place));
        self.note_type(scope, tag.place, Subject::Tag { name: tag.name, origin }, &payload.type_);
        let case = (Field { label: tag.name, type_: Term::error(), origin }, payload.type_.clone());
        let type_ = self.kernel.plain_type(vec![case], None, false);
        self.tagged(tag, payload, type_)
    }

    fn check_tag(
        &mut self,
        scope: &Scope<'a>,
        id: ExpressionId,
        expected: &Value<'a>,
        variant: &Value<'a>,
    ) -> Typed<'a> {
        let (Some((tag, payload)), Kind::Variant(shape, _)) = (self.as_tag(id), variant.kind()) else {
            return self.broken();
        };
        let Some(slot) = variant.slot(tag.name) else {
            let title = format!("`{}` has no tag `{}`", self.show(scope, expected), tag.name.as_tag());
            let mut diagnostic = Diagnostic::new(Code::TypeMismatch, tag.place, title);
            diagnostic
                .notes
                .extend(crate::messages::its("tag", shape.labels.names().iter().map(|tag| tag.as_tag().to_string())));
            let diagnostic =
                diagnostic.suggest(nearest(tag.name, shape.labels.names().iter().copied()).map(Name::as_tag));
            self.damaged(shape.broken);
            if !shape.broken {
                self.report(scope, diagnostic);
            }
            payload.into_iter().for_each(|payload| self.check_loosely(scope, payload));
            return self.broken();
        };
        let (type_, origin) = (self.kernel.field_type(variant, slot, variant), shape.fields[slot].origin);
        self.note_type(scope, tag.place, Subject::Tag { name: tag.name, origin }, &type_);
        let payload = match payload {
            Some(payload) => self.check(scope, payload, &type_),
            None => {
                let unit = self.unit();
                match self.misfit(scope, tag.place, &unit, &type_) {
                    None => unit,
                    Some(mismatch) if matches!(mismatch.reason, tenon_kernel::Reason::Unproved { .. }) => {
                        self.refuse(scope, tag.place, &unit, &type_, &mismatch)
                    }
                    Some(_) => {
                        let title =
                            format!("`{}` needs a payload of type `{}`", tag.name.as_tag(), self.show(scope, &type_));
                        self.fail(
                            scope,
                            Diagnostic::new(Code::TypeMismatch, tag.place, title).related(origin, "declared here"),
                        )
                    }
                }
            }
        };
        self.tagged(tag, payload, self.base_type(expected, variant))
    }

    pub fn infer_array(&mut self, scope: &Scope<'a>, place: Place, items: &[ExpressionId], damaged: bool) -> Typed<'a> {
        if items.is_empty() && !damaged {
            let diagnostic = Diagnostic::new(Code::CannotInfer, place, "cannot infer the type of an empty array");
            return self.fail(scope, diagnostic.hint("annotate it, as in `([] : Array Int 0)`"));
        }
        let mut item_type = Value::absurd();
        let array = self.infer_arms(scope, place, |this, wanted| {
            item_type = crate::locals::result_type(wanted, 0);
            this.array(scope, items, damaged, &item_type)
        });
        // `Array` takes only small types.
        let small = Value::universe(0);
        self.blame(
            scope,
            place,
            Cause::Unknown { purpose: Purpose::Expression, value: Some(item_type.clone()), type_: small.clone() },
        );
        match self.kernel.has_type(&scope.context, &item_type, &small, false) {
            Ok(()) => array,
            Err(mismatch) => {
                let items = Typed { term: Term::error(), value: item_type, type_: mismatch.found.clone() };
                self.refuse(scope, place, &items, &small, &mismatch);
                self.broken()
            }
        }
    }

    fn array(&mut self, scope: &Scope<'a>, items: &[ExpressionId], damaged: bool, item_type: &Value<'a>) -> Typed<'a> {
        self.damaged(damaged);
        let checked = items.iter().map(|item| self.check(scope, *item, item_type)).map(|item| (item.term, item.value));
        let (terms, values): (Vec<Term>, Vec<Value<'a>>) = checked.unzip();
        if damaged {
            return self.broken();
        }
        let length = Value::integer(items.len());
        let type_ = Value::primitive(Primitive::Array, [item_type.clone(), length]);
        Typed { term: Form::Array(terms.into()).into(), value: Kind::Array(values.into()).into(), type_ }
    }
}
