//! The one judgement of inclusion, `fits(term, found, expected)`. With no term at hand, a fresh variable stands in.

use std::sync::Arc;

use crate::context::Context;
use crate::equality::Next;
use crate::facts::Verdict;
use crate::force::same_outline;
use crate::globals::Role;
use crate::kernel::Kernel;
use crate::mismatch::{Fit, Reason, Step, under};
use crate::primitive::Primitive;
use crate::term::Key;
use crate::unknowns::{Mode, Problem};
use crate::value::{Kind, Value};

/// An inclusion between two types in head form, with the forms that they were written in, for messages.
#[derive(Clone, Copy)]
struct Goal<'g, 'a> {
    context: &'g Context<'a>,
    term: Option<&'g Value<'a>>,
    found: &'g Value<'a>,
    expected: &'g Value<'a>,
    written: (&'g Value<'a>, &'g Value<'a>),
}

impl<'a> Goal<'_, 'a> {
    fn fail(&self, reason: Reason<'a>) -> Fit<'a> {
        Err(reason.at(self.context, self.written.0, self.written.1))
    }

    /// A failure of the whole is told of the types as written, not of the base or bound that was tried in their place.
    fn as_written(&self, mut fit: Fit<'a>) -> Fit<'a> {
        if let Err(mismatch) = &mut fit
            && mismatch.path.is_empty()
            && matches!(mismatch.reason, Reason::Different | Reason::Unproved { .. })
        {
            (mismatch.found, mismatch.expected) = (self.written.0.clone(), self.written.1.clone());
        }
        fit
    }
}

impl<'a> Kernel<'a> {
    /// Whether `term`, of type `found`, is accepted at `expected`. A part that is blocked on an unknown waits.
    pub fn fits(
        &mut self,
        context: &Context<'a>,
        term: Option<&Value<'a>>,
        found: &Value<'a>,
        expected: &Value<'a>,
    ) -> Fit<'a> {
        if self.identical(found, expected, 64) {
            return Ok(());
        }
        let assumed = self.assumed.len();
        let fit = self.nested(|kernel| kernel.fits_folded(context, term, found, expected));
        self.assumed.truncate(assumed);
        fit
    }

    fn fits_folded(
        &mut self,
        context: &Context<'a>,
        mut term: Option<&Value<'a>>,
        written_found: &Value<'a>,
        written_expected: &Value<'a>,
    ) -> Fit<'a> {
        let (mut found, mut expected) = (written_found.clone(), written_expected.clone());
        let outer = self.assumed.len();
        while self.spend(2) {
            (found, expected) = (self.reveal(&found), self.reveal(&expected));
            if self.identical(&found, &expected, 16) || self.agrees_with_all(&found) || self.agrees_with_all(&expected)
            {
                break;
            }
            if is_unknown(&found) || is_unknown(&expected) {
                // The other side is more readable as it was written.
                let found = if is_unknown(&found) { &found } else { written_found };
                let expected = if is_unknown(&expected) { &expected } else { written_expected };
                return self.fits_unknown(context, term, found, expected);
            }
            if self.named_types_included(&found, &expected) || self.same_application(context, &found, &expected) {
                break;
            }
            if self.is_recursive_type(&found) || self.is_recursive_type(&expected) {
                if self.is_assumed(context, outer, &found, &expected) {
                    break;
                }
                self.assumed.push((found.clone(), expected.clone()));
                term = None;
            }
            let Some(next) = self.unfold_either(context, &found, &expected) else {
                let written = (written_found, written_expected);
                return self.fits_heads(Goal { context, term, found: &found, expected: &expected, written });
            };
            (found, expected) = next;
        }
        Ok(())
    }

    fn fits_heads(&mut self, goal: Goal<'_, 'a>) -> Fit<'a> {
        let Goal { context, term, found, expected, .. } = goal;
        if found.blocker().or(expected.blocker()).is_some() {
            return self.wait_to_fit(context, term, found, expected);
        }
        if let Some(fit) = self.fits_by_cases(goal, found) {
            return fit;
        }
        match (found.kind(), expected.kind()) {
            (_, Kind::Refinement { base, .. }) => {
                let (context, term) = self.at_hand(goal);
                goal.as_written(self.fits(&context, Some(&term), found, base))?;
                goal.as_written(self.satisfies(&context, &term, expected))
            }
            (Kind::Refinement { base, .. }, _) => {
                let (context, term) = self.at_hand(goal);
                goal.as_written(self.fits(&context, Some(&term), base, expected))
            }
            (Kind::RecordType(first, _), Kind::RecordType(second, _)) if first.is_package() == second.is_package() => {
                self.fits_records(goal)
            }
            (
                Kind::Function { binder, domain, result },
                Kind::Function { binder: other, domain: narrower, result: wider },
            ) => {
                if binder.implicit != other.implicit {
                    return goal.fail(Reason::Plicity);
                }
                under(Step::Domain, self.fits(context, None, narrower, domain))?;
                let (context, argument) = self.fresh(context, other.name.or(binder.name), narrower);
                let term = term.map(|term| term.clone().apply(argument.clone(), binder.implicit));
                let (result, wider) = (self.instantiate(result, argument.clone()), self.instantiate(wider, argument));
                under(Step::Result, self.fits(&context, term.as_ref(), &result, &wider))
            }
            (Kind::Variant(..), Kind::Variant(..)) => self.fits_variants(goal),
            (
                Kind::Universe(level) | Kind::Power { level, .. },
                Kind::Universe(limit) | Kind::Power { level: limit, .. },
            ) => {
                if level > limit && !self.type_in_type {
                    return goal.fail(Reason::Universe);
                }
                let Kind::Power { bound, .. } = expected.kind() else { return Ok(()) };
                if let Kind::Power { bound: own, .. } = found.kind() {
                    let Some(_) = term else { return under(Step::Bound, self.fits(context, None, own, bound)) };
                    if self.strictly(|kernel| kernel.fits(context, None, own, bound).is_ok()) {
                        return Ok(());
                    }
                }
                let (context, term) = self.at_hand(goal);
                under(Step::Bound, self.fits(&context, None, &term, bound))
            }
            _ => self.fits_stuck(goal),
        }
    }

    /// The term, and the context that knows its type.
    fn at_hand(&mut self, goal: Goal<'_, 'a>) -> (Context<'a>, Value<'a>) {
        match goal.term {
            Some(term) => (goal.context.knowing(term, goal.found), term.clone()),
            None => {
                let name = [goal.expected, goal.found].into_iter().find_map(|type_| match type_.kind() {
                    Kind::Refinement { refinement, .. } => refinement.name,
                    _ => None,
                });
                self.fresh(goal.context, name, goal.written.0)
            }
        }
    }

    /// Whether the facts prove the condition of a refinement type in head form.
    pub(crate) fn satisfies(&mut self, context: &Context<'a>, term: &Value<'a>, type_: &Value<'a>) -> Fit<'a> {
        let Kind::Refinement { refinement, environment, base } = type_.kind() else { return Ok(()) };
        let condition = self.evaluate(&refinement.condition, &environment.with(term.clone()));
        let holds = match self.prove(context, &condition) {
            Verdict::Proved => true,
            Verdict::Refuted => false,
            Verdict::Blocked(unknown) => {
                let problem = Problem::Satisfies { term: term.clone(), type_: type_.clone() };
                self.wait(context, problem, [unknown]) && self.mode != Mode::Hopeful
            }
        };
        let reason = || Reason::Unproved { term: term.clone(), refinement: type_.clone() };
        if holds { Ok(()) } else { Err(reason().at(context, base, type_)) }
    }

    fn fits_records(&mut self, goal: Goal<'_, 'a>) -> Fit<'a> {
        let (Kind::RecordType(has, environment), Kind::RecordType(wants, other)) =
            (goal.found.kind(), goal.expected.kind())
        else {
            return Ok(());
        };
        let slot_of = |wanted: usize| {
            let label = wants.fields[wanted].label;
            if has.labels.names().get(wanted) == Some(&label) { Some(wanted) } else { has.labels.slot(label) }
        };
        self.spend(wants.fields.len() as u64);
        let missing: Vec<usize> = (0..wants.fields.len()).filter(|wanted| slot_of(*wanted).is_none()).collect();
        if !missing.is_empty() {
            return if has.broken { Ok(()) } else { goal.fail(Reason::MissingFields(missing)) };
        }
        let (context, record) = self.at_hand(goal);
        for (wanted, field) in wants.fields.iter().enumerate() {
            let Some(slot) = slot_of(wanted) else { continue };
            let own = &has.fields[slot];
            self.tie(own.origin, field.origin);
            if Arc::ptr_eq(own, field) && (environment.is(other) || environment.is_empty() || other.is_empty()) {
                continue;
            }
            let (found, expected) =
                (self.field_type(goal.found, slot, &record), self.field_type(goal.expected, wanted, &record));
            let step = Step::Field { label: field.label, found: own.origin, expected: field.origin };
            under(step, self.fits(&context, Some(&record.select(field.label)), &found, &expected))?;
        }
        Ok(())
    }

    fn fits_variants(&mut self, goal: Goal<'_, 'a>) -> Fit<'a> {
        let (Kind::Variant(has, _), Kind::Variant(admits, _)) = (goal.found.kind(), goal.expected.kind()) else {
            return Ok(());
        };
        let extra: Vec<usize> =
            (0..has.fields.len()).filter(|slot| admits.field(has.fields[*slot].label).is_none()).collect();
        if !extra.is_empty() && !admits.broken {
            return goal.fail(Reason::ExtraTags(extra));
        }
        for (slot, own) in has.fields.iter().enumerate() {
            let Some(admitted) = admits.labels.slot(own.label) else { continue };
            let origin = admits.fields[admitted].origin;
            self.tie(own.origin, origin);
            let found = self.field_type(goal.found, slot, goal.found);
            let expected = self.field_type(goal.expected, admitted, goal.expected);
            let step = Step::Payload { tag: own.label, found: own.origin, expected: origin };
            under(step, self.fits(goal.context, None, &found, &expected))?;
        }
        Ok(())
    }

    fn fits_stuck(&mut self, goal: Goal<'_, 'a>) -> Fit<'a> {
        let Goal { context, term, found, expected, .. } = goal;
        if let Some(fit) = self.fits_by_cases(goal, expected) {
            return fit;
        }
        let bound = self.bound_of(context, found);
        if same_outline(found, expected) {
            // With a bound to fall back on, arguments that are known to differ are no failure yet.
            if bound.is_none() || self.hopefully(|kernel| kernel.fits_arguments(goal).is_ok()) {
                return self.fits_arguments(goal);
            }
        }
        match bound {
            Some(bound) => goal.as_written(self.fits(context, term, &bound, expected)),
            None => goal.fail(Reason::Different),
        }
    }

    /// Of two applications of one head.
    fn fits_arguments(&mut self, goal: Goal<'_, 'a>) -> Fit<'a> {
        let Goal { context, found, expected, .. } = goal;
        let same_head = self.same_head(context, found.head(), expected.head());
        let Some(differences) = same_head.then(|| self.differences(context, found, expected)).flatten() else {
            return goal.fail(Reason::Different);
        };
        for (position, pair) in differences {
            if self.is_covariant(found, position) {
                under(Step::Parameter(position), self.fits(context, None, &pair.left, &pair.right))?;
            } else if !self.conclude(Next::Compare(pair.clone())) {
                return goal.fail(Reason::Unequal(pair));
            }
        }
        Ok(())
    }

    /// Whether a type former's argument at this position is covariant.
    pub fn is_covariant(&mut self, type_: &Value<'a>, position: usize) -> bool {
        match *type_.head().kind() {
            Kind::Primitive(Primitive::Array, _) => position == 0,
            Kind::Constant { global, .. } => match self.signature(global).role {
                Role::Postulate { covariant } => covariant,
                _ => self.data_type(global).is_some_and(|data| data.covariant.get(position) == Some(&true)),
            },
            _ => false,
        }
    }

    /// The inclusion in each arm of `side`, if that is a stuck match which may be split.
    fn fits_by_cases(&mut self, goal: Goal<'_, 'a>, side: &Value<'a>) -> Option<Fit<'a>> {
        let Goal { context, term, found, expected, .. } = goal;
        let Kind::Match { split, scrutinee, environment, .. } = side.head().kind() else { return None };
        if self.strictly(|kernel| kernel.same_stuck(context, found, expected)) {
            return Some(Ok(()));
        }
        // The facts also compare terms from under false guards, where a match may lack cases that are possible here.
        if self.undecided.is_some() || self.mentions_member(scrutinee) {
            return None;
        }
        let matched = self.evaluate(&split.matched, environment);
        let keys: Vec<&Key> = split.branches.iter().map(|(key, _)| key).collect();
        for (key, body) in &split.branches {
            let Some(case) = self.enter_case(context, scrutinee, &matched, key, &keys) else { continue };
            let arm = side.with_head(self.evaluate(body, &environment.with_all(case.parts.iter().cloned())));
            let (found, expected) = if side.is(found) { (&arm, expected) } else { (found, &arm) };
            let fit = self.fits(&case.context, term, found, expected);
            if fit.is_err() && !self.is_contradictory(&case.context) {
                return Some(goal.as_written(fit));
            }
        }
        Some(Ok(()))
    }

    pub(crate) fn wait_to_fit(
        &mut self,
        context: &Context<'a>,
        term: Option<&Value<'a>>,
        found: &Value<'a>,
        expected: &Value<'a>,
    ) -> Fit<'a> {
        if self.insists() && self.mode == Mode::Commit && self.guess_inclusion(context, found, expected) {
            return Ok(());
        }
        let blockers = [found, expected].map(|type_| type_.blocker());
        let problem = Problem::Fits { term: term.cloned(), found: found.clone(), expected: expected.clone() };
        match self.wait(context, problem, blockers.into_iter().flatten()) {
            true => Ok(()),
            false => Err(Reason::Different.at(context, found, expected)),
        }
    }
}

/// Of a revealed value: whether it is an unsolved unknown, or is applied or selected from one.
pub(crate) fn is_unknown(value: &Value<'_>) -> bool {
    matches!(value.head().kind(), Kind::Unknown { .. })
}
