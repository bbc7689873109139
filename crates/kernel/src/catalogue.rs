//! Questions about finished declarations, for the editor: what each is, and how two of them stand to each other.
//!
//! Each has a budget of its own, and one that runs out is answered with "no".

use std::sync::Arc;

use tenon_name::Name;

use crate::context::Context;
use crate::globals::{Global, Globals};
use crate::kernel::{Kernel, Store};
use crate::primitive::Primitive;
use crate::shape::Labels;
use crate::value::{Kind, Value};

const QUESTION_STEPS: u64 = 500_000;

/// Enough of a declaration to rule out most inclusions without comparing anything.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Summary {
    /// Whether it is a type or a family of types.
    pub is_type: bool,
    /// How many arguments it takes.
    pub arity: usize,
    /// Of the type that it is, or else of the type that it has, after those arguments.
    pub ground: Ground,
}

/// The head of a type, without refinements and through bounds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Ground {
    Record(Arc<Labels>),
    Variant(Arc<Labels>),
    Package,
    Function,
    Universe,
    Primitive(Primitive),
    Constant(Global),
    /// It depends on an argument.
    Open,
    /// An error took it.
    Broken,
}

/// A function type at fresh arguments, as many as it takes.
pub struct Saturated<'a> {
    pub context: Context<'a>,
    /// Each with whether it is implicit.
    pub arguments: Vec<(Value<'a>, bool)>,
    pub result: Value<'a>,
    /// The type through which the result is used.
    pub exposed: Value<'a>,
}

impl<'a> Saturated<'a> {
    pub fn is_type(&self) -> bool {
        matches!(self.exposed.kind(), Kind::Universe(_) | Kind::Power { .. })
    }

    fn apply(&self, function: Value<'a>) -> Value<'a> {
        self.arguments.iter().fold(function, |applied, (argument, implicit)| applied.apply(argument.clone(), *implicit))
    }
}

impl<'a> Kernel<'a> {
    pub fn saturate(&mut self, context: &Context<'a>, type_: &Value<'a>) -> Saturated<'a> {
        let (mut context, mut arguments, mut result) = (context.clone(), Vec::new(), type_.clone());
        loop {
            let exposed = self.expose(&context, &result);
            let (Kind::Function { binder, domain, result: rest }, true) = (exposed.kind(), self.spend(1)) else {
                return Saturated { context, arguments, result, exposed };
            };
            let (inner, argument) = self.fresh(&context, binder.name, domain);
            (context, result) = (inner, self.instantiate(rest, argument.clone()));
            arguments.push((argument, binder.implicit));
        }
    }

    fn saturate_global(&mut self, global: Global) -> (Saturated<'a>, Value<'a>) {
        let type_ = self.global_type(global);
        let saturated = self.saturate(&Context::default(), &type_);
        let applied = saturated.apply(self.global_value(global));
        (saturated, applied)
    }

    /// Two types, or two families at the arguments of the second, if the first takes those.
    fn align(&mut self, smaller: Global, larger: Global) -> Option<(Context<'a>, Value<'a>, Value<'a>)> {
        let (Saturated { context, arguments, .. }, expected) = self.saturate_global(larger);
        let (mut found, mut type_) = (self.global_value(smaller), self.global_type(smaller));
        for (argument, _) in arguments {
            let function = self.expose(&context, &type_);
            let Kind::Function { binder, domain, result } = function.kind() else { return None };
            let own = self.type_of(&context, &argument)?;
            if !self.surely_fits(&context, None, &own, domain) {
                return None;
            }
            (found, type_) = (found.apply(argument.clone(), binder.implicit), self.instantiate(result, argument));
        }
        let rest = self.saturate(&context, &type_);
        (rest.arguments.is_empty() && rest.is_type()).then_some((context, found, expected))
    }

    fn surely_fits(
        &mut self,
        context: &Context<'a>,
        term: Option<&Value<'a>>,
        found: &Value<'a>,
        wanted: &Value<'a>,
    ) -> bool {
        self.strictly(|kernel| kernel.fits(context, term, found, wanted).is_ok()) && !self.out_of_fuel()
    }
}

fn ask<Answer>(globals: &dyn Globals, type_in_type: bool, question: impl FnOnce(&mut Kernel<'_>) -> Answer) -> Answer {
    let store = Store::default();
    question(&mut Kernel::new(globals, &store, type_in_type, QUESTION_STEPS))
}

pub fn summary(globals: &dyn Globals, global: Global) -> Summary {
    ask(globals, false, |kernel| {
        let (saturated, applied) = kernel.saturate_global(global);
        let (is_type, arity) = (saturated.is_type(), saturated.arguments.len());
        let exposed = if is_type { kernel.expose(&saturated.context, &applied) } else { saturated.exposed };
        let ground = match exposed.head().kind() {
            _ if exposed.is_error() || kernel.out_of_fuel() => Ground::Broken,
            Kind::RecordType(shape, _) | Kind::Variant(shape, _) if shape.broken && shape.fields.is_empty() => {
                Ground::Broken
            }
            Kind::RecordType(shape, _) if shape.is_package() => Ground::Package,
            Kind::RecordType(shape, _) => Ground::Record(shape.labels.clone()),
            Kind::Variant(shape, _) => Ground::Variant(shape.labels.clone()),
            Kind::Function { .. } => Ground::Function,
            Kind::Universe(_) | Kind::Power { .. } => Ground::Universe,
            Kind::Primitive(primitive, _) => Ground::Primitive(*primitive),
            Kind::Constant { global, .. } => Ground::Constant(*global),
            _ => Ground::Open,
        };
        Summary { is_type, arity, ground }
    })
}

/// Whether one type is included in another. Two families are compared at every argument of the second.
pub fn includes_pointwise(globals: &dyn Globals, smaller: Global, larger: Global, type_in_type: bool) -> bool {
    ask(globals, type_in_type, |kernel| {
        let aligned = kernel.align(smaller, larger);
        aligned.is_some_and(|(context, found, expected)| kernel.surely_fits(&context, None, &found, &expected))
    })
}

/// Of two types of which the first is included in the second, the shared labels whose type is strictly smaller in it.
pub fn narrowed_labels(globals: &dyn Globals, smaller: Global, larger: Global, type_in_type: bool) -> Vec<Name> {
    ask(globals, type_in_type, |kernel| {
        let Some((context, found, expected)) = kernel.align(smaller, larger) else { return Vec::new() };
        let [found, expected] = [found, expected].map(|type_| kernel.expose(&context, &type_));
        let (inner, record) = kernel.fresh(&context, None, &found);
        let mut labels = found.with_shape(|shape| shape.labels.names().to_vec()).unwrap_or_default();
        labels.retain(|&label| {
            let Some((own, other)) = found.slot(label).zip(expected.slot(label)) else { return false };
            let (narrow, wide) =
                (kernel.field_type(&found, own, &record), kernel.field_type(&expected, other, &record));
            !kernel.surely_fits(&inner, None, &wide, &narrow) && !kernel.out_of_fuel()
        });
        labels
    })
}

/// Whether a value, or what a function gives, is accepted at a type. For a family, its arguments are found by
/// unification.
pub fn inhabits(globals: &dyn Globals, value: Global, type_: Global, type_in_type: bool) -> bool {
    ask(globals, type_in_type, |kernel| {
        let (Saturated { context, result, .. }, applied) = kernel.saturate_global(value);
        let (mut expected, mut family) = (kernel.global_value(type_), kernel.global_type(type_));
        while kernel.spend(1) {
            let function = kernel.expose(&context, &family);
            let Kind::Function { binder, domain, result } = function.kind() else { break };
            let argument = kernel.new_unknown(&context, domain).value;
            (expected, family) =
                (expected.apply(argument.clone(), binder.implicit), kernel.instantiate(result, argument));
        }
        let mut fits = kernel.fits(&context, Some(&applied), &result, &expected).is_ok();
        while fits && kernel.spend(1) {
            match kernel.next_event() {
                Some(_) => fits = false,
                None if kernel.choose_next() => {}
                None => break,
            }
        }
        fits && !kernel.out_of_fuel()
    })
}
