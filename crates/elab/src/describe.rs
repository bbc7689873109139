//! A type as the editor shows it.

use tenon_kernel::{Context, Global, Kind, Printing, Style, Value};
use tenon_name::Name;

use crate::elaborator::Elaborator;
use crate::inference::{Description, Sort};

const TEXT_LIMIT: usize = 600;
const FIELD_LIMIT: usize = 60;
const MENTION_LIMIT: usize = 32;
const STEPS: u64 = 200_000;

impl<'a> Elaborator<'a> {
    pub fn describe_type(&mut self, context: &Context<'a>, type_: &Value<'a>) -> Option<Description> {
        let outer = self.kernel.set_fuel_aside(STEPS);
        let description = self.shown_type(context, type_).map(|(shown, text)| {
            let exposed = self.kernel.expose(context, type_);
            let count = exposed.as_record_type().map(|shape| shape.fields.len());
            let slots: Vec<usize> = (0..count.unwrap_or(0).min(FIELD_LIMIT)).collect();
            let (mentions, sort) = (self.mentions(context, &shown), self.sort_of(context, &exposed));
            let fields = count.map(|_| self.kernel.print_fields(context, &exposed, &slots, TEXT_LIMIT));
            let named = !matches!(shown.kind(), Kind::RecordType(shape, _) if shape.style == Style::Braces);
            Description { text, named, fields, omitted: count.unwrap_or(0) - slots.len(), mentions, sort }
        });
        self.kernel.restore_fuel(outer);
        description
    }

    /// The text of its description alone.
    pub fn type_text(&mut self, context: &Context<'a>, type_: &Value<'a>) -> Option<String> {
        let outer = self.kernel.set_fuel_aside(STEPS);
        let shown = self.shown_type(context, type_);
        self.kernel.restore_fuel(outer);
        shown.map(|(_, text)| text)
    }

    /// A type that only this arm's knowledge computes is shown as it computes here.
    fn shown_type(&mut self, context: &Context<'a>, type_: &Value<'a>) -> Option<(Value<'a>, String)> {
        let kernel = &mut self.kernel;
        let revealed = Some(kernel.reveal(type_)).filter(|revealed| !revealed.is_error())?;
        let reduced = kernel.within(STEPS / 8, |kernel| (kernel.reduce(type_), kernel.force(context, type_)));
        let learnt = reduced.filter(|(reduced, forced)| !reduced.is(forced) && !forced.is_stuck());
        let shown = learnt.map_or(revealed, |(_, forced)| forced);
        let replaced = kernel.with_scalars_replaced(context);
        let text = kernel.print(&replaced, &shown, None, Printing { normal: false, limit: TEXT_LIMIT });
        Some((shown, text))
    }

    pub fn sort_of(&mut self, context: &Context<'a>, type_: &Value<'a>) -> Sort {
        match self.kernel.saturate(context, type_) {
            saturated if saturated.is_type() => Sort::Type,
            saturated if saturated.arguments.iter().all(|(_, implicit)| *implicit) => Sort::Value,
            _ => Sort::Function,
        }
    }

    /// A function's result counts before its domain.
    fn mentions(&mut self, context: &Context<'a>, type_: &Value<'a>) -> Vec<Global> {
        let (mut found, mut pending) = (Vec::new(), vec![type_.clone()]);
        for _ in 0..MENTION_LIMIT {
            let Some(part) = pending.pop() else { break };
            let part = self.kernel.reveal(&part);
            pending.extend(part.arguments().into_iter().flatten().rev());
            let global = match part.head().kind() {
                &Kind::Constant { global, .. } => {
                    let sort = self.kernel.global_type(global);
                    (self.sort_of(context, &sort) == Sort::Type).then_some(global)
                }
                Kind::Primitive(primitive, arguments) if primitive.is_type() => {
                    pending.extend(arguments.iter().rev().cloned());
                    self.task.globals.prelude(Name::new(primitive.name()))
                }
                Kind::Function { domain, result, .. } => {
                    let argument = self.kernel.variable(None, domain.clone());
                    pending.extend([domain.clone(), self.kernel.instantiate(result, argument)]);
                    None
                }
                Kind::Refinement { base: inner, .. }
                | Kind::Power { bound: inner, .. }
                | Kind::Local { value: inner, .. } => {
                    pending.push(inner.clone());
                    None
                }
                Kind::RecordType(shape, _) if shape.style != Style::Braces => {
                    let pair = self.kernel.variable(None, part.clone());
                    let order = if shape.is_package() { [0, 1] } else { [1, 0] };
                    pending.extend(order.map(|slot| self.kernel.field_type(part.head(), slot, &pair)));
                    None
                }
                _ => None,
            };
            found.extend(global.filter(|global| !found.contains(global)));
        }
        found
    }
}
