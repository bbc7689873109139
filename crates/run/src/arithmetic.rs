//! The primitives on integers, Booleans, strings and arrays. Each gives nothing for operands that it cannot take.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, RemEuclid};
use smallvec::SmallVec;
use tenon_kernel::{Primitive, TextOperand, TextOperation, TextResult};

use crate::value::{Object, Value};

/// On operands that own no memory. Nothing, too, if the result would not fit a word.
#[inline(always)]
pub fn quick(primitive: Primitive, left: &Value, right: &Value) -> Option<Value> {
    let (&Value::Small(left), &Value::Small(right)) = (left, right) else {
        let (Value::Bool(left), Value::Bool(right)) = (left, right) else { return None };
        return Some(equality(primitive, left == right));
    };
    Some(match primitive {
        Primitive::Add => Value::Small(left.checked_add(right)?),
        Primitive::Subtract => Value::Small(left.checked_sub(right)?),
        Primitive::Multiply => Value::Small(left.checked_mul(right)?),
        Primitive::Divide => Value::Small(left.checked_div_euclid(right)?),
        Primitive::Remainder => Value::Small(left.checked_rem_euclid(right)?),
        Primitive::Minimum => Value::Small(left.min(right)),
        Primitive::Maximum => Value::Small(left.max(right)),
        Primitive::Less => (left < right).into(),
        Primitive::LessOrEqual => (left <= right).into(),
        Primitive::Greater => (left > right).into(),
        Primitive::GreaterOrEqual => (left >= right).into(),
        _ => equality(primitive, left == right),
    })
}

#[inline(always)]
fn equality(primitive: Primitive, equal: bool) -> Value {
    (equal == matches!(primitive, Primitive::Equal(_))).into()
}

/// `arguments` are the explicit ones.
pub fn compute(primitive: Primitive, arguments: &[&Value]) -> Option<Value> {
    match (primitive, arguments) {
        (Primitive::Text(operation), _) => text(operation, arguments),
        (Primitive::Show, [integer]) => Some(Object::String(integer.as_integer()?.to_string().into()).into()),
        (Primitive::Append, [left, right]) => {
            Some(Object::String([left.as_string()?, right.as_string()?].concat().into()).into())
        }
        (Primitive::Get, [array, index]) => items(array)?.get(index.as_index()?).cloned(),
        (Primitive::Set, [array, index, item]) => {
            let (array, index) = (items(array)?, index.as_index()?);
            let mut items = array.to_vec();
            *items.get_mut(index)? = (*item).clone();
            Some(Object::Array(items).into())
        }
        (_, [left, right]) => match (left.as_string(), right.as_string()) {
            (Some(left), Some(right)) => Some(equality(primitive, left == right)),
            _ => quick(primitive, left, right).or_else(|| large(primitive, left.as_integer()?, right.as_integer()?)),
        },
        _ => None,
    }
}

fn text(operation: TextOperation, arguments: &[&Value]) -> Option<Value> {
    fn operand(value: &Value) -> Option<TextOperand<'_>> {
        value.as_string().map(TextOperand::Text).or_else(|| value.as_integer().map(TextOperand::Integer))
    }
    let operands: SmallVec<[_; 2]> = arguments.iter().map(|value| operand(value)).collect::<Option<_>>()?;
    Some(match operation.apply(&operands)? {
        TextResult::Text(text) => Object::String(text.into()).into(),
        TextResult::Integer(integer) => integer.into(),
        TextResult::Truth(truth) => truth.into(),
        TextResult::CodePoints(text) => {
            Object::Array(text.chars().map(|character| Value::Small(u32::from(character).into())).collect()).into()
        }
    })
}

fn items(array: &Value) -> Option<&[Value]> {
    match array.object()? {
        Object::Array(items) => Some(items),
        _ => None,
    }
}

fn large(primitive: Primitive, left: IBig, right: IBig) -> Option<Value> {
    Some(match primitive {
        Primitive::Divide | Primitive::Remainder if right.is_zero() => return None,
        Primitive::Add => (left + right).into(),
        Primitive::Subtract => (left - right).into(),
        Primitive::Multiply => (left * right).into(),
        Primitive::Divide => left.div_euclid(right).into(),
        Primitive::Remainder => IBig::from(left.rem_euclid(right)).into(),
        Primitive::Minimum => left.min(right).into(),
        Primitive::Maximum => left.max(right).into(),
        Primitive::Less => (left < right).into(),
        Primitive::LessOrEqual => (left <= right).into(),
        Primitive::Greater => (left > right).into(),
        Primitive::GreaterOrEqual => (left >= right).into(),
        _ => equality(primitive, left == right),
    })
}

/// About how many words a primitive has to read of this operand.
pub fn size(value: &Value) -> usize {
    match value.object() {
        Some(Object::Large(integer)) => integer.bit_len() / 64,
        Some(Object::String(text)) => text.len() / 8,
        Some(Object::Array(items)) => items.len(),
        _ => 0,
    }
}
