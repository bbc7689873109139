//! Calls and returns. A caller's registers end where its callee's begin, so a frame holds no size.

use super::{Machine, Step};
use crate::Failure;
use crate::code::{APPLY_REST, Address, FunctionId, Mode, Operand, Operands, Register};
use crate::value::{Object, Value};

/// Makes an error of a recursion that would take all memory. It is just under 512 MiB of registers, so that the
/// arguments of the last call do not double the stack once more.
pub const DEEPEST: usize = (1 << 25) - (1 << 16);

/// A call that waits for another.
#[derive(Clone, Copy)]
pub struct Frame {
    pub next: Address,
    pub base: u32,
    pub target: Operand,
    pub performing: bool,
}

#[inline(always)]
pub fn check_depth(top: usize) -> Step {
    if top > DEEPEST { Err(Failure::StackFull) } else { Ok(()) }
}

impl Machine<'_> {
    /// Makes the running call wait, and starts one whose registers begin at `base`.
    #[inline(always)]
    pub(super) fn wait(&mut self, target: Operand, base: usize, performing: bool) {
        self.frames.push(Frame { next: self.next, base: self.base as u32, target, performing: self.performing });
        (self.base, self.performing) = (base, performing);
    }

    /// Starts a call whose only registers are its arguments.
    #[inline(always)]
    pub(super) fn pass(&mut self, mode: Mode, target: Register, arguments: Operands) {
        let (top, arguments) = (self.stack.top(), self.program.operands(arguments));
        self.stack.raise(top + arguments.len());
        let (own, new) = self.stack.split_at_mut(top);
        for (register, argument) in new.iter_mut().zip(arguments) {
            *register = super::read(&self.program.constants, own, self.base, *argument).clone();
        }
        if mode == Mode::Tail {
            let count = self.stack.top() - top;
            (0..count).for_each(|index| self.stack.swap(self.base + index, top + index));
            self.stack.truncate(self.base + count);
        } else {
            self.wait(Operand::register(target), top, mode == Mode::Runs && self.performing);
        }
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, function: FunctionId) -> Step {
        let function = self.program.functions[function as usize];
        self.next = function.entry;
        let top = self.base + function.registers as usize;
        check_depth(top)?;
        self.stack.raise(top);
        self.announce(1)
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, result: Value) {
        self.stack.truncate(self.base);
        if let Some(Frame { next, base, target, performing }) = self.frames.pop() {
            (self.next, self.base, self.performing) = (next, base as usize, performing);
            self.replace(target, result);
        }
    }

    #[inline(always)]
    pub(super) fn replace(&mut self, operand: Operand, value: Value) {
        match operand.is_constant() {
            true => self.program.constants[operand.index()] = value,
            false => self.stack[self.base + operand.index()] = value,
        }
    }

    /// Applies a function to the registers of the call that has just been started.
    #[inline(always)]
    pub(super) fn apply(&mut self, function: Value) -> Step {
        match function.object() {
            Some(&Object::Closure(id, _)) if self.arity(id) == self.stack.top() - self.base => {
                self.stack.push(function);
                self.enter(id)
            }
            _ => self.apply_other(function),
        }
    }

    #[inline(always)]
    fn arity(&self, function: FunctionId) -> usize {
        self.program.functions[function as usize].arity as usize
    }

    #[inline(never)]
    fn apply_other(&mut self, function: Value) -> Step {
        let base = self.base;
        match (&function, function.object()) {
            (Value::Erased | Value::Postulate(_), _) => self.leave(function),
            (_, Some(Object::Partial(held))) => {
                self.stack.insert(base, &held[1..]);
                return self.apply(held[0].clone());
            }
            (_, Some(&Object::Closure(id, _))) if self.arity(id) > self.stack.top() - base => {
                let held = [function].into_iter().chain(self.stack.take_from(base)).collect();
                self.leave(Object::Partial(held).into());
            }
            (_, Some(&Object::Closure(id, _))) => {
                // The spare arguments wait in a call of their own, behind a register for the function's result.
                let arity = self.arity(id);
                let top = self.stack.top();
                self.stack[base..top].rotate_left(arity);
                self.stack.insert(base, &[Value::Erased]);
                self.next = APPLY_REST;
                self.wait(Operand::register(0), self.stack.top() - arity, false);
                return self.apply(function);
            }
            (_, Some(Object::Thunk(_))) => {
                self.stack.insert(base, &[function]);
                self.next = APPLY_REST;
            }
            _ => return Err(Failure::Impossible),
        }
        Ok(())
    }

    pub(super) fn apply_rest(&mut self) -> Step {
        if self.stack[self.base].as_thunk().is_some() {
            return self.force(Operand::register(0));
        }
        let function = self.stack.remove(self.base);
        self.apply(function)
    }
}
