//! Actions. A `do` block becomes straight code, which builds no action and no closure when it is performed at once.

use super::Compiler;
use super::control::Exit;
use crate::code::{Instruction, Mode, Operand, Register};
use crate::graph::{Action, Node, NodeId, Operation};

impl Compiler<'_, '_> {
    /// An action that is kept for later is a call of its own, which stops at its first effect.
    pub(super) fn action_value(&mut self, id: NodeId, parts: &[NodeId], target: Register) -> Instruction {
        // Evaluated out here, they stay available to the solutions that copy them.
        for part in parts {
            if self.continuation(*part).is_none() {
                self.value(*part);
            }
        }
        let (function, captured) = self.function(0, |this| this.finish(id, Exit::Tail));
        let function = self.program.add_function(function);
        self.emit(Instruction::Closure { target, function, captured });
        let arguments = self.program.add_operands(&[]);
        Instruction::Apply { mode: Mode::Value, target, function: Operand::register(target), arguments }
    }

    /// The level and body of a lambda that is written in place, takes one argument and does not call itself.
    fn continuation(&mut self, id: NodeId) -> Option<(u32, NodeId)> {
        match self.graph.node(id) {
            Node { operation: Operation::Lambda { level, arity: 1, recursive: false }, parts }
                if !self.is_available(id) =>
            {
                Some((*level, parts[0]))
            }
            _ => None,
        }
    }

    pub(super) fn perform(&mut self, action: Action, parts: &[NodeId], exit: Exit) {
        let result = match exit {
            Exit::Performed(target) if action != Action::Bind => target,
            _ => self.registers(1),
        };
        if action == Action::Bind
            && let Some((level, body)) = self.continuation(parts[1])
        {
            self.finish(parts[0], Exit::Performed(result));
            return self.scoped(|this| {
                let parameter = this.graph.parameter(level + 1);
                this.remember(parameter, Operand::register(result), false);
                this.finish(body, exit);
            });
        }
        let operands = self.values(parts);
        match action {
            Action::Effect(effect) => {
                let arguments =
                    [0, 1, 2].map(|index| operands.get(index).copied().unwrap_or(Operand::register(result)));
                self.emit(Instruction::Effect { effect, target: result, arguments });
                self.finish_performed(result, exit);
            }
            Action::Bind => {
                self.deliver(operands[0], Exit::Performed(result));
                self.apply(operands[1], &[Operand::register(result)], exit);
            }
            Action::Catch => {
                let handler = self.emit(Instruction::Catch { raised: result, offset: 0 });
                self.deliver(operands[0], Exit::Performed(result));
                self.emit(Instruction::Uncatch);
                self.finish_performed(result, exit);
                let end = self.leave_branch(exit);
                self.land([handler]);
                self.apply(operands[1], &[Operand::register(result)], exit);
                self.land(end);
            }
        }
    }

    fn finish_performed(&mut self, result: Register, exit: Exit) {
        if exit == Exit::Tail {
            self.emit(Instruction::Finish(Operand::register(result)));
        }
    }
}
