//! The code and the tables of one run. They only grow, as globals are reached, so an index stays valid.

use std::sync::Arc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;
use tenon_kernel::{Constructor, Definition, Form, Global, Labels, Primitive, Role, Term};
use tenon_name::Name;

use crate::code::{
    Address, Branch, Effect, FIXED_CODE, FIXED_FUNCTIONS, Function, FunctionId, Instruction, LabelId, LayoutId,
    Operand, Operands,
};
use crate::graph::Action;
use crate::lower::{lower, parameters};
use crate::value::{Object, Value};
use crate::{Task, compile};

pub struct Program<'a> {
    task: Task<'a>,
    pub code: Vec<Instruction>,
    pub operands: Vec<Operand>,
    pub constants: Vec<Value>,
    pub functions: Vec<Function>,
    /// The branches of each `Switch`, sorted.
    pub tables: Vec<Box<[Branch]>>,
    pub layouts: Vec<Layout>,
    pub labels: Vec<Name>,
    layout_ids: FxHashMap<LayoutKey, LayoutId>,
    literals: FxHashMap<Literal, Operand>,
    globals: FxHashMap<Global, Known>,
    uncompiled: FxHashMap<FunctionId, &'a Term>,
}

/// What the parts of an [`Object::Data`] are.
#[derive(Clone)]
pub enum Layout {
    Record(Arc<Labels>),
    Tag(Name),
    Constructor(Arc<Constructor>),
}

#[derive(PartialEq, Eq, Hash)]
enum LayoutKey {
    Record(Box<[Name]>),
    Tag(Name),
    Constructor(Global, u32),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Literal {
    Erased,
    Integer(IBig),
    String(Arc<str>),
    Bool(bool),
    /// Data with no parts.
    Bare(LayoutId),
    Postulate(Name),
}

/// What a global stands for.
#[derive(Clone, Copy)]
pub enum Known {
    Constant(Operand),
    Thunk(Operand),
    Function { function: FunctionId, closure: Operand },
    Primitive(Primitive),
    Action { action: Action, implicit: usize, explicit: usize },
}

impl<'a> Program<'a> {
    pub fn new(task: Task<'a>) -> Program<'a> {
        Program {
            task,
            code: FIXED_CODE.into(),
            operands: Vec::new(),
            constants: Vec::new(),
            functions: FIXED_FUNCTIONS.into(),
            tables: Vec::new(),
            layouts: Vec::new(),
            labels: Vec::new(),
            layout_ids: FxHashMap::default(),
            literals: FxHashMap::default(),
            globals: FxHashMap::default(),
            uncompiled: FxHashMap::default(),
        }
    }

    /// The value of a closed term, as a thunk.
    pub fn compile_entry(&mut self, term: &'a Term) -> Value {
        Value::thunk(self.declare(term, 0), Box::default())
    }

    /// Replaces the [`Instruction::Compile`] that a global's function starts as.
    pub fn compile(&mut self, function: FunctionId) {
        if let Some(term) = self.uncompiled.remove(&function) {
            let (graph, root) = lower(self, term);
            self.functions[function as usize] =
                compile::global(self, graph, root, Some(function).filter(|_| parameters(term).0 > 0));
        }
    }

    pub fn global(&mut self, global: Global) -> Known {
        if let Some(known) = self.globals.get(&global) {
            return *known;
        }
        let known = self.look_up(global);
        self.globals.insert(global, known);
        known
    }

    fn look_up(&mut self, global: Global) -> Known {
        let globals = self.task.globals;
        let signature = globals.signature(global);
        if signature.role == Role::Data || gives_type(&signature.type_) {
            return Known::Constant(self.literal(Literal::Erased));
        }
        match (signature.role, globals.definition(global)) {
            (Role::Primitive(primitive), _) => Known::Primitive(primitive),
            (_, Definition::Body { term, .. }) => {
                let arity = parameters(term).0;
                let function = self.declare(term, arity);
                match arity {
                    0 => Known::Thunk(self.constant(Value::thunk(function, Box::default()))),
                    _ => {
                        let closure = self.constant(Object::Closure(function, Box::default()).into());
                        Known::Function { function, closure }
                    }
                }
            }
            _ => match action_named(global.name).filter(|_| (self.task.is_in_io)(global)) {
                Some(action) => action,
                None => Known::Constant(self.literal(Literal::Postulate(global.name))),
            },
        }
    }

    fn declare(&mut self, term: &'a Term, arity: u32) -> FunctionId {
        let function = self.functions.len() as FunctionId;
        let entry = self.append(&[Instruction::Compile(function)]);
        self.uncompiled.insert(function, term);
        self.add_function(Function { entry, arity, registers: arity + 2 })
    }

    pub fn append(&mut self, code: &[Instruction]) -> Address {
        self.code.extend(code);
        (self.code.len() - code.len()) as Address
    }

    pub fn add_function(&mut self, function: Function) -> FunctionId {
        push(&mut self.functions, function)
    }

    pub fn add_label(&mut self, label: Name) -> LabelId {
        push(&mut self.labels, label)
    }

    pub fn add_table(&mut self, mut branches: Box<[Branch]>) -> u32 {
        branches.sort_unstable_by_key(|branch| branch.layout);
        push(&mut self.tables, branches)
    }

    pub fn add_operands(&mut self, operands: &[Operand]) -> Operands {
        let start = self.operands.len() as u32;
        self.operands.extend(operands);
        Operands { start, end: self.operands.len() as u32 }
    }

    #[inline(always)]
    pub fn operands(&self, operands: Operands) -> &[Operand] {
        &self.operands[operands.start as usize..operands.end as usize]
    }

    pub fn layout(&mut self, layout: Layout) -> LayoutId {
        let key = match &layout {
            Layout::Record(labels) => LayoutKey::Record(labels.names().into()),
            Layout::Tag(tag) => LayoutKey::Tag(*tag),
            Layout::Constructor(constructor) => LayoutKey::Constructor(constructor.data, constructor.index),
        };
        *self.layout_ids.entry(key).or_insert_with(|| push(&mut self.layouts, layout))
    }

    pub fn slot(&self, layout: LayoutId, label: LabelId) -> Option<usize> {
        match &self.layouts[layout as usize] {
            Layout::Record(labels) => labels.slot(self.labels[label as usize]),
            _ => None,
        }
    }

    /// Equal literals get one operand, so that expressions can be compared by their operands.
    pub fn literal(&mut self, literal: Literal) -> Operand {
        if let Some(operand) = self.literals.get(&literal) {
            return *operand;
        }
        let operand = self.constant(match &literal {
            Literal::Erased => Value::Erased,
            Literal::Integer(integer) => integer.clone().into(),
            Literal::String(text) => Object::String((**text).into()).into(),
            Literal::Bool(truth) => (*truth).into(),
            Literal::Bare(layout) => Object::Data(*layout, Default::default()).into(),
            Literal::Postulate(name) => Value::Postulate(*name),
        });
        self.literals.insert(literal, operand);
        operand
    }

    fn constant(&mut self, value: Value) -> Operand {
        Operand::constant(push(&mut self.constants, value) as usize)
    }
}

fn push<Item>(items: &mut Vec<Item>, item: Item) -> u32 {
    items.push(item);
    items.len() as u32 - 1
}

/// Whether this is plainly the type of a type or of a family. One that is missed is erased when it is evaluated.
fn gives_type(mut type_: &Term) -> bool {
    loop {
        type_ = match &**type_ {
            Form::Universe(_) | Form::Power { .. } => return true,
            Form::Function { result: inner, .. } | Form::Within { body: inner, .. } => inner,
            Form::Unknown(hole) if let Some(solution) = hole.solution.get() => solution,
            _ => return false,
        };
    }
}

/// The numbers of arguments are those in `Std.Io`.
fn action_named(name: Name) -> Option<Known> {
    let (action, implicit, explicit) = match name.as_str() {
        "bind" => (Action::Bind, 3, 2),
        "catch" => (Action::Catch, 3, 2),
        "pure" => (Action::Effect(Effect::Pure), 2, 1),
        "raise" => (Action::Effect(Effect::Raise), 2, 1),
        "print" => (Action::Effect(Effect::Print), 1, 1),
        "readLine" => (Action::Effect(Effect::ReadLine), 1, 0),
        "arguments" => (Action::Effect(Effect::Arguments), 1, 0),
        "newRef" => (Action::Effect(Effect::NewRef), 2, 1),
        "readRef" => (Action::Effect(Effect::ReadRef), 2, 1),
        "writeRef" => (Action::Effect(Effect::WriteRef), 2, 2),
        "newBuffer" => (Action::Effect(Effect::NewBuffer), 2, 2),
        "readBuffer" => (Action::Effect(Effect::ReadBuffer), 3, 2),
        "writeBuffer" => (Action::Effect(Effect::WriteBuffer), 3, 3),
        _ => return None,
    };
    Some(Known::Action { action, implicit, explicit })
}
