//! The primitives on literals. Large numbers, strings and arrays are paid for before they are made.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivEuclid, RemEuclid};

use crate::kernel::Kernel;
use crate::primitive::Primitive;
use crate::text::{TextOperand, TextOperation, TextResult};
use crate::value::{Kind, State, Value};

pub(crate) fn words(value: &IBig) -> u64 {
    value.bit_len() as u64 / 64
}

/// The steps of multiplying, dividing or printing numbers of these sizes.
pub(crate) fn product_cost(left: u64, right: u64) -> u64 {
    left + right + left.max(right).saturating_mul(left.min(right).isqrt()) / 4
}

impl Primitive {
    /// Which arguments must be in head form for it to compute.
    pub(crate) fn strict_arguments(self) -> std::ops::Range<usize> {
        match self {
            Primitive::And | Primitive::Or => 0..1,
            Primitive::Tabulate => 1..2,
            Primitive::Get | Primitive::Set => 2..4,
            _ => 0..self.arity(),
        }
    }
}

impl<'a> Kernel<'a> {
    pub(crate) fn integer_value(&mut self, value: IBig) -> Value<'a> {
        self.spend(words(&value));
        Kind::Integer(value).into()
    }

    /// Arithmetic on small literals is cheaper than the node that would put it off.
    pub(crate) fn compute_early(&mut self, primitive: Primitive, arguments: Box<[Value<'a>]>) -> Value<'a> {
        if let ([left, right], false) = (&*arguments, self.fuel.describing) {
            let known = |value: &Value<'a>| if value.state() == State::Reduced { value.reduct() } else { None };
            let (left_reduct, right_reduct) = (known(left), known(right));
            let kinds = (left_reduct.as_ref().unwrap_or(left).kind(), right_reduct.as_ref().unwrap_or(right).kind());
            // A definition keeps its name even where its value happens to be known.
            let folded = |value: &Value<'a>| matches!(value.kind(), Kind::Constant { .. } | Kind::Local { .. });
            if let (Kind::Integer(first), Kind::Integer(second)) = kinds
                && words(first) + words(second) == 0
                && !folded(left)
                && !folded(right)
                && let Some(result) = self.compute_integers(primitive, first, second)
            {
                return result;
            }
        }
        Kind::Primitive(primitive, arguments).into()
    }

    /// The step of a primitive that has all its arguments.
    pub(crate) fn compute(
        &mut self,
        value: &Value<'a>,
        primitive: Primitive,
        arguments: &[Value<'a>],
    ) -> Option<Value<'a>> {
        if primitive.is_type() || arguments.len() < primitive.arity() {
            return None;
        }
        let strict = &arguments[primitive.strict_arguments()];
        let first = self.reduce(&strict[0]);
        let second = strict.get(1).map(|argument| self.reduce(argument));
        self.compute_on(value, primitive, arguments, first, second)
    }

    #[inline(never)]
    fn compute_on(
        &mut self,
        value: &Value<'a>,
        primitive: Primitive,
        arguments: &[Value<'a>],
        first: Value<'a>,
        second: Option<Value<'a>>,
    ) -> Option<Value<'a>> {
        let heads = || [Some(&first), second.as_ref()].into_iter().flatten();
        if let Some(error) = heads().find(|head| head.is_error()) {
            return Some(error.clone());
        }
        let stuck = heads().any(Value::is_stuck);
        if !stuck && let Some(result) = self.compute_literals(primitive, arguments, &first, second.as_ref()) {
            return Some(result);
        }
        let conditional = matches!(primitive, Primitive::And | Primitive::Or)
            || heads().any(|head| head.state() == State::Conditional);
        let state = match heads().find_map(Value::blocker) {
            Some(unknown) => State::Flexible(unknown),
            None if conditional => State::Conditional,
            None => State::Stuck,
        };
        value.remember(state, None);
        None
    }

    /// Nothing for a division by 0 or an index out of range, which only contradictory facts allow.
    fn compute_literals(
        &mut self,
        primitive: Primitive,
        arguments: &[Value<'a>],
        first: &Value<'a>,
        second: Option<&Value<'a>>,
    ) -> Option<Value<'a>> {
        let truth = |value: bool| Value::from(Kind::Bool(value));
        let wanted = matches!(primitive, Primitive::Equal(_));
        Some(match (primitive, first.kind(), second.map(Value::kind)) {
            (Primitive::Text(operation), ..) => self.compute_text(operation, [Some(first), second]),
            (_, Kind::Integer(left), Some(Kind::Integer(right))) => self.compute_integers(primitive, left, right)?,
            (Primitive::And, Kind::Bool(true), _) | (Primitive::Or, Kind::Bool(false), _) => arguments[1].clone(),
            (Primitive::And | Primitive::Or, Kind::Bool(_), _) => first.clone(),
            (Primitive::Not, Kind::Bool(value), _) => truth(!value),
            (Primitive::Absolute, Kind::Integer(value), _) => self.integer_value(value.abs()),
            (Primitive::Equal(_) | Primitive::Unequal(_), Kind::Bool(left), Some(Kind::Bool(right))) => {
                truth((left == right) == wanted)
            }
            (Primitive::Equal(_) | Primitive::Unequal(_), Kind::String(left), Some(Kind::String(right))) => {
                self.spend(left.len().min(right.len()) as u64 / 64);
                truth((left == right) == wanted)
            }
            (Primitive::Append, Kind::String(left), Some(Kind::String(right))) => {
                self.pay((left.len() + right.len()) as u64 / 6, || Kind::String([&**left, right].concat().into()))
            }
            (Primitive::Show, Kind::Integer(value), _) => {
                let cost = 4 * product_cost(words(value), words(value));
                self.pay(cost, || Kind::String(value.to_string().into()))
            }
            (Primitive::Tabulate, Kind::Integer(length), _) if *length >= IBig::ZERO => {
                let length = u64::try_from(length).unwrap_or(u64::MAX);
                let item = |index: u64| arguments[2].clone().apply(Value::integer(index), false);
                self.pay(length.saturating_mul(4), || Kind::Array(Box::new([])));
                // The items are made one by one, so that the budget sees what they hold.
                let items = (0..length).map_while(|index| self.spend(1).then(|| item(index))).collect();
                self.pay(0, || Kind::Array(items))
            }
            (Primitive::Get, Kind::Array(items), Some(Kind::Integer(index))) => {
                items.get(usize::try_from(index).ok()?)?.clone()
            }
            (Primitive::Set, Kind::Array(items), Some(Kind::Integer(index))) => {
                let index = usize::try_from(index).ok().filter(|index| *index < items.len())?;
                self.pay(items.len() as u64, || {
                    let mut items = items.clone();
                    items[index] = arguments[4].clone();
                    Kind::Array(items)
                })
            }
            (Primitive::Tabulate, Kind::Integer(_), _) => return None,
            _ => Kind::Absurd.into(),
        })
    }

    fn compute_text(&mut self, operation: TextOperation, heads: [Option<&Value<'a>>; 2]) -> Value<'a> {
        let (mut operands, mut bytes) = (Vec::new(), 0);
        for head in heads.into_iter().flatten() {
            match head.kind() {
                Kind::String(text) => {
                    bytes += text.len() as u64;
                    operands.push(TextOperand::Text(text));
                }
                Kind::Integer(integer) => operands.push(TextOperand::Integer(integer.clone())),
                _ => return Value::absurd(),
            }
        }
        let cost = if operation == TextOperation::ToInt { 4 * product_cost(bytes / 19, bytes / 19) } else { 0 };
        if !self.spend(cost.saturating_add(bytes / 6)) {
            return Value::error();
        }
        match operation.apply(&operands) {
            Some(TextResult::Text(text)) => Kind::String(text.into()).into(),
            Some(TextResult::Integer(integer)) => Kind::Integer(integer).into(),
            Some(TextResult::Truth(truth)) => Kind::Bool(truth).into(),
            Some(TextResult::CodePoints(text)) => {
                let item = |character: char| self.spend(4).then(|| Value::integer(u32::from(character)));
                let items = text.chars().map_while(item).collect();
                self.pay(0, || Kind::Array(items))
            }
            None => Value::absurd(),
        }
    }

    fn compute_integers(&mut self, primitive: Primitive, left: &IBig, right: &IBig) -> Option<Value<'a>> {
        let cost = match primitive {
            Primitive::Divide | Primitive::Remainder if right.is_zero() => return None,
            Primitive::Multiply | Primitive::Divide | Primitive::Remainder => product_cost(words(left), words(right)),
            _ => words(left).max(words(right)),
        };
        if !self.spend(cost) {
            return Some(Value::error());
        }
        let kind = match primitive {
            Primitive::Add => Kind::Integer(left + right),
            Primitive::Subtract => Kind::Integer(left - right),
            Primitive::Multiply => Kind::Integer(left * right),
            Primitive::Divide => Kind::Integer(left.div_euclid(right)),
            Primitive::Remainder => Kind::Integer(left.rem_euclid(right).into()),
            Primitive::Minimum => Kind::Integer(left.min(right).clone()),
            Primitive::Maximum => Kind::Integer(left.max(right).clone()),
            Primitive::Less => Kind::Bool(left < right),
            Primitive::LessOrEqual => Kind::Bool(left <= right),
            Primitive::Greater => Kind::Bool(left > right),
            Primitive::GreaterOrEqual => Kind::Bool(left >= right),
            Primitive::Equal(_) => Kind::Bool(left == right),
            Primitive::Unequal(_) => Kind::Bool(left != right),
            _ => return None,
        };
        Some(kind.into())
    }

    fn pay(&mut self, steps: u64, make: impl FnOnce() -> Kind<'a>) -> Value<'a> {
        if self.spend(steps) { make().into() } else { Value::error() }
    }
}
