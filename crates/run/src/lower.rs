//! From a closed term to a graph: types are erased, variables resolved, and all that has a fixed arity is saturated.
//!
//! The checker also wraps a written argument in an unknown when it puts off checking it. So only an unknown in an
//! implicit place is taken for a solution, and made lazy.

use rustc_hash::FxHashMap;
use tenon_kernel::{Form, Key, Labels, Primitive, Scalar, Split, Term, deeper};

use crate::graph::{Graph, Node, NodeId, Operation};
use crate::program::{Known, Layout, Literal, Program};

pub fn lower(program: &mut Program<'_>, term: &Term) -> (Graph, NodeId) {
    let mut lowering = Lowering {
        program,
        graph: Graph::default(),
        bindings: Vec::new(),
        binding_ids: FxHashMap::default(),
        shared: FxHashMap::default(),
    };
    let root = lowering.term(term, Scope::default());
    (lowering.graph, root)
}

/// How many lambdas a term starts with, and what is under them.
pub fn parameters(mut term: &Term) -> (u32, &Term) {
    let mut count = 0;
    while let Form::Lambda { body, .. } = &**solved(term) {
        (count, term) = (count + 1, body);
    }
    (count, term)
}

fn solved(mut term: &Term) -> &Term {
    while let Form::Unknown(hole) = &**term
        && let Some(solution) = hole.solution.get()
    {
        term = solution;
    }
    term
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Scope {
    /// The innermost binding.
    last: Option<u32>,
    /// How many parameters are in scope.
    level: u32,
    /// A solution's own implicit arguments are solutions too, though they are not marked.
    in_solution: bool,
}

/// A term, and whether it is implicit.
type Argument<'t> = (&'t Term, bool);

/// What takes a fixed number of arguments.
enum Operator {
    Primitive(Primitive),
    Other(Operation),
}

struct Lowering<'p, 'a> {
    program: &'p mut Program<'a>,
    graph: Graph,
    /// What a variable means, and the binding before it.
    bindings: Vec<(NodeId, Option<u32>)>,
    binding_ids: FxHashMap<(NodeId, Option<u32>), u32>,
    /// Solutions share their parts, and could be exponential as trees.
    shared: FxHashMap<(usize, Scope), NodeId>,
}

impl Lowering<'_, '_> {
    fn term(&mut self, term: &Term, scope: Scope) -> NodeId {
        let key = term.is_shared().then(|| (term.address(), scope));
        if let Some(node) = key.and_then(|key| self.shared.get(&key)) {
            return *node;
        }
        let node = deeper(|| self.form(term, scope));
        self.shared.extend(key.map(|key| (key, node)));
        node
    }

    fn form(&mut self, term: &Term, scope: Scope) -> NodeId {
        match &**term {
            Form::Variable(index) => match self.without(scope, index.0).last {
                Some(binding) => self.bindings[binding as usize].0,
                None => self.absurd(),
            },
            Form::Universe(_)
            | Form::Power { .. }
            | Form::Function { .. }
            | Form::RecordType(_)
            | Form::Variant(_)
            | Form::Refinement(_) => self.literal(Literal::Erased),
            Form::Integer(integer) => self.literal(Literal::Integer(integer.clone())),
            Form::String(text) => self.literal(Literal::String(text.clone())),
            Form::Bool(truth) => self.literal(Literal::Bool(*truth)),
            Form::Lambda { .. } => self.function(term, false, scope),
            Form::Fix(fix) => {
                let itself = self.graph.parameter(scope.level);
                let scope = self.bind(scope, itself);
                self.function(&fix.body, true, scope)
            }
            Form::Global(_)
            | Form::Recursive { .. }
            | Form::Apply { .. }
            | Form::Construct(..)
            | Form::Primitive(..) => self.application(term, scope),
            Form::Let { value, body } => {
                let value = self.term(value, scope);
                let inner = self.bind(scope, value);
                let body = self.term(body, inner);
                // A pair that is only matched on is never built.
                let parts = self.pair_parts(value).map_or(vec![value], Vec::from);
                parts.into_iter().rev().fold(body, |body, part| self.graph.add(Operation::Sequence, &[part, body]))
            }
            Form::Record(labels, fields) => {
                let is_package = labels == Labels::package();
                let field = |(slot, field)| self.argument((field, is_package && slot == 0), scope);
                let fields: Vec<NodeId> = fields.iter().enumerate().map(field).collect();
                if is_package && let Some(package) = self.repacked(&fields) {
                    return package;
                }
                let layout = self.program.layout(Layout::Record(labels.clone()));
                self.operate(&Operator::Other(Operation::Make(layout)), &fields)
            }
            Form::Select(record, label) => {
                let is_variable = matches!(**record, Form::Variable(_));
                let record = self.term(record, scope);
                match self.pair_parts(record).zip(Labels::pair().slot(*label)).filter(|_| is_variable) {
                    Some((parts, slot)) => parts[slot],
                    None => self.graph.add(Operation::Select(*label), &[record]),
                }
            }
            Form::Tag(tag, payload) => {
                let payload = self.term(payload, scope);
                self.graph.add(Operation::Make(self.program.layout(Layout::Tag(*tag))), &[payload])
            }
            Form::Array(items) => {
                let items: Vec<NodeId> = items.iter().map(|item| self.term(item, scope)).collect();
                self.graph.add(Operation::Array, &items)
            }
            Form::Match(split) => self.split(split, scope),
            Form::Unknown(hole) => match hole.solution.get() {
                Some(solution) => self.term(solution, scope),
                None => self.absurd(),
            },
            Form::Within { dropped, values, body } => self.within(*dropped, values, body, scope),
            Form::Error | Form::Absurd => self.absurd(),
        }
    }

    fn pair_parts(&self, id: NodeId) -> Option<[NodeId; 2]> {
        let Node { operation: Operation::Make(layout), parts } = self.graph.node(id) else { return None };
        let is_pair =
            matches!(&self.program.layouts[*layout as usize], Layout::Record(labels) if labels == Labels::pair());
        (**parts).try_into().ok().filter(|_| is_pair)
    }

    /// The package that these fields were both taken from. Passing it on as it is keeps a tail call one.
    fn repacked(&self, fields: &[NodeId]) -> Option<NodeId> {
        let source = |field: NodeId, slot: usize| {
            let node = self.graph.node(field);
            (node.operation == Operation::Select(Labels::package().names()[slot])).then(|| node.parts[0])
        };
        let package = source(fields[1], 1)?;
        (source(self.graph.meaning(fields[0]), 0)? == self.graph.meaning(package)).then_some(package)
    }

    fn literal(&mut self, literal: Literal) -> NodeId {
        self.graph.add(Operation::Constant(self.program.literal(literal)), &[])
    }

    fn absurd(&mut self) -> NodeId {
        self.graph.add(Operation::Absurd, &[])
    }

    fn bind(&mut self, scope: Scope, node: NodeId) -> Scope {
        let binding = (self.graph.meaning(node), scope.last);
        let last = *self.binding_ids.entry(binding).or_insert_with(|| {
            self.bindings.push(binding);
            self.bindings.len() as u32 - 1
        });
        Scope { last: Some(last), ..scope }
    }

    fn without(&self, scope: Scope, count: u32) -> Scope {
        let last = (0..count).fold(scope.last, |last, _| self.bindings[last? as usize].1);
        Scope { last, ..scope }
    }

    fn within(&mut self, dropped: u32, values: &[Term], body: &Term, scope: Scope) -> NodeId {
        let values: Vec<NodeId> =
            values.iter().map(|value| self.term(value, Scope { in_solution: true, ..scope })).collect();
        let inner = values.iter().fold(self.without(scope, dropped), |inner, value| self.bind(inner, *value));
        let body = self.term(body, inner);
        let unused = self.absurd();
        values.into_iter().rev().filter(|value| *value != unused).fold(body, |body, value| {
            let value = self.graph.add(Operation::Lazy, &[value]);
            self.graph.add(Operation::Sequence, &[value, body])
        })
    }

    fn function(&mut self, lambda: &Term, recursive: bool, scope: Scope) -> NodeId {
        let (arity, body) = parameters(lambda);
        let mut inner = Scope { level: scope.level + 1 + arity, ..scope };
        for level in scope.level + 1..inner.level {
            let parameter = self.graph.parameter(level);
            inner = self.bind(inner, parameter);
        }
        let body = self.term(body, inner);
        self.graph.add(Operation::Lambda { level: scope.level, arity, recursive }, &[body])
    }

    fn argument(&mut self, (term, implicit): Argument<'_>, scope: Scope) -> NodeId {
        if implicit && (scope.in_solution || matches!(**term, Form::Unknown(_))) {
            let solution = self.term(term, Scope { in_solution: true, ..scope });
            return self.graph.add(Operation::Lazy, &[solution]);
        }
        self.term(term, scope)
    }

    fn application(&mut self, mut head: &Term, scope: Scope) -> NodeId {
        let mut arguments: Vec<Argument<'_>> = Vec::new();
        while let Form::Apply { function, argument, implicit } = &**head {
            arguments.push((argument, *implicit));
            head = solved(function);
        }
        let known = match &**head {
            Form::Global(global) | Form::Recursive { global, .. } => self.program.global(*global),
            Form::Primitive(primitive, given) => {
                arguments.extend(given.iter().rev().map(|argument| (argument, false)));
                Known::Primitive(*primitive)
            }
            Form::Construct(constructor, given) => {
                let given = given.iter().zip(&constructor.binders);
                arguments.extend(given.rev().map(|(argument, binder)| (argument, binder.implicit)));
                arguments.reverse();
                let make = Operation::Make(self.program.layout(Layout::Constructor(constructor.clone())));
                return self.saturate(&Operator::Other(make), 0..constructor.binders.len(), &arguments, scope);
            }
            _ => {
                arguments.reverse();
                let function = self.term(head, scope);
                return self.apply(function, &arguments, scope);
            }
        };
        arguments.reverse();
        let function = match known {
            Known::Primitive(primitive) if primitive.is_type() => return self.literal(Literal::Erased),
            Known::Primitive(primitive) => {
                let kept = primitive.implicit_count()..primitive.arity();
                return self.saturate(&Operator::Primitive(primitive), kept, &arguments, scope);
            }
            Known::Action { action, implicit, explicit } => {
                let operator = Operator::Other(Operation::Action(action));
                return self.saturate(&operator, implicit..implicit + explicit, &arguments, scope);
            }
            Known::Function { function, closure } => match self.program.functions[function as usize].arity as usize {
                arity if arguments.len() >= arity => {
                    return self.saturate(&Operator::Other(Operation::Call(function)), 0..arity, &arguments, scope);
                }
                _ => Operation::Constant(closure),
            },
            Known::Constant(constant) => Operation::Constant(constant),
            Known::Thunk(thunk) => Operation::Global(thunk),
        };
        let function = self.graph.add(function, &[]);
        self.apply(function, &arguments, scope)
    }

    fn apply(&mut self, function: NodeId, arguments: &[Argument<'_>], scope: Scope) -> NodeId {
        if arguments.is_empty() || function == self.literal(Literal::Erased) {
            return function;
        }
        let arguments = arguments.iter().map(|argument| self.argument(*argument, scope));
        let parts: Vec<NodeId> = [function].into_iter().chain(arguments).collect();
        self.graph.add(Operation::Apply, &parts)
    }

    /// The operator takes the arguments up to the end of `kept`, and has no use for those before its start.
    fn saturate(
        &mut self,
        operator: &Operator,
        kept: std::ops::Range<usize>,
        arguments: &[Argument<'_>],
        scope: Scope,
    ) -> NodeId {
        if let Some(own) = arguments.get(kept.clone()) {
            let parts: Vec<NodeId> = own.iter().map(|argument| self.argument(*argument, scope)).collect();
            let result = self.operate(operator, &parts);
            return self.apply(result, &arguments[kept.end..], scope);
        }
        // The function that is left takes no unused argument that has been given.
        let dropped = kept.start.min(arguments.len());
        let level = |position: usize| scope.level + 1 + (position - dropped) as u32;
        let parts: Vec<NodeId> = kept.clone().map(|position| self.graph.parameter(level(position))).collect();
        let body = self.operate(operator, &parts);
        let lambda = Operation::Lambda { level: scope.level, arity: (kept.end - dropped) as u32, recursive: false };
        let function = self.graph.add(lambda, &[body]);
        self.apply(function, &arguments[dropped..], scope)
    }

    fn operate(&mut self, operator: &Operator, parts: &[NodeId]) -> NodeId {
        let primitive = match operator {
            Operator::Other(Operation::Make(layout)) if parts.is_empty() => {
                return self.literal(Literal::Bare(*layout));
            }
            Operator::Other(operation) => return self.graph.add(operation.clone(), parts),
            Operator::Primitive(primitive) => *primitive,
        };
        let [no, yes] = [false, true].map(|truth| self.literal(Literal::Bool(truth)));
        match (primitive, parts) {
            (Primitive::And, &[left, right]) => self.graph.add(Operation::Condition, &[left, right, no]),
            (Primitive::Or, &[left, right]) => self.graph.add(Operation::Condition, &[left, yes, right]),
            (Primitive::Not, &[operand]) => {
                self.graph.add(Operation::Binary(Primitive::Equal(Scalar::Bool)), &[operand, no])
            }
            (Primitive::Absolute, &[operand]) => {
                let zero = self.literal(Literal::Integer(0.into()));
                let negated = self.graph.add(Operation::Binary(Primitive::Subtract), &[zero, operand]);
                self.graph.add(Operation::Binary(Primitive::Maximum), &[operand, negated])
            }
            (Primitive::Tabulate, _) => self.graph.add(Operation::Tabulate, parts),
            (Primitive::Append | Primitive::Show | Primitive::Get | Primitive::Set | Primitive::Text(_), _) => {
                self.graph.add(Operation::Compute(primitive), parts)
            }
            _ => self.graph.add(Operation::Binary(primitive), parts),
        }
    }

    fn split(&mut self, split: &Split, scope: Scope) -> NodeId {
        let scrutinee = self.term(&split.scrutinee, scope);
        if !matches!(split.branches.first(), None | Some((Key::Constructor(_) | Key::Tag(_), _))) {
            return self.split_scalar(scrutinee, &split.branches, scope);
        }
        let (mut cases, mut parts) = (Vec::new(), vec![scrutinee]);
        for (key, body) in &split.branches {
            let layout = match key {
                Key::Constructor(constructor) => Layout::Constructor(constructor.clone()),
                Key::Tag(tag) => Layout::Tag(*tag),
                _ => continue,
            };
            let arity = key.arity() as u32;
            let inner = (0..arity).fold(scope, |inner, index| {
                let part = self.graph.part(scrutinee, index);
                self.bind(inner, part)
            });
            cases.push((self.program.layout(layout), arity));
            parts.push(self.term(body, inner));
        }
        self.graph.add(Operation::Switch(cases.into()), &parts)
    }

    fn split_scalar(&mut self, scrutinee: NodeId, branches: &[(Key, Term)], scope: Scope) -> NodeId {
        let absurd = self.absurd();
        let mut by_truth = [absurd; 2];
        let mut rest = absurd;
        let value = self.graph.meaning(scrutinee);
        for (key, body) in branches.iter().rev() {
            let body = self.term(body, scope);
            let (scalar, literal) = match key {
                Key::Integer(integer) => (Scalar::Int, Literal::Integer(integer.clone())),
                Key::String(text) => (Scalar::String, Literal::String(text.clone())),
                Key::Bool(truth) => {
                    by_truth[usize::from(*truth)] = body;
                    rest = self.graph.add(Operation::Condition, &[value, by_truth[1], by_truth[0]]);
                    continue;
                }
                _ => {
                    rest = body;
                    continue;
                }
            };
            let literal = self.literal(literal);
            let is_equal = self.graph.add(Operation::Binary(Primitive::Equal(scalar)), &[value, literal]);
            rest = self.graph.add(Operation::Condition, &[is_equal, body, rest]);
        }
        self.graph.add(Operation::Sequence, &[scrutinee, rest])
    }
}
