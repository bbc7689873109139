//! Printing universes and function, record, pair, variant and refinement types.

use tenon_name::Name;

use super::{APPLICATION, ATOM, LOOSEST, PRODUCT, Precedence, Printer};
use crate::shape::Style;
use crate::term::Binder;
use crate::typing::ANY_LEVEL;
use crate::value::{Kind, Value};

impl<'a> Printer<'_, 'a> {
    /// Nothing, and nothing printed, for a value that is no type former.
    pub(super) fn type_former(&mut self, value: &Value<'a>) -> Option<Precedence> {
        Some(match value.kind() {
            Kind::Universe(0 | ANY_LEVEL) => self.atom("Set"),
            Kind::Universe(level) => self.atom(&format!("Set{level}")),
            Kind::Power { bound, .. } => {
                self.text("Power ");
                self.value(bound, None, ATOM);
                APPLICATION
            }
            Kind::Function { binder, domain, result } => {
                let variable = self.kernel.variable(binder.name, domain.clone());
                let result = self.kernel.instantiate(result, variable.clone());
                self.dependent((binder.name, binder.implicit), (&variable, None), domain, " -> ", &result);
                LOOSEST
            }
            Kind::RecordType(shape, _) => {
                let record = self.kernel.variable(None, value.clone());
                let (Style::Pair(name) | Style::Package(name)) = shape.style else {
                    self.output.open_record(&record);
                    self.list(("{ ", " }"), 0..shape.fields.len(), |printer, slot| printer.field(value, slot, &record));
                    self.output.close_record();
                    return Some(ATOM);
                };
                let [first, second] = [0, 1].map(|slot| self.kernel.field_type(value, slot, &record));
                let variable = self.kernel.variable(name, first.clone());
                self.dependent((name, shape.is_package()), (&variable, Some(&record)), &first, " ** ", &second);
                PRODUCT
            }
            Kind::Variant(shape, _) => {
                self.list(("variant { ", " }"), 0..shape.fields.len(), |printer, slot| {
                    printer.field(value, slot, value)
                });
                // It needs no parentheses as an argument, but reads better with them.
                APPLICATION
            }
            Kind::Refinement { refinement, base, environment } => {
                let variable = self.kernel.variable(refinement.name, base.clone());
                self.text("{ ");
                let gap = self.output.reserve();
                self.text(" : ");
                self.value(base, None, LOOSEST);
                self.text(" | ");
                let bound = self.output.bind(&variable, refinement.name);
                self.output.put_binder(gap, bound);
                let condition = self.kernel.evaluate(&refinement.condition, &environment.with(variable.clone()));
                self.under(&variable, |printer| printer.value(&condition, None, LOOSEST));
                self.output.unbind();
                self.atom(" }")
            }
            _ => return None,
        })
    }

    fn atom(&mut self, text: &str) -> Precedence {
        self.text(text);
        ATOM
    }

    /// `(x : A) -> B` or `(x : A) ** B`, without the binder if nothing needs it. A pair's `B` selects from `record`.
    fn dependent(
        &mut self,
        (name, implicit): (Option<Name>, bool),
        (variable, record): (&Value<'a>, Option<&Value<'a>>),
        domain: &Value<'a>,
        connective: &str,
        rest: &Value<'a>,
    ) {
        let [opening, name_gap, colon] = [(); 3].map(|()| self.output.reserve());
        let domain = self.prepare(domain);
        let refined =
            matches!(domain.kind(), Kind::Refinement { refinement, .. } if name.is_some() && refinement.name == name);
        let (separator, precedence) = self.annotation(&domain, name.is_some(), refined);
        let bound = self.output.bind(variable, name);
        if refined {
            self.condition(&domain, variable);
        }
        let closing = self.output.reserve();
        self.text(connective);
        record.into_iter().for_each(|record| self.output.open_pair(record, bound));
        self.under(variable, |printer| printer.value(rest, None, if record.is_some() { PRODUCT } else { LOOSEST }));
        record.into_iter().for_each(|_| self.output.close_record());
        self.output.unbind();
        let named = implicit || refined || separator != " : " || self.output.is_used(bound);
        if named {
            self.output.put(colon, separator);
            match name.is_some() || self.output.is_used(bound) {
                true => self.output.put_binder(name_gap, bound),
                false => self.output.put(name_gap, "_"),
            }
        }
        if named || precedence < PRODUCT + u8::from(record.is_some()) {
            self.output.put(opening, if implicit { "[" } else { "(" });
            self.output.put(closing, if implicit { "]" } else { ")" });
        }
    }

    /// Prints what follows a binder's `:` or `<:`, and says which of them that is.
    fn annotation(&mut self, type_: &Value<'a>, named: bool, refined: bool) -> (&'static str, Precedence) {
        match type_.kind() {
            Kind::Power { bound, .. } if named => (" <: ", self.bare(bound, None)),
            Kind::Refinement { base, .. } if refined => (" : ", self.bare(base, None)),
            _ => (" : ", self.bare(type_, None)),
        }
    }

    fn condition(&mut self, type_: &Value<'a>, subject: &Value<'a>) {
        let Kind::Refinement { refinement, environment, .. } = type_.kind() else { return };
        self.text(" where ");
        let condition = self.kernel.evaluate(&refinement.condition, &environment.with(subject.clone()));
        self.value(&condition, None, LOOSEST);
    }

    /// One field of a record type, or one tag of a variant.
    pub(super) fn field(&mut self, owner: &Value<'a>, slot: usize, record: &Value<'a>) {
        let Some(label) = owner.with_shape(|shape| shape.fields[slot].label) else { return };
        let type_ = self.kernel.field_type(owner, slot, record);
        let type_ = self.prepare(&type_);
        let is_tag = matches!(owner.kind(), Kind::Variant(..));
        self.label(label);
        if is_tag && type_.as_record_type().is_some_and(|shape| shape.fields.is_empty()) {
            return;
        }
        self.declared(label, &type_, !is_tag);
    }

    pub(super) fn binder(&mut self, binder: &Binder, domain: &Value<'a>) {
        if binder.name.is_none() && !binder.implicit {
            return self.value(domain, None, PRODUCT);
        }
        self.text(if binder.implicit { "[" } else { "(" });
        match binder.name {
            Some(name) => self.label(name),
            None => self.text("_"),
        }
        let domain = self.prepare(domain);
        self.declared(binder.name.unwrap_or_else(|| Name::new("_")), &domain, true);
        self.text(if binder.implicit { "]" } else { ")" });
    }

    /// What follows a name that is being declared. With `sugared`, that may be `<: B` or end in `where P`.
    fn declared(&mut self, name: Name, type_: &Value<'a>, sugared: bool) {
        let colon = self.output.reserve();
        let refined =
            sugared && matches!(type_.kind(), Kind::Refinement { refinement, .. } if refinement.name == Some(name));
        let (separator, _) = self.annotation(type_, sugared, refined);
        self.output.put(colon, separator);
        if refined {
            // A plain variable, since the name's own refinement would decide the parts of its condition.
            let subject = self.kernel.variable(Some(name), Kind::Absurd.into());
            self.condition(type_, &subject);
        }
    }
}
