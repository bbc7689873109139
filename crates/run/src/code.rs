//! The machine's instructions.
//!
//! A call's registers are its arguments, then the closure that was called, then a thunk's own cell, then its own
//! values. An instruction that finds a thunk where it must look forces it in place, and is then run again.
//!
//! A call is *performing* if its caller will run the action that it gives at once. Then it does its effects as it comes
//! to them. Otherwise its first effect stops it, and its registers become the action.

use std::cmp::Ordering;

use tenon_kernel::{Primitive, Scalar};

pub type Address = u32;
pub type Register = u32;
pub type FunctionId = u32;
pub type LayoutId = u32;
pub type LabelId = u32;

/// Counted from the next instruction.
pub type Offset = i32;

/// A register or a constant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Operand(u32);

const CONSTANT: u32 = 1 << 31;

impl Operand {
    pub const fn register(register: Register) -> Operand {
        Operand(register)
    }

    pub const fn constant(index: usize) -> Operand {
        Operand(index as u32 | CONSTANT)
    }

    #[inline(always)]
    pub fn is_constant(self) -> bool {
        self.0 & CONSTANT != 0
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 & !CONSTANT) as usize
    }
}

/// A run of the program's table of operands.
#[derive(Clone, Copy)]
pub struct Operands {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Value,
    /// A `Run` of the target follows.
    Runs,
    Tail,
}

/// One case of a `Switch`.
#[derive(Clone, Copy)]
pub struct Branch {
    pub layout: LayoutId,
    pub offset: Offset,
    /// How many of the first parts the branch may read. Copying another would only cost a miss in the cache.
    pub parts: u32,
}

/// A comparison, as one bit each for less, equal and greater.
#[derive(Clone, Copy)]
pub struct Orderings(u8);

/// In the order of their bits, from 1.
const COMPARISONS: [Primitive; 6] = [
    Primitive::Less,
    Primitive::Equal(Scalar::Int),
    Primitive::LessOrEqual,
    Primitive::Greater,
    Primitive::Unequal(Scalar::Int),
    Primitive::GreaterOrEqual,
];

impl Orderings {
    pub fn of(primitive: Primitive) -> Option<Orderings> {
        COMPARISONS.iter().position(|comparison| *comparison == primitive).map(|index| Orderings(index as u8 + 1))
    }

    pub fn primitive(self) -> Primitive {
        COMPARISONS[usize::from(self.0) - 1]
    }

    #[inline(always)]
    pub fn has(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 != 0
    }
}

/// The operations of `Std.Io` that take no action as an argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Effect {
    Pure,
    Raise,
    Print,
    ReadLine,
    Arguments,
    NewRef,
    ReadRef,
    WriteRef,
    NewBuffer,
    ReadBuffer,
    WriteBuffer,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Instruction {
    Move {
        target: Register,
        source: Operand,
    },
    Captured {
        target: Register,
        closure: Register,
        index: u32,
    },
    Add {
        target: Register,
        left: Operand,
        right: Operand,
    },
    Subtract {
        target: Register,
        left: Operand,
        right: Operand,
    },
    /// A comparison of integers. On small ones it also does the work of the `JumpUnless` that follows.
    Test {
        accepted: Orderings,
        target: Register,
        left: Operand,
        right: Operand,
        offset: Offset,
    },
    Binary {
        primitive: Primitive,
        target: Register,
        left: Operand,
        right: Operand,
    },
    Compute {
        primitive: Primitive,
        target: Register,
        arguments: Operands,
    },
    Make {
        target: Register,
        layout: LayoutId,
        parts: Operands,
    },
    Array {
        target: Register,
        items: Operands,
    },
    Closure {
        target: Register,
        function: FunctionId,
        captured: Operands,
    },
    /// `slot` is where the label was in the `layout` that was last seen here.
    Select {
        target: Register,
        record: Operand,
        label: LabelId,
        layout: LayoutId,
        slot: u32,
    },

    Jump(Offset),
    /// Jumps back to the start of the function, which has put new arguments in their registers.
    Repeat(Offset),
    JumpUnless {
        condition: Operand,
        offset: Offset,
    },
    /// Jumps by one of the program's tables, and puts the parts in the registers from `parts` on.
    Switch {
        scrutinee: Operand,
        table: u32,
        parts: Register,
    },
    Absurd,

    /// With exactly the arguments that the function takes.
    Call {
        mode: Mode,
        target: Register,
        function: FunctionId,
        arguments: Operands,
    },
    Apply {
        mode: Mode,
        target: Register,
        function: Operand,
        arguments: Operands,
    },
    /// Applies the first register to all the others, as a tail call.
    ApplyRest,
    Return(Operand),
    /// The whole code of a global until it is first entered.
    Compile(FunctionId),

    Delay {
        target: Register,
        function: FunctionId,
        captured: Operands,
    },
    /// These two skip the `Delay` that follows if they can do without it.
    TryBinary {
        primitive: Primitive,
        target: Register,
        left: Operand,
        right: Operand,
    },
    TrySelect {
        target: Register,
        record: Operand,
        label: LabelId,
    },
    Force(Operand),
    /// Returns from a thunk, which keeps the result.
    Update(Operand),

    /// Makes an empty array that `Next` and `Push` fill.
    Reserve {
        target: Register,
        length: Operand,
    },
    /// Gives the next index of an array, or jumps if it is full.
    Next {
        index: Register,
        array: Register,
        length: Operand,
        offset: Offset,
    },
    Push {
        array: Register,
        item: Register,
    },

    Effect {
        effect: Effect,
        target: Register,
        arguments: [Operand; 3],
    },
    /// Replaces an action by its result.
    Run(Register),
    /// Returns the result of an action that has been performed, past the caller's `Run`.
    Finish(Operand),
    /// Until `Uncatch`, a raise jumps by `offset` with its value in `raised`.
    Catch {
        raised: Register,
        offset: Offset,
    },
    Uncatch,
    Halt,
}

#[derive(Clone, Copy)]
pub struct Function {
    pub entry: Address,
    pub arity: u32,
    pub registers: u32,
}

/// In a thunk's call.
pub const THUNK_CELL: Register = 1;

/// Where the parts of [`FIXED_CODE`] start.
pub const PERFORM: Address = 0;
pub const EVALUATE: Address = 2;
pub const APPLY_REST: Address = 4;
const ADD: Address = 5;

/// What every program starts with.
pub const FIXED_CODE: [Instruction; 9] = [
    Instruction::Run(0),
    Instruction::Halt,
    Instruction::Force(Operand::register(0)),
    Instruction::Halt,
    Instruction::ApplyRest,
    Instruction::Captured { target: 2, closure: 0, index: 0 },
    Instruction::Captured { target: 3, closure: 0, index: 1 },
    Instruction::Add { target: 2, left: Operand::register(2), right: Operand::register(3) },
    Instruction::Update(Operand::register(2)),
];

/// The function of a thunk that adds a small integer to another thunk.
pub const SUM: FunctionId = 0;
pub const FIXED_FUNCTIONS: [Function; 1] = [Function { entry: ADD, arity: 0, registers: 4 }];
