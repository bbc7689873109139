//! From a graph to register code.
//!
//! A meaning that has been computed stays available until its branch or function ends, also to the functions inside,
//! which capture it. That is all there is to variables, and it is how a solution shares the term that it copies.

mod actions;
mod control;
mod functions;
mod laziness;

use rustc_hash::FxHashMap;
use tenon_kernel::{Primitive, deeper};

use self::control::Exit;
use self::functions::Body;
use crate::code::{Function, FunctionId, Instruction, LayoutId, Operand, Operands, Register};
use crate::graph::{Graph, Node, NodeId, Operation};
use crate::program::Program;

/// The function of a global: the lambda at `root` if it is a `function`, or else a thunk.
pub fn global(program: &mut Program<'_>, graph: Graph, root: NodeId, function: Option<FunctionId>) -> Function {
    let mut compiler = Compiler {
        program,
        graph,
        function,
        body: Body::default(),
        available: FxHashMap::default(),
        shadowed: Vec::new(),
    };
    if function.is_some() { compiler.lambda(root).0 } else { compiler.thunk(root).0 }
}

#[derive(Clone, Copy)]
struct Available {
    operand: Operand,
    /// How many functions lie around the one that has it.
    depth: u32,
    /// It was put off, so a written use must force it.
    delayed: bool,
}

struct Compiler<'p, 'a> {
    program: &'p mut Program<'a>,
    graph: Graph,
    /// That of the global, if it is a function.
    function: Option<FunctionId>,
    body: Body,
    available: FxHashMap<NodeId, Available>,
    /// What to put back into `available` when a scope ends.
    shadowed: Vec<(NodeId, Option<Available>)>,
}

impl Compiler<'_, '_> {
    fn emit(&mut self, instruction: Instruction) -> usize {
        self.body.code.push(instruction);
        self.body.code.len() - 1
    }

    /// The first of `count` unused registers in a row.
    fn registers(&mut self, count: u32) -> Register {
        self.body.used += count;
        self.body.registers = self.body.registers.max(self.body.used);
        self.body.used - count
    }

    fn remember(&mut self, node: NodeId, operand: Operand, delayed: bool) -> Available {
        let (meaning, available) = (self.graph.meaning(node), Available { operand, depth: self.body.depth, delayed });
        self.shadowed.push((meaning, self.available.insert(meaning, available)));
        available
    }

    fn is_available(&self, node: NodeId) -> bool {
        self.available.contains_key(&self.graph.meaning(node))
    }

    /// Where this function has a node's value, if it needs no computing.
    fn find(&mut self, node: NodeId) -> Option<Available> {
        let (meaning, depth) = (self.graph.meaning(node), self.body.depth);
        match (&self.graph.node(meaning).operation, self.available.get(&meaning).copied()) {
            (_, Some(found)) if found.depth == depth || found.operand.is_constant() => {
                self.body.read.insert(found.operand);
                Some(found)
            }
            (_, Some(found)) => {
                let captured = self.capture(meaning);
                Some(self.remember(meaning, captured, found.delayed))
            }
            (&Operation::Constant(operand), _) => Some(Available { operand, depth, delayed: false }),
            (&Operation::Global(operand), _) => Some(Available { operand, depth, delayed: true }),
            _ => None,
        }
    }

    /// Forgets afterwards what `work` computed, and frees its registers.
    fn scoped<Output>(&mut self, work: impl FnOnce(&mut Self) -> Output) -> Output {
        let (mark, used) = (self.shadowed.len(), self.body.used);
        let output = work(self);
        for (meaning, earlier) in self.shadowed.drain(mark..).rev() {
            match earlier {
                Some(earlier) => self.available.insert(meaning, earlier),
                None => self.available.remove(&meaning),
            };
        }
        self.body.used = used;
        output
    }

    fn value(&mut self, id: NodeId) -> Operand {
        let id = self.after_lets(id);
        let Node { operation, parts } = self.graph.node(id).clone();
        if operation == Operation::Lazy {
            return self.delay(parts[0]).operand;
        }
        let operand = match self.find(id) {
            Some(Available { operand, delayed: false, .. }) => return operand,
            Some(Available { operand, .. }) => {
                self.emit(Instruction::Force(operand));
                operand
            }
            None => Operand::register(deeper(|| self.compute(id, &operation, &parts))),
        };
        self.remember(id, operand, false).operand
    }

    /// Evaluates the `let`s that a node starts with, and gives what is under them.
    fn after_lets(&mut self, mut id: NodeId) -> NodeId {
        while let Node { operation: Operation::Sequence, parts } = self.graph.node(id) {
            let (value, body) = (parts[0], parts[1]);
            deeper(|| self.value(value));
            id = body;
        }
        id
    }

    /// The written ones go first, so that the solutions among them find what they copy.
    fn values(&mut self, nodes: &[NodeId]) -> Vec<Operand> {
        let written = |node: &NodeId| (self.graph.node(*node).operation != Operation::Lazy).then(|| self.value(*node));
        let written: Vec<Option<Operand>> = nodes.iter().map(written).collect();
        written.into_iter().zip(nodes).map(|(operand, node)| operand.unwrap_or_else(|| self.value(*node))).collect()
    }

    fn operands(&mut self, nodes: &[NodeId]) -> Operands {
        let operands = self.values(nodes);
        self.program.add_operands(&operands)
    }

    fn compute(&mut self, id: NodeId, operation: &Operation, parts: &[NodeId]) -> Register {
        let target = self.registers(1);
        let instruction = match *operation {
            Operation::Make(layout) => Instruction::Make { target, layout, parts: self.operands(parts) },
            Operation::Array => Instruction::Array { target, items: self.operands(parts) },
            Operation::Select(label) => {
                let (record, label) = (self.value(parts[0]), self.program.add_label(label));
                Instruction::Select { target, record, label, layout: LayoutId::MAX, slot: 0 }
            }
            Operation::Binary(primitive) => match (primitive, self.value(parts[0]), self.value(parts[1])) {
                (Primitive::Add, left, right) => Instruction::Add { target, left, right },
                (Primitive::Subtract, left, right) => Instruction::Subtract { target, left, right },
                (_, left, right) => Instruction::Binary { primitive, target, left, right },
            },
            Operation::Compute(primitive) => {
                Instruction::Compute { primitive, target, arguments: self.operands(parts) }
            }
            Operation::Lambda { .. } => {
                let (function, captured) = self.lambda(id);
                Instruction::Closure { target, function: self.program.add_function(function), captured }
            }
            Operation::Action(_) => self.action_value(id, parts, target),
            Operation::Tabulate => return self.tabulate(parts, target),
            Operation::Apply | Operation::Call(_) | Operation::Condition | Operation::Switch(_) => {
                self.finish(id, Exit::Value(target));
                return target;
            }
            // All but the first are dealt with in `value`.
            Operation::Absurd
            | Operation::Constant(_)
            | Operation::Global(_)
            | Operation::Parameter(_)
            | Operation::Part(_)
            | Operation::Sequence
            | Operation::Lazy => Instruction::Absurd,
        };
        self.emit(instruction);
        target
    }
}
