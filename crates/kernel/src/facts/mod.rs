//! The facts at a point, and the questions that they answer.
//!
//! Each question builds its own theory: the goal as a formula, then the facts, nearest to the goal first, until the
//! goal follows or none is left. While a theory is built no other question is asked, so a computation that is stuck on
//! a condition is taken up afterwards, by the theory itself.

mod atoms;
mod explain;
mod gather;
mod translate;

use std::collections::VecDeque;
use std::sync::Arc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;
use tenon_arith::{Formula, Linear, Outcome, Variable};

pub use self::explain::Explanation;
pub(crate) use self::gather::Shapes;
use self::gather::{Noted, Stalled, Work};
use crate::context::{Context, Entry};
use crate::equality::Pair;
use crate::force::same_outline;
use crate::kernel::Kernel;
use crate::primitive::{Primitive, Scalar};
use crate::term::UnknownId;
use crate::unknowns::{Mode, Problem};
use crate::value::{Kind, Value};

/// How long a term is evaluated before its type is tried instead.
const EVALUATION_STEPS: u64 = 20_000;

/// How many facts and terms are read before the solver is first asked.
const FIRST_ALLOWANCE: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    Refuted,
    /// Not proved, but solving this unknown may change that.
    Blocked(UnknownId),
}

/// The `&&`s and `||`s that a term stands under. Its type says something only where they let it be evaluated.
#[derive(Clone)]
struct Guard {
    id: u32,
    formula: Formula,
    /// How many of them guard a recursive call.
    recursions: u8,
}

struct Theory<'k, 'a> {
    kernel: &'k mut Kernel<'a>,
    context: Context<'a>,
    hypotheses: Vec<Formula>,
    /// The hypotheses that a user would know, each with its condition and whether that is true.
    shown: Vec<(usize, Value<'a>, bool)>,
    /// The term that each variable stands for, with its type if it is an atom.
    terms: Vec<(Value<'a>, Option<Scalar>)>,
    atoms: FxHashMap<u64, Vec<Variable>>,
    products: Vec<(Vec<Variable>, Variable)>,
    product_of: FxHashMap<Vec<Variable>, Variable>,
    factors: FxHashMap<Variable, usize>,
    defined: FxHashMap<(Primitive, Linear, Linear), Linear>,
    strings: FxHashMap<Arc<str>, usize>,
    integers: FxHashMap<(usize, u32), (Value<'a>, Linear)>,
    booleans: FxHashMap<(usize, u32), (Value<'a>, Formula)>,
    /// For each guard but the first, the guard that it stands under.
    guards: Vec<u32>,
    unguarded: Guard,
    noted: FxHashMap<u64, Vec<Noted<'a>>>,
    near: VecDeque<Work<'a>>,
    /// The part of the context that has not been read yet.
    unread: Context<'a>,
    far: VecDeque<Work<'a>>,
    stalled: Vec<Stalled<'a>>,
    blocker: Option<UnknownId>,
    /// A reported error was met, so a failure would be no news.
    tainted: bool,
    /// Evaluates for as long as it takes.
    patient: bool,
    /// A term was left folded because it took too long.
    hasty: bool,
}

impl<'a> Kernel<'a> {
    fn with_theory<Output>(
        &mut self,
        context: &Context<'a>,
        work: impl FnOnce(&mut Theory<'_, 'a>) -> Output,
    ) -> Output {
        let outer = self.undecided.replace(Vec::new());
        let assumed = std::mem::take(&mut self.assumed);
        let output = self.strictly(|kernel| {
            work(&mut Theory {
                kernel,
                context: context.clone(),
                hypotheses: Vec::new(),
                shown: Vec::new(),
                terms: Vec::new(),
                atoms: FxHashMap::default(),
                products: Vec::new(),
                product_of: FxHashMap::default(),
                factors: FxHashMap::default(),
                defined: FxHashMap::default(),
                strings: FxHashMap::default(),
                integers: FxHashMap::default(),
                booleans: FxHashMap::default(),
                guards: Vec::new(),
                unguarded: Guard { id: 0, formula: Formula::constant(true), recursions: 0 },
                noted: FxHashMap::default(),
                near: VecDeque::new(),
                unread: context.clone(),
                far: VecDeque::new(),
                stalled: Vec::new(),
                blocker: None,
                tainted: false,
                patient: false,
                hasty: false,
            })
        });
        self.undecided = outer;
        self.assumed = assumed;
        output
    }

    /// Whether a condition follows from the facts.
    pub fn prove(&mut self, context: &Context<'a>, condition: &Value<'a>) -> Verdict {
        let evaluated = self.within(EVALUATION_STEPS / 10, |kernel| kernel.reduce(condition));
        if evaluated.is_some_and(|value| matches!(value.kind(), Kind::Bool(true) | Kind::Error)) {
            return Verdict::Proved;
        }
        let nested = self.undecided.is_some();
        let mut attempt = |patient| {
            self.with_theory(context, |theory| {
                theory.patient = patient;
                let goal = theory.condition(condition);
                let proved = goal.as_constant() == Some(true) || (!nested && theory.refute(&goal.negate()).is_none());
                let verdict = match theory.blocker {
                    _ if proved || theory.tainted => Verdict::Proved,
                    Some(unknown) => Verdict::Blocked(unknown),
                    None => Verdict::Refuted,
                };
                (verdict, theory.hasty)
            })
        };
        match attempt(false) {
            (Verdict::Refuted, true) => attempt(true).0,
            (verdict, _) => verdict,
        }
    }

    pub fn is_contradictory(&mut self, context: &Context<'a>) -> bool {
        self.undecided.is_none()
            && self.with_theory(context, |theory| {
                // Most contexts hold no fact at all.
                let is_silent =
                    theory.gather(FIRST_ALLOWANCE) && theory.hypotheses.is_empty() && theory.stalled.is_empty();
                (!is_silent || theory.kernel.out_of_fuel()) && theory.refute(&Formula::constant(true)).is_none()
            })
    }

    /// The truth of a stuck condition, if an enclosing arm has matched it, or if the facts are consistent and decide it.
    pub(crate) fn decide(&mut self, context: &Context<'a>, condition: &Value<'a>) -> Option<bool> {
        for entry in context.entries() {
            self.spend(1);
            if let Entry::Fact { condition: known, truth } = entry
                && self.identical(known, condition, 20_000)
            {
                return Some(*truth);
            }
        }
        if let Some(undecided) = &mut self.undecided {
            undecided.push(condition.clone());
            return None;
        }
        self.with_theory(context, |theory| {
            let formula = theory.condition(condition);
            theory.gather(usize::MAX);
            loop {
                let truth = theory.truth_of(&formula, &theory.unguarded.clone());
                if truth.is_some() || !theory.advance() {
                    return truth;
                }
                theory.gather(usize::MAX);
            }
        })
    }

    /// Integers, Booleans and strings are equal if the facts prove it.
    pub(crate) fn equal_scalars(&mut self, pair: &Pair<'a>, scalar: Scalar) -> bool {
        let Pair { context, left, right, type_ } = pair;
        if self.mode == Mode::Commit && !self.all_unknowns_solved() {
            if self.insists() && self.guess_equality(pair) {
                return true;
            }
            if scalar == Scalar::Int && self.solve_linear(pair) {
                return true;
            }
        }
        let condition = Value::primitive(Primitive::Equal(scalar), [left.clone(), right.clone()]);
        let unknown = match self.prove(context, &condition) {
            Verdict::Blocked(unknown) => unknown,
            verdict => return verdict == Verdict::Proved,
        };
        let (first, second) = (self.force(context, left), self.force(context, right));
        if self.mode == Mode::Hopeful {
            return first.blocker().or(second.blocker()).is_some();
        }
        let forced = Pair::new(context, &first, &second, type_);
        if let Some(verdict) = self.solve_either(&forced) {
            return verdict;
        }
        let is_rigid = |value: &Value<'a>| value.blocker().is_none() && !matches!(value.kind(), Kind::Primitive(..));
        if self.mode == Mode::Commit
            && first.is_stuck()
            && is_rigid(&first)
            && is_rigid(&second)
            && same_outline(&first, &second)
        {
            // The arguments may solve unknowns. Whether the two are equal is still for the facts to say.
            if self.guess_equality(&forced) {
                return true;
            }
        }
        let problem = Problem::Equal { left: left.clone(), right: right.clone(), type_: type_.clone() };
        let blockers = [Some(unknown), first.blocker(), second.blocker()];
        let inner = [&first, &second].into_iter().flat_map(|side| self.unknowns_in_sum(side)).collect::<Vec<_>>();
        self.wait(context, problem, blockers.into_iter().flatten().chain(inner))
    }

    /// The unknowns that block the operands of some arithmetic. Solving any of them may let the rest be solved.
    fn unknowns_in_sum(&mut self, value: &Value<'a>) -> Vec<UnknownId> {
        let (mut found, mut pending) = (Vec::new(), vec![value.clone()]);
        while let Some(value) = pending.pop().filter(|_| self.spend(1)) {
            let value = self.reduce(&value);
            match (value.kind(), value.blocker()) {
                (Kind::Primitive(_, arguments), Some(_)) => pending.extend(arguments.iter().cloned()),
                (_, blocker) => found.extend(blocker),
            }
        }
        found
    }

    /// Solves an unknown that has the coefficient 1 or -1, once it is the only one, or nothing else can go on.
    fn solve_linear(&mut self, pair: &Pair<'a>) -> bool {
        let insists = self.insists();
        let equations = self.with_theory(&pair.context, |theory| {
            let guard = theory.unguarded.clone();
            let difference = theory.integer(&pair.left, &guard).minus(&theory.integer(&pair.right, &guard));
            let term_of = |variable: &Variable| &theory.terms[variable.0 as usize].0;
            let open = difference.terms().iter().filter(|(variable, _)| term_of(variable).blocker().is_some());
            if open.clone().count() > 1 && !insists {
                return Vec::new();
            }
            let is_unit = |coefficient: &IBig| *coefficient == IBig::ONE || *coefficient == IBig::NEG_ONE;
            let solve_for = |(variable, coefficient): &(Variable, IBig)| {
                let rest = Linear::variable(*variable).minus(&difference.times(coefficient));
                (term_of(variable).clone(), theory.value_of(&rest))
            };
            open.filter(|(_, coefficient)| is_unit(coefficient)).map(solve_for).collect()
        });
        let type_ = Value::scalar_type(Scalar::Int);
        equations.iter().any(|(unknown, value)| {
            self.is_solvable(unknown) && self.solve_either(&Pair::new(&pair.context, unknown, value, &type_)).is_some()
        })
    }

    /// Whether a variable of this type may bring a fact into a context. Past `depth` records that have parameters, it
    /// says yes.
    pub(crate) fn may_give_facts(&mut self, context: &Context<'a>, type_: &Value<'a>, depth: u32) -> bool {
        let type_ = self.force(context, type_);
        match type_.kind() {
            Kind::Refinement { .. } | Kind::Match { .. } => true,
            Kind::RecordType(shape, environment) => {
                let closed = environment.is_empty().then(|| Arc::as_ptr(shape).addr());
                if let Some(known) = closed.and_then(|shape| self.shapes.factual.get(&shape)) {
                    return *known;
                }
                // A closed type is looked at once, to any depth. Meanwhile it may have facts, if it holds itself.
                let (context, depth) =
                    if closed.is_some() { (&Context::default(), depth + 1) } else { (context, depth) };
                self.shapes.factual.extend(closed.map(|shape| (shape, true)));
                let record = self.variable(None, type_.clone());
                let factual = (0..shape.fields.len()).any(|slot| {
                    let field_type = self.field_type(&type_, slot, &record);
                    depth == 0 || self.nested(|kernel| kernel.may_give_facts(context, &field_type, depth - 1))
                });
                let factual = factual || self.out_of_fuel();
                self.shapes.factual.extend(closed.map(|shape| (shape, factual)));
                factual
            }
            _ if type_.blocker().is_some() || type_.reduct().is_some() => true,
            _ => self
                .bound_of(context, &type_)
                .is_some_and(|bound| depth == 0 || self.may_give_facts(context, &bound, depth - 1)),
        }
    }
}

impl<'a> Theory<'_, 'a> {
    fn condition(&mut self, condition: &Value<'a>) -> Formula {
        self.boolean(condition, &self.unguarded.clone())
    }

    /// A model of the hypotheses and `extra`. With the fuel spent there is none, which then means nothing.
    fn satisfy(&mut self, extra: &Formula) -> Option<tenon_arith::Model> {
        self.hypotheses.push(extra.clone());
        let outcome = tenon_arith::satisfy(&self.hypotheses, &mut |steps| self.kernel.spend(steps));
        self.hypotheses.pop();
        match outcome {
            Outcome::Satisfiable(model) => Some(model),
            Outcome::Unsatisfiable => None,
            Outcome::OutOfFuel => {
                self.kernel.exhaust();
                None
            }
        }
    }

    /// Gathers facts until they contradict `claim`. If all of them do not, gives a model.
    fn refute(&mut self, claim: &Formula) -> Option<tenon_arith::Model> {
        let mut allowance = FIRST_ALLOWANCE;
        let mut last: Option<(usize, tenon_arith::Model)> = None;
        loop {
            let finished = self.gather(allowance);
            let model = match last {
                Some((count, model)) if self.hypotheses[count..].iter().all(|new| model.holds(new)) => model,
                _ => self.satisfy(claim)?,
            };
            let count = self.hypotheses.len();
            if finished && !self.advance() && self.is_gathered() && self.hypotheses.len() == count {
                return Some(model);
            }
            last = Some((count, model));
            allowance = allowance.saturating_mul(4);
        }
    }

    /// The one truth value that the hypotheses leave a formula under a guard.
    fn truth_of(&mut self, formula: &Formula, guard: &Guard) -> Option<bool> {
        let truth = self.satisfy(&guard.formula)?.holds(formula);
        let other = if truth { formula.negate() } else { formula.clone() };
        self.satisfy(&guard.formula.and(&other)).is_none().then_some(truth)
    }

    fn value_of(&self, linear: &Linear) -> Value<'a> {
        let mut parts: Vec<(bool, Value<'a>)> = Vec::new();
        for (variable, coefficient) in linear.terms() {
            let (negative, term) = (*coefficient < IBig::ZERO, self.terms[variable.0 as usize].0.clone());
            let size = if negative { -coefficient } else { coefficient.clone() };
            parts.push((
                negative,
                if size.is_one() { term } else { Value::primitive(Primitive::Multiply, [Value::integer(size), term]) },
            ));
        }
        let offset = linear.offset();
        if parts.is_empty() {
            return Value::integer(offset.clone());
        }
        if !offset.is_zero() {
            parts.push(if *offset < IBig::ZERO {
                (true, Value::integer(-offset))
            } else {
                (false, Value::integer(offset.clone()))
            });
        }
        parts.sort_by_key(|(negative, _)| *negative);
        let first = if parts[0].0 { Value::integer(0) } else { parts.remove(0).1 };
        parts.into_iter().fold(first, |sum, (negative, part)| {
            Value::primitive(if negative { Primitive::Subtract } else { Primitive::Add }, [sum, part])
        })
    }
}
