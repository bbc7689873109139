//! Functions and thunks. Each captures only the meanings that its code turns out to use.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Compiler;
use super::control::Exit;
use crate::code::{Function, Instruction, Operand, Operands, Register};
use crate::graph::{Node, NodeId, Operation};

/// The function that is being compiled.
#[derive(Default)]
pub struct Body {
    pub code: Vec<Instruction>,
    pub depth: u32,
    /// The registers in use at this point, and the most at any point.
    pub used: u32,
    pub registers: u32,
    /// It follows the arguments, so it is their number too.
    pub closure: Register,
    /// The registers that have been read since they were last given out for the parts of a case.
    pub read: FxHashSet<Operand>,
    captured: Vec<NodeId>,
    capture_indices: FxHashMap<NodeId, u32>,
}

impl Compiler<'_, '_> {
    pub(super) fn capture(&mut self, meaning: NodeId) -> Operand {
        let Body { captured, capture_indices, .. } = &mut self.body;
        let index = *capture_indices.entry(meaning).or_insert_with(|| {
            captured.push(meaning);
            captured.len() as u32 - 1
        });
        let target = self.registers(1);
        self.emit(Instruction::Captured { target, closure: self.body.closure, index });
        Operand::register(target)
    }

    /// The function whose code `write` emits, and the operands that its closure must hold.
    pub(super) fn function(&mut self, arity: u32, write: impl FnOnce(&mut Self)) -> (Function, Operands) {
        let inner = Body { depth: self.body.depth + 1, closure: arity, ..Body::default() };
        let outer = std::mem::replace(&mut self.body, inner);
        self.registers(arity + 1);
        self.scoped(write);
        let Body { code, registers, captured, .. } = std::mem::replace(&mut self.body, outer);
        let captured: Vec<Operand> =
            captured.into_iter().filter_map(|meaning| self.find(meaning)).map(|found| found.operand).collect();
        (Function { entry: self.program.append(&code), arity, registers }, self.program.add_operands(&captured))
    }

    pub(super) fn lambda(&mut self, id: NodeId) -> (Function, Operands) {
        let Node { operation: Operation::Lambda { level, arity, .. }, parts } = self.graph.node(id).clone() else {
            return self.thunk(id);
        };
        self.function(arity, |this| {
            for (register, level) in [arity].into_iter().chain(0..arity).zip(level..) {
                let parameter = this.graph.parameter(level);
                this.remember(parameter, Operand::register(register), false);
            }
            this.finish(parts[0], Exit::Tail);
        })
    }

    pub(super) fn thunk(&mut self, id: NodeId) -> (Function, Operands) {
        self.function(0, |this| {
            // The thunk's own cell.
            this.registers(1);
            let result = this.value(id);
            this.emit(Instruction::Update(result));
        })
    }
}
