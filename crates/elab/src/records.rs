//! Record values. A field's expression does not see the other fields, but its type sees those before it.

use tenon_kernel::{Field, Form, Kind, Labels, Origin, Style, Term, Value};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{ExpressionId, Identifier, ValueItem};

use crate::diagnostic::{Code, Diagnostic, Repair};
use crate::elaborator::{Elaborator, Typed};
use crate::scope::Scope;
use crate::types::holds_only_spreads;
use crate::{Subject, nearest};

/// What supplies a label.
#[derive(Clone, Copy)]
enum Source {
    Written(Identifier, ExpressionId),
    /// A slot of one of the spreads.
    Spread(usize, usize),
}

struct Spread<'a> {
    record: Typed<'a>,
    /// The local definition that holds it, so that it is evaluated once.
    local: Value<'a>,
    exposed: Value<'a>,
    place: Place,
}

/// The items of a record, with its spreads checked.
struct Supply<'a> {
    /// Binds the spreads.
    scope: Scope<'a>,
    spreads: Vec<Spread<'a>>,
    /// Each label in its first place.
    labels: Labels,
    sources: Vec<Source>,
    /// An error may have taken a field.
    incomplete: bool,
}

impl<'a> Elaborator<'a> {
    fn supply(
        &mut self,
        scope: &Scope<'a>,
        items: &[ValueItem],
        damaged: bool,
        mut first: Option<Typed<'a>>,
    ) -> Supply<'a> {
        self.damaged(damaged);
        let mut supply = Supply {
            scope: scope.clone(),
            spreads: Vec::new(),
            labels: Labels::default(),
            sources: Vec::new(),
            incomplete: damaged,
        };
        let mut repeats = Vec::new();
        for item in items {
            let mut offer = |label: Name, source: Source| match supply
                .labels
                .slot(label)
                .map(|slot| (slot, supply.sources[slot], source))
            {
                None => {
                    supply.labels.push(label);
                    supply.sources.push(source);
                }
                Some((_, Source::Written(first, _), Source::Written(again, value))) => {
                    repeats.push((first, again, value))
                }
                Some((_, Source::Written(..), Source::Spread(..))) => {}
                Some((slot, ..)) => supply.sources[slot] = source,
            };
            let id = match item {
                ValueItem::Field { label, value } => {
                    offer(label.name, Source::Written(*label, *value));
                    continue;
                }
                ValueItem::Spread(id) => *id,
            };
            let place = self.block.place(id);
            let record = first.take().unwrap_or_else(|| self.infer(&supply.scope, id));
            let exposed = self.demand(&supply.scope, &record.type_);
            match exposed.as_record_type() {
                Some(shape) => {
                    self.kernel.spend(shape.fields.len() as u64);
                    shape
                        .labels
                        .names()
                        .iter()
                        .enumerate()
                        .for_each(|(slot, label)| offer(*label, Source::Spread(supply.spreads.len(), slot)));
                    supply.incomplete |= shape.broken;
                    self.damaged(shape.broken);
                }
                None => {
                    self.not_a_record(&supply.scope, (&record, place), &exposed, "`..` spreads");
                    supply.incomplete = true;
                }
            }
            let (inner, local) = self.define(&supply.scope, None, &record);
            supply.scope = inner;
            supply.spreads.push(Spread { record, local, exposed, place });
        }
        for (first, again, value) in repeats {
            let diagnostic = Diagnostic::new(
                Code::DuplicateName,
                again.place,
                format!("the label `{}` is written twice", again.name),
            );
            self.report(scope, diagnostic.related(Some(self.origin(first.place)), "first written here"));
            self.check_loosely(&supply.scope, value);
        }
        supply
    }

    /// A field of a spread, and where its type declared it.
    fn spread_field(
        &mut self,
        supply: &Supply<'a>,
        index: usize,
        slot: usize,
        label: Name,
    ) -> (Typed<'a>, Option<Origin>) {
        let Spread { local, exposed, .. } = &supply.spreads[index];
        let term = Term::variable((supply.spreads.len() - 1 - index) as u32).select(label);
        let typed = Typed { term, value: local.select(label), type_: self.kernel.field_type(exposed, slot, local) };
        (typed, exposed.with_shape(|shape| shape.fields[slot].origin).flatten())
    }

    pub fn record_of(
        &mut self,
        labels: &'a std::sync::Arc<Labels>,
        fields: Vec<Typed<'a>>,
        type_: Value<'a>,
    ) -> Typed<'a> {
        let (terms, values): (Vec<Term>, Vec<Value<'a>>) =
            fields.into_iter().map(|field| (field.term, field.value)).unzip();
        Typed {
            term: Form::Record(labels.clone(), terms.into()).into(),
            value: Kind::Record(labels, values.into()).into(),
            type_,
        }
    }

    /// Runs `work` where an unknown name that is one of these labels gets a hint.
    fn among_siblings<Output>(&mut self, supply: &Supply<'a>, work: impl FnOnce(&mut Self) -> Output) -> Output {
        let outer = self.waiting.siblings.len();
        let punned = |this: &Self, source: &Source| matches!(source, Source::Written(label, value) if matches!(this.block[*value], tenon_syntax::lowered::Expression::Name(name) if name == label.name));
        let labels = supply.labels.names().iter().zip(&supply.sources).filter(|(_, source)| !punned(self, source));
        let labels: Vec<Name> = labels.map(|(label, _)| *label).collect();
        self.waiting.siblings.extend(labels);
        let output = work(self);
        self.waiting.siblings.truncate(outer);
        output
    }

    pub fn infer_record(&mut self, scope: &Scope<'a>, items: &[ValueItem], damaged: bool) -> Typed<'a> {
        let mut first = None;
        if let (Some(ValueItem::Spread(id)), true) = (items.first(), holds_only_spreads(items)) {
            let typed = self.infer(scope, *id);
            if matches!(self.demand(scope, &typed.type_).kind(), Kind::Universe(_) | Kind::Power { .. }) {
                let typed = Typed { term: typed.term.weaken(1), ..typed };
                return self.spread_type(scope, items, damaged, Some(typed), 0);
            }
            first = Some(typed);
        }
        let supply = self.supply(scope, items, damaged, first);
        let (fields, types) = self.among_siblings(&supply, |this| {
            let field = |(label, source): (&Name, &Source)| {
                let (typed, origin) = match *source {
                    Source::Spread(index, slot) => this.spread_field(&supply, index, slot, *label),
                    Source::Written(label, value) => {
                        let (typed, origin) = (this.infer(&supply.scope, value), Some(this.origin(label.place)));
                        this.note(&supply.scope, label.place, Subject::Field { name: label.name, origin }, &typed);
                        (typed, origin)
                    }
                };
                // The field that wins takes the place of those that it hides.
                for shape in supply.spreads.iter().filter_map(|spread| spread.exposed.as_record_type()) {
                    this.tie(shape.field(*label).and_then(|hidden| hidden.origin), origin);
                }
                let declared = (Field { label: *label, type_: Term::error(), origin }, typed.type_.clone());
                (typed, declared)
            };
            supply.labels.names().iter().zip(&supply.sources).map(field).unzip()
        });
        if supply.incomplete && !self.is_excused() {
            return self.broken();
        }
        let type_ = self.kernel.plain_type(types, Some(Style::Braces), supply.incomplete);
        let Some(shape) = type_.as_record_type() else { return self.broken() };
        let record = self.record_of(&shape.labels, fields, type_);
        self.close(supply, record)
    }

    fn close(&mut self, supply: Supply<'a>, record: Typed<'a>) -> Typed<'a> {
        // Its value lacks what an error took, and selecting that must be no further mistake.
        let record = if supply.incomplete { self.broken().retyped(&record.type_) } else { record };
        supply.spreads.into_iter().rev().fold(record, |record, spread| record.under_let(spread.record.term))
    }

    /// A record against a record type in head form, which `expected` reduces to.
    pub fn check_record(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        (items, damaged): (&[ValueItem], bool),
        expected: &Value<'a>,
        type_: &Value<'a>,
    ) -> Typed<'a> {
        let Some(shape) = type_.as_record_type() else { return self.broken() };
        self.damaged(shape.broken);
        let mut supply = self.supply(scope, items, damaged, None);
        let inner = supply.scope.clone();
        let mut missing = Vec::new();
        let fields = self.among_siblings(&supply, |this| {
            let (mut fields, mut values) =
                (Vec::with_capacity(shape.fields.len()), Vec::with_capacity(shape.fields.len()));
            for (slot, field) in shape.fields.iter().enumerate() {
                let field_type = this.kernel.field_type_after(type_, &values);
                let typed = match supply.labels.slot(field.label).map(|slot| supply.sources[slot]) {
                    Some(Source::Written(label, value)) => {
                        this.note_type(
                            &inner,
                            label.place,
                            Subject::Field { name: label.name, origin: field.origin },
                            &field_type,
                        );
                        this.check_field(&inner, (place, value), field, &field_type)
                    }
                    Some(Source::Spread(index, slot)) => {
                        let (typed, origin) = this.spread_field(&supply, index, slot, field.label);
                        this.tie(origin, field.origin);
                        this.accept_spread_field(
                            &inner,
                            supply.spreads[index].place,
                            (typed, origin),
                            field,
                            &field_type,
                        )
                    }
                    None => {
                        missing.push(slot);
                        Typed { term: Term::error(), value: Value::absurd(), type_: field_type }
                    }
                };
                values.push(typed.value.clone());
                fields.push(typed);
            }
            fields
        });
        let written =
            items.iter().filter_map(|item| if let ValueItem::Field { label, .. } = item { Some(*label) } else { None });
        let value = |(field, typed): (&std::sync::Arc<Field>, &Typed<'a>)| {
            supply.labels.slot(field.label).map(|_| typed.value.clone())
        };
        self.pass_labels(&inner, written, type_, || shape.fields.iter().zip(&fields).map(value).collect());
        let is_short = !missing.is_empty();
        for source in supply.sources.clone() {
            let Source::Written(label, value) = source else { continue };
            if shape.field(label.name).is_some() {
                continue;
            }
            // A misspelt label is one mistake, so the field that it stood for is not also missing.
            let meant = nearest(label.name, missing.iter().map(|slot| shape.fields[*slot].label));
            missing.retain(|slot| Some(shape.fields[*slot].label) != meant);
            if !shape.broken {
                let diagnostic = self.describe_unknown_field(&inner, expected, type_, label, meant);
                self.report(&inner, diagnostic);
            }
            self.check_loosely(&inner, value);
        }
        if !missing.is_empty() && !supply.incomplete {
            let mut diagnostic = self.describe_missing_fields(&inner, place, expected, type_, &missing);
            diagnostic.repair = Some(Repair::Fields { order: shape.labels.names().to_vec(), missing });
            self.report(&inner, diagnostic);
        }
        supply.incomplete = false;
        let mut fields = fields;
        if is_short {
            let broken = self.broken();
            let absent =
                shape.fields.iter().zip(&mut fields).filter(|(field, _)| supply.labels.slot(field.label).is_none());
            absent.for_each(|(_, typed)| *typed = broken.clone());
        }
        let record = self.record_of(&shape.labels, fields, self.base_type(expected, type_));
        self.close(supply, record)
    }

    /// A field's value. An error about the whole of it also names the path to the field, through the records written
    /// around it.
    fn check_field(
        &mut self,
        scope: &Scope<'a>,
        (record, value): (Place, ExpressionId),
        field: &Field,
        type_: &Value<'a>,
    ) -> Typed<'a> {
        let (before, place) = (self.diagnostics.len(), self.block.place(value));
        self.waiting.fields.push((record, field.label, place));
        let typed = self.check(scope, value, type_);
        let is_about_it =
            |diagnostic: &&mut Diagnostic| diagnostic.place == place && diagnostic.code == Code::TypeMismatch;
        for diagnostic in self.diagnostics[before..].iter_mut().filter(is_about_it) {
            let mut inner = place;
            let around = self
                .waiting
                .fields
                .iter()
                .rev()
                .take_while(|(record, _, value)| *value == std::mem::replace(&mut inner, *record));
            let mut path: Vec<String> = around.take(24).map(|(_, label, _)| label.to_string()).collect();
            path.reverse();
            diagnostic.title = format!("in field `{}`: {}", path.join("."), diagnostic.title);
            diagnostic
                .related
                .extend(field.origin.map(|origin| (origin, format!("`{}` is declared here", field.label))));
        }
        self.waiting.fields.pop();
        typed
    }
}
