//! The recursive calls of a block, written or hidden in what the checker filled in.
//!
//! A call is measured at the end of the body that makes it, with the facts at the call, and before that body can unfold.

use tenon_kernel::{Context, Form, Kind, Primitive, Scalar, Term, Value, Verdict};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{DeclarationKind, Definition, Expression};

use super::size_change::{Edge, Graph, Relation, endless_cycle};
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborator::Elaborator;
use crate::scope::Scope;
use crate::spine::Spine;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    Member(usize),
    /// A `let rec`, by its position among the functions.
    Local(usize),
}

pub(super) struct Function<'a> {
    callee: Callee,
    name: Option<Name>,
    place: Place,
    /// For a `let rec`, the variable that stands for it in its body, and the scope around it.
    local: Option<(Value<'a>, Scope<'a>)>,
    pub(super) parameters: Vec<Value<'a>>,
    /// The lambdas at the top of its body, whose variables are parameters too.
    top: Vec<Place>,
    pub(super) measure: Option<Value<'a>>,
    first_unknown: u32,
    checked: bool,
    structural: bool,
}

#[derive(Clone)]
pub struct Call<'a> {
    pub(super) callee: Callee,
    pub(super) scope: Scope<'a>,
    pub(super) place: Place,
    /// Written calls are numbered from 1.
    pub(super) number: usize,
    pub(super) function: Value<'a>,
    pub(super) arguments: Vec<Value<'a>>,
}

/// A call that has been measured, with the words for it.
struct Measured {
    edge: Edge,
    place: Place,
    text: String,
    findings: Vec<String>,
}

#[derive(Default)]
pub struct Calls<'a> {
    functions: Vec<Function<'a>>,
    pub(super) pending: Vec<Call<'a>>,
    begun: usize,
    /// Whether the measuring under way may rely on what its context knows.
    pub(super) uses_facts: bool,
    first_unknown: u32,
    /// For each member, its `decreasing` as a function of its binders, and how many those are.
    measures: Vec<Option<Term>>,
    between_members: Vec<Measured>,
}

impl<'a> Calls<'a> {
    /// Marks the calls so far, for [`Elaborator::are_structural`].
    pub fn mark(&self) -> usize {
        self.begun
    }

    pub fn is_structural(&self, function: usize) -> bool {
        self.functions[function].structural
    }

    pub fn begin_unit(&mut self, first_unknown: u32) {
        self.first_unknown = first_unknown;
    }

    pub fn note_parameter(&mut self, context: &Context<'a>, lambda: Place, variable: &Value<'a>) {
        let encloses = |function: &&mut Function<'a>| {
            function.top.contains(&lambda)
                && function.local.as_ref().is_none_or(|(own, _)| context.environment().index_of(own).is_some())
        };
        self.functions
            .iter_mut()
            .rev()
            .find(encloses)
            .into_iter()
            .for_each(|function| function.parameters.push(variable.clone()));
    }
}

impl<'a> Elaborator<'a> {
    fn begin_function(
        &mut self,
        callee: Callee,
        definition: &Definition,
        parameters: &[Value<'a>],
        measure: Option<Value<'a>>,
    ) {
        let inner = |id: &_| match &self.block[*id] {
            Expression::Lambda { body, .. } | Expression::Let { body, .. } | Expression::Use { body, .. } => {
                Some(*body)
            }
            _ => None,
        };
        let top = std::iter::successors(Some(definition.body), inner).filter(|id| {
            !matches!(self.block[*id], Expression::Let { .. } | Expression::Use { .. } | Expression::Bind { .. })
        });
        self.calls.functions.push(Function {
            callee,
            name: definition.name.name,
            place: definition.name.place,
            local: None,
            parameters: parameters.to_vec(),
            top: top.map(|id| self.block.place(id)).collect(),
            measure,
            first_unknown: self.kernel.unknown_count(),
            checked: false,
            structural: false,
        });
    }

    pub fn begin_member(&mut self, member: usize, definition: &Definition, parameters: &[Value<'a>]) {
        let measure = self.member_measure(member);
        self.begin_function(Callee::Member(member), definition, parameters, measure);
    }

    fn member_measure(&mut self, member: usize) -> Option<Value<'a>> {
        let measure = self.calls.measures.get(member)?.clone()?;
        Some(self.typed(&Scope::default(), measure, Value::absurd()).value)
    }

    pub fn check_measure(&mut self, member: usize) {
        let (DeclarationKind::Def(definition) | DeclarationKind::Type(definition)) = &self.declaration_of(member).kind
        else {
            return;
        };
        let Some(written) = definition.decreasing else { return };
        self.begin_unit(Some(member), false);
        let (telescope, _) = self.open_member(member);
        let mut measure = self.measure(&telescope.scope, definition).unwrap_or_else(Term::error);
        self.finish();
        let is_member =
            |term: &Term| matches!(**term, Form::Global(global) if self.member_of(global).is_some()).then_some(());
        if measure.find(is_member).is_some() || !self.unit.named.is_empty() {
            let diagnostic = Diagnostic::new(
                Code::NonTerminating,
                self.block.place(written),
                "`decreasing` may not mention a name that is being declared",
            );
            measure = self.fail(&telescope.scope, diagnostic).term;
        }
        if !self.end_unit(self.block.place(written)) {
            measure = Term::error();
        }
        self.calls.measures.resize(self.members.len(), None);
        self.calls.measures[member] = Some(telescope.lambda(measure));
    }

    /// Gives the number of this check of a `let rec`.
    pub fn begin_local(
        &mut self,
        scope: &Scope<'a>,
        variable: &Value<'a>,
        definition: &Definition,
        parameters: &[Value<'a>],
        measure: Option<Value<'a>>,
    ) -> usize {
        let index = self.calls.functions.len();
        self.begin_function(Callee::Local(index), definition, parameters, measure);
        self.calls.functions[index].local = Some((variable.clone(), scope.clone()));
        index
    }

    /// Says no if the function is known not to terminate. With unknowns left, that is found out later.
    pub fn end_local(&mut self, index: usize) -> bool {
        self.progress();
        !self.kernel.all_unknowns_solved() || self.check_local(index)
    }

    pub(super) fn callee_of(&self, head: &Value<'a>) -> Option<Callee> {
        match head.kind() {
            Kind::Constant { global, .. } if global.owner == self.task.owner => {
                let member = self.member_of(*global)?;
                matches!(self.declaration_of(member).kind, DeclarationKind::Def(_)).then_some(Callee::Member(member))
            }
            Kind::Variable { .. } => {
                let function = self
                    .calls
                    .functions
                    .iter()
                    .rev()
                    .find(|function| function.local.as_ref().is_some_and(|(own, _)| own.is(head)));
                function.map(|function| function.callee)
            }
            _ => None,
        }
    }

    pub fn begin_call(&mut self, scope: &Scope<'a>, spine: &Spine<'a>) -> Option<Call<'a>> {
        let callee = self.callee_of(&spine.typed.value).filter(|_| spine.bare.is_some())?;
        self.calls.begun += 1;
        Some(Call {
            callee,
            scope: scope.clone(),
            place: spine.whole,
            number: self.calls.begun,
            function: spine.typed.value.clone(),
            arguments: Vec::new(),
        })
    }

    /// `value` is the spine that began with the call. If an error has replaced it, there is no call.
    pub fn end_call(&mut self, call: Option<Call<'a>>, value: &Value<'a>) {
        if let Some(call) = call.filter(|call| value.head().is(&call.function)) {
            self.calls.pending.push(Call { arguments: leading_arguments(value), ..call });
        }
    }

    /// Whether each call since a mark passes on a part of a parameter, so that unfolding it ends whatever the facts are.
    pub fn are_structural(&mut self, mark: usize) -> bool {
        let calls: Vec<Call<'a>> =
            self.calls.pending.iter().rev().take_while(|call| call.number > mark).cloned().collect();
        calls.iter().all(|call| {
            let caller = if let Callee::Local(_) = call.callee {
                Some(call.callee)
            } else {
                self.unit.member.map(Callee::Member)
            };
            let function = self.calls.functions.iter().find(|function| Some(function.callee) == caller);
            let parameters = function.map(|function| function.parameters.clone()).unwrap_or_default();
            self.relate(call, (&parameters, None), None, false).0.iter().any(|arc| arc.2 == Relation::Smaller)
        })
    }

    /// Ends a unit: checks its local functions, and measures its calls of members.
    pub fn measure_calls(&mut self) {
        let errors = self.unit.errors;
        for index in 0..self.calls.functions.len() {
            self.check_local(index);
        }
        self.unit.failed_late |= self.unit.errors > errors;
        let caller = self.unit.member.filter(|_| !self.unit.partial);
        let caller = caller.filter(|member| matches!(self.declaration_of(*member).kind, DeclarationKind::Def(_)));
        let Some(caller) = caller.filter(|_| self.unit.is_body) else { return self.calls.pending.clear() };
        if self.members.len() > 1 || !self.calls.pending.is_empty() {
            self.find_hidden_calls(self.calls.first_unknown, |callee| matches!(callee, Callee::Member(_)));
        }
        let calls = std::mem::take(&mut self.calls.pending);
        let Some(function) = self.calls.functions.iter().position(|function| function.callee == Callee::Member(caller))
        else {
            return;
        };
        let measured = self.measure_all(function, caller, &calls);
        self.calls.between_members.extend(measured);
    }

    /// Measures the calls that one function makes, as edges from the node `from`. If it calls only itself and
    /// terminates, there is nothing to keep.
    fn measure_all(&mut self, function: usize, from: usize, calls: &[Call<'a>]) -> Vec<Measured> {
        let own = self.calls.functions[function].callee;
        let is_alone = matches!(own, Callee::Local(_)) || self.members.len() == 1;
        let mut edges = Vec::new();
        // Most recursion is structural, and then the solver is not asked.
        for with_integers in [false, true].into_iter().filter(|with_integers| *with_integers || is_alone) {
            edges.clear();
            for call in calls {
                if with_integers && self.is_unreachable(&call.scope) {
                    continue;
                }
                let (to, measure) = match call.callee {
                    Callee::Member(member) => (member, self.member_measure(member)),
                    Callee::Local(index) => (from, self.calls.functions[index].measure.clone()),
                };
                let caller = &self.calls.functions[function];
                let (parameters, own_measure) = (caller.parameters.clone(), caller.measure.clone());
                let graph = self.relate(call, (&parameters, own_measure.as_ref()), measure.as_ref(), with_integers);
                edges.push((call, Edge { from, to, graph }));
            }
            let only_edges: Vec<Edge> = edges.iter().map(|(_, edge)| edge.clone()).collect();
            if is_alone && endless_cycle(&only_edges, &mut |steps| self.kernel.spend(steps)).is_none() {
                self.calls.functions[function].structural = !with_integers;
                return Vec::new();
            }
        }
        edges.into_iter().map(|(call, edge)| self.describe_call(function, call, edge)).collect()
    }

    fn describe_call(&mut self, function: usize, call: &Call<'a>, edge: Edge) -> Measured {
        let parameters = self.calls.functions[function].parameters.clone();
        let bare = call.scope.context.without_knowledge();
        let name = |this: &mut Self, position: usize| match position.checked_sub(1) {
            Some(index) => format!("`{}`", this.show_in(&bare, &parameters[index])),
            None => "the measure".to_owned(),
        };
        let (binders, _) = self
            .kernel
            .type_of(&bare, &call.function)
            .map(|type_| self.open_function_type(&bare, &type_))
            .unwrap_or((Vec::new(), Value::absurd()));
        let has_measure = self.calls.functions[function].measure.is_some();
        let (mut words, mut findings) = (vec![self.show_in(&bare, &call.function)], Vec::new());
        for position in usize::from(!has_measure)..=call.arguments.len() {
            let best = edge.graph.0.iter().filter(|arc| arc.1 == position).max_by_key(|arc| (arc.2, arc.0 == position));
            let is_implicit = position > 0 && binders.get(position - 1).is_some_and(|(binder, _)| binder.implicit);
            if is_implicit && best.is_none_or(|arc| arc.2 != Relation::Smaller) {
                continue;
            }
            let subject = match position.checked_sub(1).map(|index| self.show_in(&bare, &call.arguments[index])) {
                Some(argument) => {
                    words.extend(
                        (!is_implicit)
                            .then(|| if argument.contains(' ') { format!("({argument})") } else { argument.clone() }),
                    );
                    format!("`{argument}`")
                }
                None => "its measure".to_owned(),
            };
            let is_unbounded =
                best.filter(|arc| arc.0 > 0 && position > 0 && arc.2 == Relation::NoLarger).is_some_and(|arc| {
                    let sides = [call.arguments[position - 1].clone(), parameters[arc.0 - 1].clone()];
                    let is_integer = self
                        .kernel
                        .type_of(&bare, &sides[1])
                        .is_some_and(|type_| self.kernel.expose(&bare, &type_).as_scalar_type() == Some(Scalar::Int));
                    is_integer
                        && self.kernel.prove(&call.scope.context, &Value::primitive(Primitive::Less, sides))
                            == Verdict::Proved
                });
            findings.push(match best {
                Some((parameter, ..)) if is_unbounded => {
                    format!("{subject} is less than {0}, but {0} may be negative", name(self, *parameter))
                }
                Some((parameter, _, Relation::Smaller)) => {
                    format!("{subject} is smaller than {}", name(self, *parameter))
                }
                Some((0, ..)) if position == 0 => {
                    "the measure is not shown to get smaller while it is at least 0".to_owned()
                }
                Some((parameter, ..)) if subject == name(self, *parameter) => {
                    format!("{subject} is passed on unchanged")
                }
                None if position == 0 => "the measure may grow".to_owned(),
                Some((parameter, ..)) => format!("{subject} is no larger than {}", name(self, *parameter)),
                None => format!("{subject} is not known to be smaller than any parameter"),
            });
        }
        Measured { edge, place: call.place, text: words.join(" "), findings }
    }

    fn check_local(&mut self, index: usize) -> bool {
        let function = &mut self.calls.functions[index];
        let Some((_, scope)) = function.local.clone().filter(|_| !std::mem::replace(&mut function.checked, true))
        else {
            return true;
        };
        let (callee, name, place, first_unknown) =
            (function.callee, function.name, function.place, function.first_unknown);
        self.find_hidden_calls(first_unknown, |found| found == callee);
        let calls: Vec<Call<'a>> = self.calls.pending.extract_if(.., |call| call.callee == callee).collect();
        if self.unit.partial && self.unit.member.is_some() {
            return true;
        }
        let measured = self.measure_all(index, 0, &calls);
        let Some(diagnostic) = self.describe_cycle(&measured, &[(name, place)]).map(|(diagnostic, _)| diagnostic)
        else {
            return true;
        };
        self.report(&scope, diagnostic);
        false
    }

    /// The members on a cycle of calls that may not end.
    pub(super) fn check_termination(&mut self) -> Vec<usize> {
        let mut measured = std::mem::take(&mut self.calls.between_members);
        for member in (0..self.members.len())
            .filter(|member| self.members.len() > 1 && self.declaration_of(*member).partial.is_none())
        {
            for to in self.members[member].named_in_signature.clone() {
                let (Some(name), DeclarationKind::Def(_)) = (self.members[to].name, &self.declaration_of(to).kind)
                else {
                    continue;
                };
                let findings = vec!["a name in a signature counts as called, with unknown arguments".to_owned()];
                let edge = Edge { from: member, to, graph: Graph::default() };
                measured.push(Measured { edge, place: self.members[member].place, text: name.to_string(), findings });
            }
        }
        let nodes: Vec<(Option<Name>, Place)> = self.members.iter().map(|member| (member.name, member.place)).collect();
        let mut failed = Vec::new();
        while let Some((diagnostic, cycle)) = self.describe_cycle(&measured, &nodes) {
            self.report(&Scope::default(), diagnostic);
            measured.retain(|call| !cycle.contains(&call.edge.from));
            failed.extend(cycle);
        }
        failed
    }

    /// The error for a cycle that may not end, and the nodes on it.
    fn describe_cycle(
        &mut self,
        measured: &[Measured],
        nodes: &[(Option<Name>, Place)],
    ) -> Option<(Diagnostic, Vec<usize>)> {
        let edges: Vec<Edge> = measured.iter().map(|call| call.edge.clone()).collect();
        let cycle = endless_cycle(&edges, &mut |steps| self.kernel.spend(steps))?;
        let name = |node: usize| nodes[node].0.map_or("this function".to_owned(), |name| format!("`{name}`"));
        let first = &measured[*cycle.first()?];
        let mut diagnostic =
            Diagnostic::new(Code::NonTerminating, first.place, format!("{} may not terminate", name(first.edge.from)));
        // A cycle may have to be gone round several times before it shows that nothing shrinks.
        let period = (1..cycle.len()).find(|period| cycle.chunks(*period).all(|round| round == &cycle[..*period]));
        for call in cycle.iter().take(period.unwrap_or(cycle.len()).min(8)).map(|index| &measured[*index]) {
            diagnostic.notes.push(match call.findings.is_empty() {
                true => format!("{} uses `{}` with no argument that could shrink", name(call.edge.from), call.text),
                false => format!("{} calls `{}`: {}", name(call.edge.from), call.text, call.findings.join("; ")),
            });
            if call.place != first.place {
                diagnostic.related.push((self.origin(call.place), "a call on the cycle".to_owned()));
            }
        }
        let hint = "make an argument smaller on each round, give an integer measure with `decreasing`, or declare it `partial`";
        Some((diagnostic.hint(hint), cycle.iter().map(|index| measured[*index].edge.from).collect()))
    }
}

pub(super) fn leading_arguments<'a>(value: &Value<'a>) -> Vec<Value<'a>> {
    let argument = |node: &Value<'a>| match node.kind() {
        Kind::Apply { argument, .. } => Some(argument.clone()),
        _ => None,
    };
    value.spine().into_iter().map_while(argument).collect()
}
