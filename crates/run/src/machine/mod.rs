//! The general loop that runs the code, wherever `sprint` stops. The registers of the running call are the top of the stack, from `base` on.

mod calls;
mod effects;
mod sprint;
mod stack;
mod thunks;

use std::rc::Rc;

use smallvec::SmallVec;
use tenon_kernel::{Labels, Primitive};

use self::calls::Frame;
use self::effects::Handler;
use self::stack::Stack;
use crate::code::{Address, EVALUATE, Instruction, LabelId, Offset, Operand, Operands, PERFORM, Register};
use crate::program::{Layout, Program};
use crate::value::{Object, Parts, Value};
use crate::{Console, Failure, arithmetic};

/// Output is flushed after this many calls, a fraction of a millisecond.
const FLUSH_INTERVAL: isize = 1 << 13;

/// The longest array or buffer, of 2 GiB. A system that overcommits would grant more, and then kill the process.
const LONGEST: usize = 1 << 27;

pub enum Ending {
    Finished,
    Raised(Value),
}

pub struct Machine<'a> {
    pub program: Program<'a>,
    stack: Stack,
    frames: Vec<Frame>,
    handlers: Vec<Handler>,
    next: Address,
    base: usize,
    performing: bool,
    unit: Value,
    console: Console<'a>,
    until_flush: isize,
}

type Step = Result<(), Failure>;

impl<'a> Machine<'a> {
    pub fn new(mut program: Program<'a>, console: Console<'a>) -> Machine<'a> {
        let unit = Object::Data(program.layout(Layout::Record(Labels::empty().clone())), Parts::new()).into();
        Machine {
            program,
            stack: Stack::default(),
            frames: Vec::new(),
            handlers: Vec::new(),
            next: 0,
            base: 0,
            performing: false,
            unit,
            console,
            until_flush: FLUSH_INTERVAL,
        }
    }

    pub fn perform(&mut self, action: Value) -> Result<Ending, Failure> {
        self.start(PERFORM, action)
    }

    pub fn evaluate(&mut self, value: Value) -> Result<Value, Failure> {
        self.start(EVALUATE, value)?;
        Ok(self.stack.remove(0))
    }

    fn start(&mut self, address: Address, value: Value) -> Result<Ending, Failure> {
        self.frames.clear();
        self.stack.truncate(0);
        self.stack.push(value);
        (self.next, self.base, self.performing) = (address, 0, true);
        self.execute()
    }

    #[cold]
    pub fn flush(&mut self) -> Step {
        self.until_flush = FLUSH_INTERVAL;
        self.console.output.flush().map_err(Failure::Output)
    }

    /// Called before work of this size, so that no line waits behind a long computation.
    #[inline(always)]
    fn announce(&mut self, work: usize) -> Step {
        self.until_flush -= work as isize;
        if self.until_flush < 0 { self.flush() } else { Ok(()) }
    }

    #[inline(always)]
    fn read(&self, operand: Operand) -> &Value {
        read(&self.program.constants, &self.stack, self.base, operand)
    }

    #[inline(always)]
    fn write(&mut self, target: Register, value: Value) {
        self.stack[self.base + target as usize] = value;
    }

    #[inline(always)]
    fn jump(&mut self, offset: Offset) {
        self.next = self.next.wrapping_add_signed(offset);
    }

    fn gather(&self, operands: Operands) -> Box<[Value]> {
        self.program.operands(operands).iter().map(|operand| self.read(*operand).clone()).collect()
    }

    fn execute(&mut self) -> Result<Ending, Failure> {
        loop {
            self.sprint();
            let address = self.next as usize;
            self.next += 1;
            match self.program.code[address] {
                // These fail to sprint only if the program is wrong.
                Instruction::Move { .. }
                | Instruction::Captured { .. }
                | Instruction::Make { .. }
                | Instruction::Jump(_) => {
                    return Err(Failure::Impossible);
                }
                Instruction::Add { target, left, right } => self.compute(Primitive::Add, target, &[left, right])?,
                Instruction::Subtract { target, left, right } => {
                    self.compute(Primitive::Subtract, target, &[left, right])?
                }
                Instruction::Binary { primitive, target, left, right } => {
                    self.compute(primitive, target, &[left, right])?
                }
                Instruction::Test { accepted, target, left, right, .. } => {
                    self.compute(accepted.primitive(), target, &[left, right])?
                }
                Instruction::Compute { primitive, target, arguments } => {
                    let arguments: SmallVec<[Operand; 3]> = self.program.operands(arguments).into();
                    self.compute(primitive, target, &arguments)?;
                }
                Instruction::Array { target, items } => {
                    self.write(target, Object::Array(self.gather(items).into()).into())
                }
                Instruction::Closure { target, function, captured } => {
                    self.write(target, Object::Closure(function, self.gather(captured)).into());
                }
                Instruction::Select { target, record, label, .. } => self.select_afresh(target, record, label)?,

                Instruction::Repeat(offset) => {
                    self.jump(offset);
                    self.announce(1)?;
                }
                Instruction::JumpUnless { condition: operand, .. } | Instruction::Switch { scrutinee: operand, .. } => {
                    self.demand(&[operand])?
                }
                Instruction::Absurd => return Err(Failure::Impossible),

                Instruction::Call { mode, target, function, arguments } => {
                    self.pass(mode, target, arguments);
                    self.enter(function)?;
                }
                Instruction::Apply { mode, target, function, arguments } => {
                    let function = self.read(function).clone();
                    self.pass(mode, target, arguments);
                    self.apply(function)?;
                }
                Instruction::ApplyRest => self.apply_rest()?,
                Instruction::Return(result) => self.leave(self.read(result).clone()),
                Instruction::Compile(function) => {
                    self.program.compile(function);
                    self.enter(function)?;
                }

                Instruction::Delay { target, function, captured } => {
                    self.write(target, Value::thunk(function, self.gather(captured)));
                }
                Instruction::TryBinary { primitive, target, left, right } => {
                    self.try_binary(primitive, target, left, right)
                }
                Instruction::TrySelect { target, record, label } => self.try_select(target, record, label),
                Instruction::Force(operand) => self.force(operand)?,
                Instruction::Update(result) => self.update(result)?,

                Instruction::Reserve { target, length } => {
                    let mut items = Vec::new();
                    if self.allocate(length, |length| items.try_reserve_exact(length).ok())?.is_some() {
                        self.write(target, Object::Array(items).into());
                    }
                }
                Instruction::Next { index, array, length, offset } => {
                    let count = self.growing(array)?.len();
                    self.write(index, Value::Small(count as i64));
                    if self.read(length).as_index() == Some(count) {
                        self.jump(offset);
                    }
                }
                Instruction::Push { array, item } => {
                    let item = self.read(Operand::register(item)).clone();
                    self.growing(array)?.push(item);
                }

                Instruction::Effect { .. } | Instruction::Run(_) | Instruction::Catch { .. } if !self.performing => {
                    self.suspend();
                }
                Instruction::Effect { effect, target, arguments } => {
                    if let Some(raised) = self.effect(effect, target, arguments)? {
                        return Ok(Ending::Raised(raised));
                    }
                }
                Instruction::Run(action) => self.resume(action)?,
                Instruction::Finish(result) => {
                    self.leave(self.read(result).clone());
                    self.next += 1;
                }
                Instruction::Catch { raised, offset } => self.catch(raised, offset),
                Instruction::Uncatch => drop(self.handlers.pop()),
                Instruction::Halt => return Ok(Ending::Finished),
            }
        }
    }

    #[inline(never)]
    fn compute(&mut self, primitive: Primitive, target: Register, operands: &[Operand]) -> Step {
        if primitive != Primitive::Get {
            self.announce(operands.iter().map(|operand| arithmetic::size(self.read(*operand))).sum())?;
        }
        let arguments: SmallVec<[&Value; 3]> = operands.iter().map(|operand| self.read(*operand)).collect();
        let result = arithmetic::compute(primitive, &arguments);
        drop(arguments);
        match result {
            Some(result) => self.write(target, result),
            // The item that `set` stores is not inspected.
            None => self.demand(&operands[..operands.len().min(2)])?,
        }
        Ok(())
    }

    /// Looks the label up, and leaves its slot in the instruction for the next record of this layout.
    #[inline(never)]
    fn select_afresh(&mut self, target: Register, record: Operand, label: LabelId) -> Step {
        let value = self.read(record).clone();
        match (&value, value.object()) {
            (Value::Erased | Value::Postulate(_), _) => self.write(target, value),
            (_, Some(&Object::Data(layout, ref fields))) => {
                let slot = self.program.slot(layout, label).ok_or(Failure::Impossible)?;
                self.write(target, fields[slot].clone());
                self.program.code[self.next as usize - 1] =
                    Instruction::Select { target, record, label, layout, slot: slot as u32 };
            }
            _ => self.demand(&[record])?,
        }
        Ok(())
    }

    /// What `make` gives for a length, if there is room. Nothing if the length has to be forced first.
    #[inline(never)]
    fn allocate<Made>(
        &mut self,
        length: Operand,
        make: impl FnOnce(usize) -> Option<Made>,
    ) -> Result<Option<Made>, Failure> {
        let Some(wanted) = self.read(length).as_integer() else { return self.demand(&[length]).map(|()| None) };
        let too_long = || Failure::TooLong(wanted.to_string());
        let length = usize::try_from(&wanted).ok().filter(|length| *length <= LONGEST).ok_or_else(too_long)?;
        self.announce(length)?;
        make(length).ok_or_else(too_long).map(Some)
    }

    /// The array that `tabulate` is filling, which nothing else holds yet.
    fn growing(&mut self, array: Register) -> Result<&mut Vec<Value>, Failure> {
        match &mut self.stack[self.base + array as usize] {
            Value::Object(object) => match Rc::get_mut(object) {
                Some(Object::Array(items)) => Ok(items),
                _ => Err(Failure::Impossible),
            },
            _ => Err(Failure::Impossible),
        }
    }
}

#[inline(always)]
fn read<'v>(constants: &'v [Value], stack: &'v [Value], base: usize, operand: Operand) -> &'v Value {
    if operand.is_constant() { &constants[operand.index()] } else { &stack[base + operand.index()] }
}
