//! Type unknowns. The inclusions that wait for one are its bounds, and one of them becomes its solution.
//!
//! The choice is only a choice: every bound is checked again, in earnest, once the unknown is solved.

use super::chains::{Bound, Side};
use super::solve::{Attempt, knows_more};
use super::{Mode, Problem};
use crate::context::Context;
use crate::kernel::Kernel;
use crate::mismatch::{Fit, Reason};
use crate::readback::{Reader, Unreadable};
use crate::term::{Form, UnknownId};
use crate::traverse::Visit;
use crate::value::{Kind, Value};

impl<'a> Kernel<'a> {
    /// An inclusion with an unknown at the head of either side.
    pub(crate) fn fits_unknown(
        &mut self,
        context: &Context<'a>,
        term: Option<&Value<'a>>,
        found: &Value<'a>,
        expected: &Value<'a>,
    ) -> Fit<'a> {
        let (found, expected) = (&self.reveal(found), &self.reveal(expected));
        let (below, above) = (self.unknown_at(found), self.unknown_at(expected));
        for (id, unknown, other) in [(below, found, expected), (above, expected, found)] {
            let Some(id) = id.filter(|id| self.mode == Mode::Commit && !self.unknown(*id).placeholder) else {
                continue;
            };
            // A term is only packed, or given an implicit lambda, where the type is known, so these cannot wait.
            let at_once = unknown.eliminated().is_some()
                || (unknown.is(found) && {
                    let upper = self.force(context, other);
                    upper.is_package_type() || upper.is_implicit_function_type()
                });
            if !at_once {
                self.unknowns.bounded.insert(id);
                let first =
                    self.unknown(id).waits.iter().take(4).filter_map(|index| self.unknowns.waits[*index].as_ref());
                if unknown.is(found)
                    && above.is_none()
                    && first.into_iter().any(|wait| matches!(wait.problem, Problem::Literal { .. }))
                {
                    self.unknowns.urgent.insert(id);
                }
            } else if below != above && matches!(self.try_to_solve(context, unknown, other, None), Attempt::Solved) {
                return Ok(());
            }
        }
        let (found, expected) = (self.reduce_unknown(found), self.reduce_unknown(expected));
        self.wait_to_fit(context, term, &found, &expected)
    }

    /// [`Kernel::fits`] for a written record, pair, tag or array whose type was inferred because none was known yet.
    pub fn literal_fits(
        &mut self,
        context: &Context<'a>,
        term: &Value<'a>,
        found: &Value<'a>,
        expected: &Value<'a>,
    ) -> Fit<'a> {
        let revealed = self.reveal(expected);
        if let Some(id) =
            self.unknown_at(&revealed).filter(|_| self.is_solvable(&revealed) && revealed.eliminated().is_none())
        {
            self.unknowns.bounded.insert(id);
            self.wait(context, Problem::Literal { term: term.clone(), found: found.clone(), expected: revealed }, [id]);
            return Ok(());
        }
        let by_type = self.hopefully(|kernel| kernel.fits(context, Some(term), found, expected).is_ok());
        match by_type || self.hopefully(|kernel| kernel.has_type(context, term, expected, false).is_err()) {
            true => self.fits(context, Some(term), found, expected),
            false => {
                self.tie_literal(context, term, found, expected);
                self.has_type(context, term, expected, false)
            }
        }
    }

    /// Ties the labels of a literal that is accepted as a value, so that no inclusion compares its inferred type.
    fn tie_literal(&mut self, context: &Context<'a>, term: &Value<'a>, found: &Value<'a>, expected: &Value<'a>) {
        if self.ties.is_none() || !self.spend(1) {
            return;
        }
        let (term, found, expected) =
            (self.reveal(term), self.base_of(context, found), self.base_of(context, expected));
        let origin = |type_: &Value<'a>, label| type_.with_shape(|shape| shape.field(label)?.origin).flatten();
        let labels = match term.kind() {
            Kind::Record(..) => expected.with_shape(|shape| shape.labels.names().to_vec()).unwrap_or_default(),
            Kind::Tag(tag, _) => vec![*tag],
            _ => Vec::new(),
        };
        labels.iter().for_each(|&label| self.tie(origin(&found, label), origin(&expected, label)));
        let own = self.typed_parts(context, &term, &found).unwrap_or_default();
        let wanted = self.typed_parts(context, &term, &expected).unwrap_or_default();
        for (position, (_, wanted)) in wanted.iter().enumerate() {
            let slot = if let Kind::Record(..) = term.kind() { found.slot(labels[position]) } else { Some(position) };
            if let Some((part, own)) = slot.and_then(|slot| own.get(slot)) {
                self.nested(|kernel| kernel.tie_literal(context, part, own, wanted));
            }
        }
    }

    fn reduce_unknown(&mut self, value: &Value<'a>) -> Value<'a> {
        if self.unknown_at(value).is_some() { self.reduce(value) } else { value.clone() }
    }

    /// A term of this unknown type is applied, selected from or matched. Says whether a lower bound settled it.
    pub fn demand(&mut self, id: UnknownId) -> bool {
        if self.is_solved(id) {
            return true;
        }
        self.unknowns.demanded.insert(id);
        let lower = self.bounds(id, Side::Lower);
        !lower.is_empty() && self.settle(id, lower)
    }

    /// Settles an unknown that stands for the type of some arms, if one of them includes the others.
    pub fn settle_from_below(&mut self, id: UnknownId) -> bool {
        if self.is_solved(id) {
            return true;
        }
        let lower = self.bounds(id, Side::Lower);
        let Some((bound, type_)) = self.extreme(id, &lower, Side::Lower) else { return false };
        self.take(&bound, &type_)
    }

    /// The types that have been found below an unknown, each with its context and its blame.
    pub fn lower_bounds(&mut self, id: UnknownId) -> Vec<(Context<'a>, Value<'a>, super::Blame)> {
        self.bounds(id, Side::Lower).into_iter().map(|bound| (bound.context, bound.type_, bound.blame)).collect()
    }

    /// Settles an unknown now, by whatever bounds it has. Says whether it had any.
    pub fn settle_now(&mut self, id: UnknownId) -> bool {
        let lower = self.bounds(id, Side::Lower);
        self.settle(id, lower)
    }

    pub(super) fn settle_earliest(&mut self) -> bool {
        let demanded: Vec<UnknownId> = self.unknowns.demanded.iter().copied().collect();
        if demanded.into_iter().any(|id| self.demand(id)) {
            return true;
        }
        while let Some(id) = self.unknowns.urgent.pop_first() {
            if !self.is_solved(id) && self.settle_now(id) {
                return true;
            }
        }
        let mut next = self.unknowns.bounded.first().copied();
        while let Some(id) = next {
            if self.settle_now(id) {
                return true;
            }
            next = self.unknowns.bounded.range(UnknownId(id.0 + 1)..).next().copied();
        }
        false
    }

    /// Says whether the unknown had a bound, and so is solved now, or has failed.
    fn settle(&mut self, id: UnknownId, lower: Vec<Bound<'a>>) -> bool {
        let mut upper = self.bounds(id, Side::Upper);
        let Some(first) = lower.first().or(upper.first()).cloned() else { return false };
        let (origin, sort) = (self.unknown(id).context.clone(), self.unknown(id).type_.clone());
        if let Kind::Power { bound, .. } = self.force(&origin, &sort).kind() {
            let unknown = Kind::Unknown { term: self.unknown(id).term, environment: origin.environment() }.into();
            upper.push(Bound { context: origin, term: None, type_: bound.clone(), unknown, blame: first.blame });
        }
        let from_below = self.extreme(id, &lower, Side::Lower);
        self.unknowns.was_blocked = false;
        // That the upper bounds may hold is enough for a term that is about to be used. Otherwise they are the safer choice.
        if let Some((bound, type_)) = &from_below
            && upper.iter().all(|above| self.holds(id, (bound, type_), above, Side::Upper, true))
            && (!self.unknowns.was_blocked
                || self.unknowns.demanded.contains(&id)
                || upper.iter().any(|above| self.holds_unknown(&above.type_)))
        {
            return self.take(bound, type_);
        }
        let is_open = self.unknowns.was_blocked;
        let from_above = self.extreme(id, &upper, Side::Upper);
        // But not if they are sure to fail, as they do for a lower bound that has no term to be judged by.
        let is_hopeless = |kernel: &mut Self, (source, type_): &(Bound<'a>, Value<'a>)| {
            let mut bare = lower.iter().filter(|below| below.term.is_none());
            kernel.unknowns.was_blocked = false;
            bare.any(|below| !kernel.holds(id, (source, type_), below, Side::Lower, false))
                && !kernel.unknowns.was_blocked
        };
        let from_above = from_above.filter(|above| !(is_open && from_below.is_some() && is_hopeless(self, above)));
        // With no good choice, any will do: the bound that disagrees with it is then the error.
        let any = |kernel: &mut Self| {
            lower.iter().chain(&upper).find_map(|bound| Some((bound.clone(), kernel.in_scope(id, bound, Side::Lower)?)))
        };
        match from_above.or(from_below).or_else(|| any(self)) {
            Some((bound, type_)) => self.take(&bound, &type_),
            None => self.take(&first, &first.type_),
        }
    }

    fn holds_unknown(&mut self, type_: &Value<'a>) -> bool {
        self.search(
            type_,
            |_, _| Visit::Enter,
            |kernel, term| kernel.own_unknown(term).is_some_and(|id| !kernel.is_solved(id)),
        )
    }

    fn take(&mut self, bound: &Bound<'a>, type_: &Value<'a>) -> bool {
        let Some(id) = self.unknown_at(&bound.unknown) else { return true };
        let reason = match self.try_to_solve(&bound.context, &bound.unknown, type_, None) {
            Attempt::Solved => return true,
            Attempt::NoPattern => return false,
            Attempt::Unreadable(Unreadable::Escapes(variable)) => Reason::Escapes(variable),
            Attempt::Unreadable(Unreadable::Circular) => Reason::Different,
        };
        self.unknowns.failures.push_back((self.unknown(id).blame, reason.at(&bound.context, type_, &bound.unknown)));
        self.abandon(id, Form::Absurd.into());
        true
    }

    /// The lower bound that includes the others, or the upper bound that the others include.
    fn extreme(&mut self, id: UnknownId, bounds: &[Bound<'a>], side: Side) -> Option<(Bound<'a>, Value<'a>)> {
        let mut best: Option<(&Bound<'a>, Value<'a>)> = None;
        let mut changes = 0;
        for bound in bounds {
            if best.as_ref().is_some_and(|(source, type_)| self.holds(id, (source, type_), bound, side, false)) {
                continue;
            }
            changes += 1;
            // A bound that does not include the best so far cannot be the one.
            let Some(type_) = self.in_scope(id, bound, side) else { continue };
            if best.as_ref().is_none_or(|(source, _)| self.holds(id, (bound, &type_), source, side, false)) {
                best = Some((bound, type_));
            }
        }
        let (source, type_) = best?;
        let holds = changes == 1 || bounds.iter().all(|bound| self.holds(id, (source, &type_), bound, side, false));
        holds.then(|| (source.clone(), type_))
    }

    /// Whether `bound` would hold, as far as can be told, if the unknown were `candidate`.
    fn holds(
        &mut self,
        id: UnknownId,
        (source, candidate): (&Bound<'a>, &Value<'a>),
        bound: &Bound<'a>,
        side: Side,
        with_term: bool,
    ) -> bool {
        let (Kind::Unknown { environment: from, .. }, Kind::Unknown { environment: to, .. }) =
            (source.unknown.kind(), bound.unknown.kind())
        else {
            return false;
        };
        let mut candidate = candidate.clone();
        if !from.is(to) {
            let Ok(term) = self.read(&mut Reader::new(&source.context, Some(id)), from, &candidate) else {
                return false;
            };
            candidate = self.evaluate(self.keep(term), to);
        }
        let (found, expected) =
            if side == Side::Lower { (&bound.type_, &candidate) } else { (&candidate, &bound.type_) };
        let term = bound.term.as_ref().filter(|_| with_term);
        self.hopefully(|kernel| kernel.fits(&bound.context, term, found, expected).is_ok())
    }

    /// A bound's type, if it is a type where the unknown arose. A lower bound may be widened until it is.
    fn in_scope(&mut self, id: UnknownId, bound: &Bound<'a>, side: Side) -> Option<Value<'a>> {
        let Kind::Unknown { environment, .. } = bound.unknown.kind() else { return None };
        let origin = self.unknown(id).context.clone();
        if bound.context.is(&origin)
            && environment.is(&origin.environment())
            && matches!(bound.type_.kind(), Kind::Constant { .. } | Kind::Variable { .. })
        {
            return Some(bound.type_.clone());
        }
        let knows_more = knows_more(&bound.context, &origin);
        let mut type_ = bound.type_.clone();
        while self.spend(1) {
            if let Ok(term) = self.read(&mut Reader::new(&bound.context, Some(id)), environment, &type_) {
                let there = knows_more.then(|| self.evaluate(self.keep(term), &origin.environment()));
                if there.is_none_or(|there| self.hopefully(|kernel| kernel.is_type(&origin, &there))) {
                    return Some(type_);
                }
            }
            let forced = self.force(&bound.context, &type_);
            type_ = match forced.kind() {
                _ if !forced.is(&type_) => forced,
                Kind::Refinement { base, .. } if side == Side::Lower => base.clone(),
                _ => self.bound_of(&bound.context, &forced).filter(|_| side == Side::Lower)?,
            };
        }
        None
    }
}
