//! Branches, calls and loops: the code whose shape depends on where its result goes.

use tenon_kernel::deeper;

use super::Compiler;
use crate::code::{Branch, Instruction, LayoutId, Mode, Offset, Operand, Orderings, Register};
use crate::graph::{Node, NodeId, Operation};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Tail,
    Value(Register),
    /// The expression is an action, and this register gets the result of performing it.
    Performed(Register),
}

impl Exit {
    fn call(self) -> (Mode, Register) {
        match self {
            Exit::Tail => (Mode::Tail, 0),
            Exit::Value(target) => (Mode::Value, target),
            Exit::Performed(target) => (Mode::Runs, target),
        }
    }
}

impl Compiler<'_, '_> {
    pub(super) fn finish(&mut self, id: NodeId, exit: Exit) {
        let id = self.after_lets(id);
        let Node { operation, parts } = self.graph.node(id).clone();
        deeper(|| match operation {
            _ if self.is_available(id) => self.finish_with_value(id, exit),
            Operation::Call(function)
                if exit == Exit::Tail && self.body.depth == 1 && self.function == Some(function) =>
            {
                let operands = self.values(&parts);
                self.repeat(operands);
            }
            Operation::Call(function) => {
                let ((mode, target), arguments) = (exit.call(), self.operands(&parts));
                self.emit(Instruction::Call { mode, target, function, arguments });
                self.run_if_wanted(exit);
            }
            Operation::Apply => {
                let operands = self.values(&parts);
                self.apply(operands[0], &operands[1..], exit);
            }
            Operation::Condition => self.condition(&parts, exit),
            Operation::Switch(cases) => self.switch(&cases, &parts, exit),
            Operation::Action(action) if !matches!(exit, Exit::Value(_)) => self.perform(action, &parts, exit),
            _ => self.finish_with_value(id, exit),
        });
    }

    fn finish_with_value(&mut self, id: NodeId, exit: Exit) {
        let source = self.value(id);
        self.deliver(source, exit);
    }

    pub(super) fn deliver(&mut self, source: Operand, exit: Exit) {
        match exit {
            Exit::Tail => self.emit(Instruction::Return(source)),
            Exit::Value(target) | Exit::Performed(target) => self.emit(Instruction::Move { target, source }),
        };
        self.run_if_wanted(exit);
    }

    pub(super) fn apply(&mut self, function: Operand, arguments: &[Operand], exit: Exit) {
        let own = self.body.closure;
        if exit == Exit::Tail && function == Operand::register(own) && arguments.len() == own as usize {
            return self.repeat(arguments.to_vec());
        }
        let ((mode, target), arguments) = (exit.call(), self.program.add_operands(arguments));
        self.emit(Instruction::Apply { mode, target, function, arguments });
        self.run_if_wanted(exit);
    }

    /// A tail call of the running function, which moves only the arguments that change.
    fn repeat(&mut self, mut arguments: Vec<Operand>) {
        for position in 0..arguments.len() {
            let source = arguments[position];
            let is_overwritten =
                !source.is_constant() && source.index() < position && arguments[source.index()] != source;
            if is_overwritten {
                let target = self.registers(1);
                self.emit(Instruction::Move { target, source });
                arguments[position] = Operand::register(target);
            }
        }
        for (target, source) in (0..).zip(arguments).filter(|&(target, source)| source != Operand::register(target)) {
            self.emit(Instruction::Move { target, source });
        }
        self.emit(Instruction::Repeat(-(self.body.code.len() as Offset) - 1));
    }

    fn run_if_wanted(&mut self, exit: Exit) {
        if let Exit::Performed(target) = exit {
            self.emit(Instruction::Run(target));
        }
    }

    /// The jump that ends a branch, unless the branch has left the function.
    pub(super) fn leave_branch(&mut self, exit: Exit) -> Option<usize> {
        (exit != Exit::Tail).then(|| self.emit(Instruction::Jump(0)))
    }

    fn offset_from(&self, jump: usize) -> Offset {
        (self.body.code.len() - jump - 1) as Offset
    }

    /// Makes each of these jumps lead to the next instruction.
    pub(super) fn land(&mut self, jumps: impl IntoIterator<Item = usize>) {
        for jump in jumps {
            let distance = self.offset_from(jump);
            if let Instruction::Jump(offset)
            | Instruction::JumpUnless { offset, .. }
            | Instruction::Next { offset, .. }
            | Instruction::Catch { offset, .. } = &mut self.body.code[jump]
            {
                *offset = distance;
            }
        }
    }

    fn condition(&mut self, parts: &[NodeId], exit: Exit) {
        let condition = self.value(parts[0]);
        let test = self.emit(Instruction::JumpUnless { condition, offset: 0 });
        self.scoped(|this| this.finish(parts[1], exit));
        let end = self.leave_branch(exit);
        self.land([test]);
        self.fuse_comparison(test);
        self.scoped(|this| this.finish(parts[2], exit));
        self.land(end);
    }

    /// Lets a comparison do the work of the `JumpUnless` at `test`, if it comes just before that.
    fn fuse_comparison(&mut self, test: usize) {
        if let [.., before, Instruction::JumpUnless { condition, offset }] = &mut self.body.code[..=test]
            && let Instruction::Binary { primitive, target, left, right } = *before
            && let Some(accepted) = Orderings::of(primitive)
            && *condition == Operand::register(target)
        {
            *before = Instruction::Test { accepted, target, left, right, offset: *offset };
        }
    }

    fn switch(&mut self, cases: &[(LayoutId, u32)], parts: &[NodeId], exit: Exit) {
        let scrutinee = self.value(parts[0]);
        let first = self.body.used;
        // Its table is known only after its branches.
        let switch = self.emit(Instruction::Absurd);
        let (mut branches, mut ends) = (Vec::new(), Vec::new());
        for (&(layout, arity), body) in cases.iter().zip(&parts[1..]) {
            let offset = self.offset_from(switch);
            self.scoped(|this| {
                this.registers(arity);
                for index in 0..arity {
                    let part = this.graph.part(parts[0], index);
                    this.remember(part, Operand::register(first + index), false);
                    this.body.read.remove(&Operand::register(first + index));
                }
                this.finish(*body, exit);
            });
            let last_read = (0..arity).rfind(|index| self.body.read.contains(&Operand::register(first + index)));
            branches.push(Branch { layout, offset, parts: last_read.map_or(0, |index| index + 1) });
            ends.extend(self.leave_branch(exit));
        }
        let table = self.program.add_table(branches.into());
        self.body.code[switch] = Instruction::Switch { scrutinee, table, parts: first };
        self.land(ends);
    }

    /// A loop in the code, so that the function's calls are on the machine's stack like any others.
    pub(super) fn tabulate(&mut self, parts: &[NodeId], array: Register) -> Register {
        let (length, function) = (self.value(parts[0]), self.value(parts[1]));
        let item = self.registers(1);
        self.emit(Instruction::Reserve { target: array, length });
        let next = self.emit(Instruction::Next { index: item, array, length, offset: 0 });
        self.apply(function, &[Operand::register(item)], Exit::Value(item));
        self.emit(Instruction::Push { array, item });
        self.emit(Instruction::Jump(-self.offset_from(next) - 2));
        self.land([next]);
        array
    }
}
