//! The types that values can say of themselves, and the parts of record, variant and data types.

use std::sync::Arc;

use tenon_name::Name;

use crate::context::Context;
use crate::environment::Environment;
use crate::globals::{DataType, Global, Role};
use crate::kernel::Kernel;
use crate::primitive::{Primitive, Scalar};
use crate::shape::{Field, Labels, Shape, Style};
use crate::term::{Constructor, Form, Term};
use crate::value::{Kind, Value};

/// The universe of a type unknown that may live in any.
pub const ANY_LEVEL: u32 = u32::MAX;

/// A data type with its arguments.
pub struct DataInstance<'a> {
    pub global: Global,
    pub data: &'a DataType,
    pub arguments: Vec<Value<'a>>,
}

impl<'a> Value<'a> {
    /// Reads the shape of a record type or a variant in head form.
    pub fn with_shape<Output>(&self, read: impl FnOnce(&Shape) -> Output) -> Option<Output> {
        match self.kind() {
            Kind::RecordType(shape, _) | Kind::Variant(shape, _) => Some(read(shape)),
            Kind::Forming { shape, .. } => Some(read(&shape.borrow())),
            _ => None,
        }
    }

    pub fn slot(&self, label: Name) -> Option<usize> {
        let slot = self.with_shape(|shape| shape.labels.slot(label))??;
        (!matches!(self.kind(), Kind::Forming { count, .. } if slot >= *count)).then_some(slot)
    }

    /// The shape of a record type in head form that is no package.
    pub fn as_record_type(&self) -> Option<&'a Arc<Shape>> {
        match self.kind() {
            Kind::RecordType(shape, _) if !shape.is_package() => Some(shape),
            _ => None,
        }
    }

    pub fn is_package_type(&self) -> bool {
        matches!(self.kind(), Kind::RecordType(shape, _) if shape.is_package())
    }

    pub fn is_implicit_function_type(&self) -> bool {
        matches!(self.kind(), Kind::Function { binder, .. } if binder.implicit)
    }
}

impl<'a> Kernel<'a> {
    /// The type of a field of `record`, or of a variant's payload, for which `record` plays no part.
    pub fn field_type(&mut self, type_: &Value<'a>, slot: usize, record: &Value<'a>) -> Value<'a> {
        match type_.kind() {
            Kind::RecordType(shape, environment) => {
                self.evaluate(&shape.fields[slot].type_, &environment.with(record.clone()))
            }
            Kind::Variant(shape, environment) => self.evaluate(&shape.fields[slot].type_, environment),
            Kind::Forming { shape, environment, .. } => {
                let term = self.keep(shape.borrow().fields[slot].type_.clone());
                self.evaluate(term, &environment.with(record.clone()))
            }
            _ => Value::absurd(),
        }
    }

    /// The type of a field of a record that is being built, whose earlier fields have these values.
    pub fn field_type_after(&mut self, type_: &Value<'a>, earlier: &[Value<'a>]) -> Value<'a> {
        let Kind::RecordType(shape, _) = type_.kind() else { return Value::absurd() };
        // Only the fields that the type may select are handed to it, or a wide record would cost its width squared.
        let mut slots = Vec::new();
        let open = shape.fields[earlier.len()].type_.find(|part| {
            match &**part {
                Form::Select(_, label) => slots.extend(shape.labels.slot(*label).filter(|slot| *slot < earlier.len())),
                Form::Unknown(hole) if hole.solution.get().is_none() => return Some(()),
                _ => {}
            }
            None
        });
        if open.is_some() {
            slots = (0..earlier.len()).collect();
        }
        slots.sort_unstable();
        slots.dedup();
        let labels = match slots.is_empty() {
            true => Labels::empty(),
            false => self.keep_labels(slots.iter().map(|slot| shape.fields[*slot].label).collect()),
        };
        let record = Kind::Record(labels, slots.iter().map(|slot| earlier[*slot].clone()).collect()).into();
        self.field_type(type_, earlier.len(), &record)
    }

    /// The record type, or with no style the variant, whose fields do not depend on each other.
    pub fn plain_type(&mut self, fields: Vec<(Field, Value<'a>)>, style: Option<Style>, broken: bool) -> Value<'a> {
        let mut shape = Shape { style: style.unwrap_or_default(), broken, ..Shape::default() };
        // A chain of links would make each field cost its distance, so the types are the fields of one value.
        let labels: Arc<Labels> = Arc::new(fields.iter().map(|(field, _)| field.label).collect());
        let table = Term::variable(u32::from(style.is_some()));
        let mut types = Vec::with_capacity(fields.len());
        for (field, type_) in fields {
            shape.fields.push(Arc::new(Field { type_: table.clone().select(field.label), ..field }));
            types.push(type_);
        }
        shape.labels = labels;
        let shape = self.keep_shape(shape);
        let environment = Environment::default().with(Kind::Record(&shape.labels, types.into()).into());
        match style {
            Some(_) => Kind::RecordType(shape, environment).into(),
            None => Kind::Variant(shape, environment).into(),
        }
    }

    /// A type in head form, without its refinements.
    pub fn base_of(&mut self, context: &Context<'a>, type_: &Value<'a>) -> Value<'a> {
        let mut type_ = self.force(context, type_);
        while let Kind::Refinement { base, .. } = type_.kind() {
            type_ = if self.spend(1) { self.force(context, base) } else { Value::error() };
        }
        type_
    }

    /// The type through which a term is used: without refinements, and through the bound of a stuck type.
    pub fn expose(&mut self, context: &Context<'a>, type_: &Value<'a>) -> Value<'a> {
        let mut type_ = self.base_of(context, type_);
        while let Some(bound) = self.bound_of(context, &type_) {
            type_ = self.base_of(context, &bound);
        }
        type_
    }

    /// The bound of a stuck type in head form. A type that waits for an unknown has none yet.
    pub fn bound_of(&mut self, context: &Context<'a>, type_: &Value<'a>) -> Option<Value<'a>> {
        if !type_.is_stuck() || type_.blocker().is_some() || !self.spend(1) {
            return None;
        }
        if matches!(*type_.head().kind(), Kind::Constant { global, .. } if self.signature(global).role == Role::Data) {
            return None;
        }
        let sort = self.type_of(context, type_)?;
        match self.nested(|kernel| kernel.expose(context, &sort)).kind() {
            Kind::Power { bound, .. } => Some(bound.clone()),
            _ => None,
        }
    }

    /// The type of a name, a literal or a stuck match, applied and selected from. Other values cannot say theirs.
    pub fn type_of(&mut self, context: &Context<'a>, value: &Value<'a>) -> Option<Value<'a>> {
        let mut type_ = self.type_of_head(context, value.head())?;
        for node in value.spine() {
            type_ = self.type_after(context, &type_, node)?;
        }
        Some(type_)
    }

    pub(crate) fn type_of_head(&mut self, context: &Context<'a>, head: &Value<'a>) -> Option<Value<'a>> {
        Some(match head.kind() {
            Kind::Variable { type_, .. } | Kind::Local { type_, .. } => type_.clone(),
            Kind::Constant { global, .. } => self.global_type(*global),
            Kind::Fix { fix, environment, .. } => self.evaluate(&fix.type_, environment),
            Kind::Match { split, environment, .. } => self.evaluate(&split.result, environment),
            Kind::Integer(_) => Value::scalar_type(Scalar::Int),
            Kind::String(_) => Value::scalar_type(Scalar::String),
            Kind::Bool(_) => Value::scalar_type(Scalar::Bool),
            Kind::Primitive(primitive, arguments) => match primitive.scalar_type() {
                Some((_, result)) if arguments.len() == primitive.arity() && *primitive != Primitive::Remainder => {
                    Value::scalar_type(result)
                }
                _ => {
                    let type_ = self.primitive_type(*primitive);
                    self.apply_type(context, type_, arguments)?
                }
            },
            Kind::Error | Kind::Absurd => head.clone(),
            _ => return None,
        })
    }

    pub fn primitive_type(&mut self, primitive: Primitive) -> Value<'a> {
        if let Primitive::Equal(scalar) | Primitive::Unequal(scalar) = primitive {
            let arrow = |result| Term::function(Term::primitive(scalar.type_(), []), result);
            let term = self.keep(arrow(arrow(Term::primitive(Primitive::Bool, []))));
            return self.evaluate(term, &Environment::default());
        }
        if primitive.arity() == 0 {
            return Value::universe(0);
        }
        match self.globals.primitive(primitive) {
            Some(global) => self.global_type(global),
            None => Kind::Absurd.into(),
        }
    }

    pub fn apply_type(
        &mut self,
        context: &Context<'a>,
        mut type_: Value<'a>,
        arguments: &[Value<'a>],
    ) -> Option<Value<'a>> {
        for argument in arguments {
            type_ = self.split_function(context, &type_, argument)?.1;
        }
        Some(type_)
    }

    /// The domain of a function type, and its result at an argument.
    pub fn split_function(
        &mut self,
        context: &Context<'a>,
        type_: &Value<'a>,
        argument: &Value<'a>,
    ) -> Option<(Value<'a>, Value<'a>)> {
        let exposed = self.expose(context, type_);
        match exposed.kind() {
            Kind::Function { domain, result, .. } => Some((domain.clone(), self.instantiate(result, argument.clone()))),
            Kind::Error | Kind::Absurd => Some((exposed.clone(), exposed)),
            _ => None,
        }
    }

    /// The type of an application or selection, given the type of what it eliminates.
    pub(crate) fn type_after(
        &mut self,
        context: &Context<'a>,
        type_: &Value<'a>,
        node: &Value<'a>,
    ) -> Option<Value<'a>> {
        match node.kind() {
            Kind::Apply { argument, .. } => Some(self.split_function(context, type_, argument)?.1),
            Kind::Select(record, label) => {
                let exposed = self.expose(context, type_);
                match exposed.slot(*label) {
                    Some(slot) => Some(self.field_type(&exposed, slot, record)),
                    None => exposed.is_error().then_some(exposed),
                }
            }
            _ => None,
        }
    }

    /// Of a type in head form.
    pub fn as_data(&mut self, type_: &Value<'a>) -> Option<DataInstance<'a>> {
        let Kind::Constant { global, .. } = *type_.head().kind() else { return None };
        Some(DataInstance { global, data: self.data_type(global)?, arguments: type_.arguments()? })
    }

    /// The type of a constructor at the parameters of `instance`.
    pub fn constructor_type(&mut self, instance: &DataInstance<'a>, constructor: &Constructor) -> Option<Value<'a>> {
        let parameters = instance.arguments.get(..instance.data.covariant.len())?;
        let (_, type_) = instance.data.constructors.get(constructor.index as usize)?;
        let environment = Environment::default().with_all(parameters.iter().cloned());
        (instance.global == constructor.data).then(|| self.evaluate(type_, &environment))
    }

    /// The types of the parts of a record, tag, constructor or array, at a type in head form.
    pub fn typed_parts(
        &mut self,
        context: &Context<'a>,
        value: &Value<'a>,
        type_: &Value<'a>,
    ) -> Option<Vec<(Value<'a>, Value<'a>)>> {
        match (value.kind(), type_.kind()) {
            (_, Kind::RecordType(shape, _)) => {
                let labels = shape.labels.names().iter().enumerate();
                Some(labels.map(|(slot, label)| (value.select(*label), self.field_type(type_, slot, value))).collect())
            }
            (Kind::Tag(tag, payload), Kind::Variant(..)) => {
                Some(vec![(payload.clone(), self.field_type(type_, type_.slot(*tag)?, value))])
            }
            (Kind::Array(items), Kind::Primitive(Primitive::Array, arguments)) => {
                let item_type = arguments.first()?;
                self.spend(items.len() as u64);
                Some(items.iter().map(|item| (item.clone(), item_type.clone())).collect())
            }
            (Kind::Construct(constructor, parts), _) if parts.len() == constructor.binders.len() => {
                let instance = self.as_data(type_)?;
                let mut rest = self.constructor_type(&instance, constructor)?;
                let mut typed = Vec::with_capacity(parts.len());
                for part in parts {
                    let (domain, result) = self.split_function(context, &rest, part)?;
                    typed.push((part.clone(), domain));
                    rest = result;
                }
                Some(typed)
            }
            _ => None,
        }
    }
}
