//! Forcing thunks, and doing without them where a solution's operands are at hand.

use tenon_kernel::Primitive;

use super::{Machine, Step};
use crate::Failure;
use crate::arithmetic;
use crate::code::{LabelId, Operand, Register, SUM, THUNK_CELL};
use crate::value::{Object, Thunk, Value};

/// A product that nobody may need is computed only on operands of up to this many words, since squaring in a loop
/// would take exponential time.
const CHEAP_FACTOR: usize = 4;

impl Machine<'_> {
    /// For an instruction that cannot use these operands: forces the first thunk among them, or says what is wrong.
    #[cold]
    pub(super) fn demand(&mut self, operands: &[Operand]) -> Step {
        for operand in operands {
            match self.read(*operand) {
                Value::Postulate(name) => return Err(Failure::Postulate(*name)),
                value if value.as_thunk().is_some() => return self.force(*operand),
                _ => {}
            }
        }
        Err(Failure::Impossible)
    }

    /// Replaces a thunk by its result, after which the current instruction is run again.
    #[inline(never)]
    pub(super) fn force(&mut self, operand: Operand) -> Step {
        self.next -= 1;
        let thunk = self.read(operand).clone();
        let Some(cell) = thunk.as_thunk() else { return Err(Failure::Impossible) };
        match cell.take() {
            Thunk::Running => Err(Failure::Circular),
            Thunk::Done(result) => {
                cell.replace(Thunk::Done(result.clone()));
                self.replace(operand, result);
                Ok(())
            }
            Thunk::Pending(closure) => {
                let Some(&Object::Closure(function, _)) = closure.object() else { return Err(Failure::Impossible) };
                self.wait(operand, self.stack.top(), false);
                self.stack.push(closure);
                self.stack.push(thunk);
                self.enter(function)
            }
        }
    }

    pub(super) fn update(&mut self, operand: Operand) -> Step {
        let result = self.read(operand).clone();
        if result.as_thunk().is_some() {
            return self.force(operand);
        }
        let cell = self.read(Operand::register(THUNK_CELL)).as_thunk().ok_or(Failure::Impossible)?;
        cell.replace(Thunk::Done(result.clone()));
        self.leave(result);
        Ok(())
    }

    #[inline]
    pub(super) fn try_binary(&mut self, primitive: Primitive, target: Register, left: Operand, right: Operand) {
        let result = cheaply(primitive, self.read(left), self.read(right));
        self.skip_delay(target, result);
    }

    pub(super) fn try_select(&mut self, target: Register, record: Operand, label: LabelId) {
        let record = self.read(record).settled();
        let field = match (&record, record.object()) {
            (Value::Erased | Value::Postulate(_), _) => Some(record.clone()),
            (_, Some(Object::Data(layout, fields))) => {
                self.program.slot(*layout, label).map(|slot| fields[slot].settled())
            }
            _ => None,
        };
        self.skip_delay(target, field);
    }

    #[inline]
    fn skip_delay(&mut self, target: Register, result: Option<Value>) {
        if let Some(result) = result {
            self.write(target, result);
            self.next += 1;
        }
    }
}

#[inline(never)]
fn cheaply(primitive: Primitive, left: &Value, right: &Value) -> Option<Value> {
    let (left, right) = (left.settled(), right.settled());
    match (primitive, &left, &right) {
        (Primitive::Add, thunk, &Value::Small(amount)) | (Primitive::Add, &Value::Small(amount), thunk)
            if thunk.as_thunk().is_some() =>
        {
            Some(shifted(thunk, amount))
        }
        (Primitive::Subtract, thunk, Value::Small(amount)) if thunk.as_thunk().is_some() => {
            Some(shifted(thunk, amount.checked_neg()?))
        }
        (Primitive::Multiply, ..) if arithmetic::size(&left).max(arithmetic::size(&right)) > CHEAP_FACTOR => None,
        _ => arithmetic::compute(primitive, &[&left, &right]),
    }
}

/// A thunk plus a number. Such sums merge, so an index that counts on from an unforced one takes constant space.
fn shifted(thunk: &Value, amount: i64) -> Value {
    let state = thunk.as_thunk().map(|cell| cell.borrow().clone());
    if let Some(Thunk::Pending(closure)) = state
        && let Some(Object::Closure(SUM, captured)) = closure.object()
        && let [start, Value::Small(earlier)] = &**captured
        && let Some(total) = earlier.checked_add(amount)
    {
        return Value::thunk(SUM, [start.clone(), Value::Small(total)].into());
    }
    Value::thunk(SUM, [thunk.clone(), Value::Small(amount)].into())
}
