//! Performing actions. Only a performing call gets here, so no thunk is ever running between a raise and its handler.

use std::cell::RefCell;

use tenon_kernel::Labels;
use tenon_name::Name;

use super::calls::check_depth;
use super::{Machine, Step};
use crate::Failure;
use crate::cells::Cells;
use crate::code::{Address, Effect, Offset, Operand, Register};
use crate::program::Layout;
use crate::value::{Object, Value};

/// The state of the machine at a `catch`.
pub struct Handler {
    next: Address,
    raised: Register,
    base: usize,
    top: usize,
    frames: usize,
}

impl Machine<'_> {
    /// Returns the running call as an action that starts at the current instruction.
    #[inline(never)]
    pub(super) fn suspend(&mut self) {
        let registers = self.stack.take_from(self.base).collect();
        self.leave(Object::Action(self.next - 1, registers).into());
    }

    #[inline(never)]
    pub(super) fn resume(&mut self, register: Register) -> Step {
        let operand = Operand::register(register);
        if !matches!(self.read(operand).object(), Some(Object::Action(..))) {
            return self.demand(&[operand]);
        }
        // Taken out, so that what the action holds is freed as it goes on.
        let action = std::mem::take(&mut self.stack[self.base + operand.index()]);
        if let Some(Object::Action(address, registers)) = action.object() {
            // It may end by giving another action, and then comes back to this instruction.
            self.next -= 1;
            self.wait(operand, self.stack.top(), true);
            check_depth(self.base + registers.len())?;
            self.stack.insert(self.base, registers);
            self.next = *address;
        }
        self.announce(1)
    }

    pub(super) fn catch(&mut self, raised: Register, offset: Offset) {
        let next = self.next.wrapping_add_signed(offset);
        self.handlers.push(Handler { next, raised, base: self.base, top: self.stack.top(), frames: self.frames.len() });
    }

    /// Gives the value back if nothing catches it.
    fn raise(&mut self, value: Value) -> Option<Value> {
        let Some(Handler { next, raised, base, top, frames }) = self.handlers.pop() else { return Some(value) };
        self.stack.truncate(top);
        self.frames.truncate(frames);
        (self.next, self.base) = (next, base);
        self.write(raised, value);
        None
    }

    /// Gives what was raised, if nothing catches it.
    #[inline]
    pub(super) fn effect(
        &mut self,
        effect: Effect,
        target: Register,
        [first, second, _]: [Operand; 3],
    ) -> Result<Option<Value>, Failure> {
        let cells = |cells: Cells| Value::from(Object::Cells(RefCell::new(cells)));
        let result = match effect {
            Effect::Raise => return Ok(self.raise(self.read(first).clone())),
            Effect::Print => self.print(first)?,
            Effect::ReadLine => Some(self.read_line()?),
            Effect::Arguments => Some(self.arguments()),
            Effect::NewRef => Some(cells(Cells::Values([self.read(first).clone()].into()))),
            Effect::NewBuffer => {
                let value = self.read(second).clone();
                let Some(made) = self.allocate(first, |length| Cells::filled(length, value))? else { return Ok(None) };
                Some(cells(made))
            }
            // These fail to sprint only on an operand that has yet to be forced.
            Effect::Pure | Effect::ReadRef | Effect::WriteRef | Effect::ReadBuffer | Effect::WriteBuffer => None,
        };
        match result {
            Some(result) => self.write(target, result),
            None if matches!(effect, Effect::ReadBuffer | Effect::WriteBuffer) => self.demand(&[first, second])?,
            None => self.demand(&[first])?,
        }
        Ok(None)
    }

    fn print(&mut self, line: Operand) -> Result<Option<Value>, Failure> {
        let line = self.read(line).clone();
        let Some(line) = line.as_string() else { return Ok(None) };
        let output = &mut self.console.output;
        output.write_all(line.as_bytes()).and_then(|()| output.write_all(b"\n")).map_err(Failure::Output)?;
        Ok(Some(self.unit.clone()))
    }

    #[inline(never)]
    fn read_line(&mut self) -> Result<Value, Failure> {
        self.flush()?;
        let mut line = String::new();
        let (tag, payload) = match self.console.input.read_line(&mut line).map_err(Failure::Input)? {
            0 => ("none", self.unit.clone()),
            _ => ("some", Object::String(line.lines().next().unwrap_or_default().into()).into()),
        };
        Ok(Object::Data(self.program.layout(Layout::Tag(Name::new(tag))), smallvec::smallvec![payload]).into())
    }

    #[inline(never)]
    fn arguments(&mut self) -> Value {
        let items: Vec<Value> =
            self.console.arguments.iter().map(|text| Object::String(text.as_str().into()).into()).collect();
        let parts = [Value::Small(items.len() as i64), Object::Array(items).into()];
        Object::Data(self.program.layout(Layout::Record(Labels::package().clone())), parts.into()).into()
    }
}
