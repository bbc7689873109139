//! The commonest instructions on their commonest operands, with the machine's state in local variables.
//!
//! It stops before the first instruction that needs more, such as a thunk forced, a large integer or a longer stack,
//! and leaves that one to the general loop.

use tenon_kernel::Primitive;

use super::Machine;
use super::calls::{DEEPEST, Frame};
use crate::arithmetic;
use crate::code::{Branch, Effect, Instruction, Mode, Operand, Register};
use crate::value::{Object, Truth, Value, parts_from};

/// The registers of the running call, with the spare ones after them.
struct Window<'w> {
    constants: &'w [Value],
    registers: &'w mut [Value],
}

impl Window<'_> {
    #[inline(always)]
    fn read(&self, operand: Operand) -> &Value {
        super::read(self.constants, self.registers, 0, operand)
    }

    #[inline(always)]
    fn write(&mut self, target: Register, value: Value) {
        self.registers[target as usize] = value;
    }

    #[inline(always)]
    fn binary(&mut self, primitive: Primitive, target: Register, left: Operand, right: Operand) -> Option<()> {
        let result = arithmetic::quick(primitive, self.read(left), self.read(right))?;
        self.write(target, result);
        Some(())
    }

    #[inline(always)]
    fn effect(&self, effect: Effect, [first, second, third]: &[Operand; 3], unit: &Value) -> Option<Value> {
        let (index, stored) = match effect {
            Effect::Pure => return Some(self.read(*first).clone()),
            Effect::ReadRef => (0, None),
            Effect::WriteRef => (0, Some(second)),
            Effect::ReadBuffer => (self.read(*second).as_index()?, None),
            Effect::WriteBuffer => (self.read(*second).as_index()?, Some(third)),
            _ => return None,
        };
        let Object::Cells(cells) = self.read(*first).object()? else { return None };
        let Some(stored) = stored else { return cells.borrow().load(index) };
        cells.borrow_mut().store(index, self.read(*stored))?;
        Some(unit.clone())
    }
}

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn sprint(&mut self) {
        let program = &self.program;
        let (code, constants) = (&program.code[..], &program.constants[..]);
        let (stack, top) = self.stack.parts();
        let mut window = Window { constants, registers: &mut stack[self.base..] };
        let mut next = self.next as usize;
        // Each arm gives the distance to the next instruction, counted as a jump's is.
        loop {
            let offset = match code[next] {
                Instruction::Move { target, source } => {
                    window.write(target, window.read(source).clone());
                    0
                }
                Instruction::Captured { target, closure, index } => {
                    let Some(Object::Closure(_, captured)) = window.registers[closure as usize].object() else { break };
                    window.write(target, captured[index as usize].clone());
                    0
                }
                Instruction::Add { target, left, right } => {
                    let Some(()) = window.binary(Primitive::Add, target, left, right) else { break };
                    0
                }
                Instruction::Subtract { target, left, right } => {
                    let Some(()) = window.binary(Primitive::Subtract, target, left, right) else { break };
                    0
                }
                Instruction::Binary { primitive, target, left, right } => {
                    let Some(()) = window.binary(primitive, target, left, right) else { break };
                    0
                }
                Instruction::TryBinary { primitive, target, left, right } => {
                    let Some(()) = window.binary(primitive, target, left, right) else { break };
                    1
                }
                Instruction::Test { accepted, target, left, right, offset } => {
                    let (Value::Small(left), Value::Small(right)) = (window.read(left), window.read(right)) else {
                        break;
                    };
                    let holds = accepted.has(left.cmp(right));
                    window.write(target, holds.into());
                    if holds { 1 } else { 1 + offset }
                }
                Instruction::Make { target, layout, parts } => {
                    let parts = parts_from(program.operands(parts), |operand| window.read(*operand).clone());
                    window.write(target, Object::Data(layout, parts).into());
                    0
                }
                Instruction::Select { target, record, layout, slot, .. } => match window.read(record).object() {
                    Some(Object::Data(found, fields)) if *found == layout => {
                        window.write(target, fields[slot as usize].clone());
                        0
                    }
                    _ => break,
                },
                Instruction::TrySelect { target, record, label } => {
                    let Some(Object::Data(layout, fields)) = window.read(record).object() else { break };
                    let Some(slot) = program.slot(*layout, label) else { break };
                    window.write(target, fields[slot].settled());
                    1
                }
                Instruction::Jump(offset) => offset,
                Instruction::Repeat(offset) if self.until_flush > 0 => {
                    self.until_flush -= 1;
                    offset
                }
                Instruction::JumpUnless { condition, offset } => match window.read(condition) {
                    Value::Bool(Truth::True) => 0,
                    Value::Bool(Truth::False) => offset,
                    _ => break,
                },
                Instruction::Switch { scrutinee, table, parts } => {
                    // The scrutinee is in an earlier register than its parts.
                    let (earlier, registers) = window.registers.split_at_mut(parts as usize);
                    let Some(Object::Data(layout, parts)) = super::read(constants, earlier, 0, scrutinee).object()
                    else {
                        break;
                    };
                    let table = &program.tables[table as usize];
                    let Ok(branch) = table.binary_search_by_key(layout, |branch| branch.layout) else { break };
                    let Branch { offset, parts: count, .. } = table[branch];
                    registers
                        .iter_mut()
                        .zip(&parts[..count as usize])
                        .for_each(|(register, part)| *register = part.clone());
                    offset
                }
                Instruction::Force(operand) if window.read(operand).as_thunk().is_none() => 0,
                Instruction::Effect { effect, target, ref arguments } if self.performing => {
                    let Some(result) = window.effect(effect, arguments, &self.unit) else { break };
                    window.write(target, result);
                    0
                }
                Instruction::Call { mode: mode @ (Mode::Value | Mode::Runs), target, function, arguments } => {
                    let (function, size) = (program.functions[function as usize], *top - self.base);
                    let end = *top + function.registers as usize;
                    if end > DEEPEST.min(self.base + window.registers.len()) || self.until_flush <= 0 {
                        break;
                    }
                    let (own, new) = window.registers.split_at_mut(size);
                    for (register, argument) in new.iter_mut().zip(program.operands(arguments)) {
                        *register = super::read(constants, own, 0, *argument).clone();
                    }
                    let (target, performing) = (Operand::register(target), self.performing);
                    self.frames.push(Frame { next: next as u32 + 1, base: self.base as u32, target, performing });
                    (self.base, self.performing, *top) = (*top, performing && mode == Mode::Runs, end);
                    self.until_flush -= 1;
                    (window.registers, next) = (new, function.entry as usize);
                    continue;
                }
                Instruction::Return(result) => {
                    let Some(frame) = self.frames.pop_if(|frame| !frame.target.is_constant()) else { break };
                    let result = window.read(result).clone();
                    super::stack::clear(&mut window.registers[..*top - self.base]);
                    (*top, self.base, self.performing) = (self.base, frame.base as usize, frame.performing);
                    window = Window { constants, registers: &mut stack[self.base..] };
                    window.write(frame.target.index() as Register, result);
                    next = frame.next as usize;
                    continue;
                }
                _ => break,
            };
            next = (next + 1).wrapping_add_signed(offset as isize);
        }
        self.next = next as u32;
    }
}
