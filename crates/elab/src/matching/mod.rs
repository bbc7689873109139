//! `match`, and patterns in `let` and `\`: from arms to a tree of one-level splits.
//!
//! The first row that is left decides which part is split next. An arm is checked at each leaf that it reaches, with
//! what the splits on the way have taught.

mod coverage;
mod parts;
mod patterns;

use std::sync::Arc;

use tenon_kernel::{Case, Form, Key, Kind, Split, Term, Value, deeper};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{Binding, Expression, ExpressionId, Pattern, PatternId};

use self::parts::{PartId, Parts};
use self::patterns::{Chosen, Refused, Row, Test};
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborator::{Elaborator, Typed, Wanted};
use crate::functions::Parameters;
use crate::locals::result_type;
use crate::scope::Scope;

#[derive(Clone)]
pub struct Arm<'a> {
    pub pattern: PatternId,
    pub body: Parameters<'a>,
}

/// One match while it is being checked.
struct Matching<'a> {
    place: Place,
    arms: Vec<Arm<'a>>,
    wanted: Wanted<'a>,
    parts: Parts<'a>,
    reached: Vec<bool>,
    /// The arm is passed over only because the scrutinee happens to compute, which is worth no warning.
    excused: Vec<bool>,
    /// The first of the cases that no arm covers: each as a message shows it, and as an arm would start.
    missing: Vec<(String, String)>,
    missing_count: usize,
    /// An error has taken an arm or a pattern, so nothing is said of coverage.
    incomplete: bool,
    /// The universe of the arms so far, if they are types.
    level: u32,
}

impl<'a> Elaborator<'a> {
    pub fn match_with(&mut self, scope: &Scope<'a>, id: ExpressionId, wanted: &Wanted<'a>) -> Typed<'a> {
        let Expression::Match { keyword, scrutinee, arms, damaged } = &self.block[id] else { return self.broken() };
        let patterns: Vec<PatternId> = arms.iter().map(|arm| arm.pattern).collect();
        let typed = self.infer_scrutinee(scope, *scrutinee, &patterns);
        let arms = arms.iter().map(|arm| Arm { pattern: arm.pattern, body: Parameters::new(&[], arm.body) }).collect();
        self.match_arms(scope, (*keyword, self.block.place(*scrutinee)), typed, arms, *damaged, wanted)
    }

    /// A package stays closed if a pattern takes it apart by hand.
    pub fn infer_scrutinee(&mut self, scope: &Scope<'a>, id: ExpressionId, patterns: &[PatternId]) -> Typed<'a> {
        let by_hand = |pattern: &PatternId| matches!(&self.block[*pattern], Pattern::Tuple(parts) if parts[0].implicit);
        match &self.block[id] {
            _ if self.is_spine(id) => self.spine_or_package(scope, id, None, patterns.iter().any(by_hand)),
            // The same holds for the parts of a pair that is written in place.
            Expression::Tuple(parts) if !patterns.is_empty() && parts.iter().all(|part| !part.implicit) => {
                let infer = |(position, part): (usize, &tenon_syntax::lowered::Argument)| {
                    let inner = |pattern: &PatternId| match &self.block[*pattern] {
                        Pattern::Tuple(inner) if inner.len() == parts.len() => Some(inner[position].value),
                        _ => None,
                    };
                    let patterns: Vec<PatternId> = patterns.iter().filter_map(inner).collect();
                    deeper(|| self.infer_scrutinee(scope, part.value, &patterns))
                };
                let typed = parts.iter().enumerate().map(infer).collect();
                self.pair_up(typed)
            }
            _ => self.infer(scope, id),
        }
    }

    /// The variable or `_` that a pattern is, if it is no more.
    pub fn binding_of(&self, pattern: PatternId) -> Option<Binding> {
        let place = self.block.pattern_place(pattern);
        match self.block[pattern] {
            Pattern::Name(name) => Some(Binding { name: Some(name), place }),
            Pattern::Wildcard => Some(Binding { name: None, place }),
            _ => None,
        }
    }

    /// The same, unless the name is a constructor of the matched type.
    pub fn plain_binding(&mut self, scope: &Scope<'a>, pattern: PatternId, type_: &Value<'a>) -> Option<Binding> {
        self.pass_pattern(scope, pattern, type_, &[]);
        self.binding_of(pattern)
            .filter(|binding| binding.name.is_none_or(|name| !self.names_constructor(scope, name, type_)))
    }

    /// `places` are those of the match and of its scrutinee.
    pub fn match_arms(
        &mut self,
        scope: &Scope<'a>,
        places: (Place, Place),
        scrutinee: Typed<'a>,
        arms: Vec<Arm<'a>>,
        damaged: bool,
        wanted: &Wanted<'a>,
    ) -> Typed<'a> {
        self.damaged(damaged);
        self.progress();
        arms.iter().for_each(|arm| self.pass_pattern(scope, arm.pattern, &scrutinee.type_, &arms));
        let looks_inside = arms.is_empty()
            || arms.iter().any(|arm| self.plain_binding(scope, arm.pattern, &scrutinee.type_).is_none());
        if looks_inside && let Some(blocker) = self.demand(scope, &scrutinee.type_).blocker() {
            let own_scope = scope.clone();
            return self.postpone_for((scope, places.0), wanted, (blocker, places.1), move |this, expected| {
                this.match_arms(&own_scope, places, scrutinee, arms, damaged, &Wanted::Typed(expected.clone()))
            });
        }
        if let Wanted::Anything = wanted {
            return self.infer_arms(scope, places.0, |this, wanted| {
                this.match_arms(scope, places, scrutinee, arms, damaged, wanted)
            });
        }
        let is_variable = matches!(*scrutinee.term, Form::Variable(_));
        let inner = if is_variable { scope.clone() } else { self.define(scope, None, &scrutinee).0 };
        let root =
            Typed { term: if is_variable { scrutinee.term.clone() } else { Term::variable(0) }, ..scrutinee.clone() };
        let rows = arms.iter().enumerate().map(|(index, arm)| Row::new(index, arm.pattern)).collect();
        let mut matching = Matching {
            place: places.0,
            reached: vec![false; arms.len()],
            excused: vec![false; arms.len()],
            arms,
            wanted: wanted.clone(),
            parts: Parts::new(root, inner.context.depth()),
            missing: Vec::new(),
            missing_count: 0,
            incomplete: damaged,
            level: 0,
        };
        let term = self.compile(&mut matching, &inner, rows).unwrap_or_else(|| Form::Absurd.into());
        self.report_coverage(&inner, &matching);
        let term = if is_variable { term } else { Form::Let { value: scrutinee.term, body: term }.into() };
        self.typed(scope, term, result_type(wanted, matching.level))
    }

    /// Nothing if the case is impossible.
    fn compile(&mut self, matching: &mut Matching<'a>, scope: &Scope<'a>, mut rows: Vec<Row<'a>>) -> Option<Term> {
        while self.kernel.spend(4 + rows.len() as u64) {
            let Some(first) = rows.first_mut() else { return self.uncovered(matching, scope) };
            match self.next_test(matching, scope, first) {
                Ok(None) => return self.leaf(matching, scope, rows.swap_remove(0)),
                Ok(Some(part)) => return deeper(|| self.split(matching, scope, rows, part)),
                Err(Refused) => {
                    matching.incomplete |= self.is_excused();
                    rows.remove(0);
                }
            }
        }
        Some(Term::error())
    }

    fn leaf(&mut self, matching: &mut Matching<'a>, scope: &Scope<'a>, row: Row<'a>) -> Option<Term> {
        // Later cases of an arm that is known to be reachable are not looked into unless they have an error.
        if !matching.reached[row.arm] && matching.parts.has_splits() && self.kernel.is_contradictory(&scope.context) {
            return None;
        }
        matching.reached[row.arm] = true;
        let mut scope = scope.in_arm(scope.context.clone()).made_incomplete(row.damaged);
        for (binding, part) in row.bindings {
            let typed = matching.parts.typed(part, &scope);
            scope = self.name(scope, binding, typed);
        }
        let arm = matching.arms[row.arm].clone();
        let place = arm.body.lambda.unwrap_or(self.block.pattern_place(arm.pattern));
        let body = self.check_rest(&scope, place, arm.body, &matching.wanted.clone());
        matching.level = matching.level.max(body.level());
        Some(body.term)
    }

    fn split(
        &mut self,
        matching: &mut Matching<'a>,
        scope: &Scope<'a>,
        rows: Vec<Row<'a>>,
        part: PartId,
    ) -> Option<Term> {
        let scrutinee = matching.parts.typed(part, scope);
        let matched = self.kernel.expose(&scope.context, &scrutinee.type_);
        let mut keys = Keys::new(self.kernel.keys_of(&matched));
        let mut tested: Vec<(Option<Chosen<'a>>, Row<'a>)> = Vec::with_capacity(rows.len());
        for mut row in rows {
            match self.take_test(matching, scope, &mut row, (part, &matched), &mut keys) {
                Ok(test) => tested.push((test, row)),
                Err(Refused) => matching.incomplete |= self.is_excused(),
            }
        }
        let keys = keys.finish();
        let forced = self.kernel.force_scrutinee(&scope.context, &scrutinee.value);
        if forced.as_ref().is_some_and(|forced| !forced.is_stuck() && !self.kernel.reduce(&scrutinee.value).is_stuck())
        {
            tested.iter().for_each(|(_, row)| matching.excused[row.arm] = true);
        }
        let mut reaching: Vec<Vec<usize>> = vec![Vec::new(); keys.len()];
        let mut closed = vec![false; keys.len()];
        for (index, (test, row)) in tested.iter().enumerate() {
            for key in test.as_ref().map_or(0..keys.len(), |(key, _)| *key..*key + 1) {
                if !closed[key] && self.kernel.spend(1) {
                    reaching[key].push(index);
                    closed[key] = row.is_finished() && test.as_ref().is_none_or(|(_, inner)| inner.is_empty());
                }
            }
        }
        let all: Vec<&Key> = keys.iter().collect();
        let mut branches = Vec::new();
        for (key, reaching) in keys.iter().zip(reaching) {
            let names = self
                .names_for(reaching.iter().find_map(|index| tested[*index].0.as_ref()).map_or(&[], |(_, inner)| inner));
            let subject = (&scrutinee.value, forced.as_ref());
            let Some(case) = self.kernel.enter_forced_case(&scope.context, subject, &matched, key, &all, &names) else {
                continue;
            };
            if case.adds_facts && self.kernel.is_contradictory(&case.context) {
                continue;
            }
            let Case { context, parts, .. } = case;
            let inner = scope.in_arm(context);
            let (mark, children) = matching.parts.enter(part, key, &parts, inner.context.depth());
            let specialize = |index: usize| {
                let (test, row) = &tested[index];
                row.with_tests(test.iter().flat_map(|(_, inner)| inner).zip(&children))
            };
            let body = self.compile(matching, &inner, reaching.into_iter().map(specialize).collect());
            matching.parts.leave(part, mark);
            branches.extend(body.map(|body| (key.clone(), body)));
        }
        Some(self.split_term(matching, scope, scrutinee, branches))
    }

    fn split_term(
        &mut self,
        matching: &Matching<'a>,
        scope: &Scope<'a>,
        scrutinee: Typed<'a>,
        branches: Vec<(Key, Term)>,
    ) -> Term {
        let matched = self.kernel.read_back(&scope.context, &scrutinee.type_);
        let result = self.kernel.read_back(&scope.context, &result_type(&matching.wanted, matching.level));
        Form::Match(Arc::new(Split { scrutinee: scrutinee.term, matched, result, branches, connective: false })).into()
    }

    /// The names that a row gives the parts of a case, so that messages use them.
    fn names_for(&self, tests: &[Option<Test<'a>>]) -> Vec<Option<Name>> {
        let name = |test: &Option<Test<'a>>| match test {
            Some(Test::Pattern(pattern)) => self.binding_of(*pattern)?.name,
            _ => None,
        };
        tests.iter().map(name).collect()
    }

    fn report_coverage(&mut self, scope: &Scope<'a>, matching: &Matching<'a>) {
        if let Some(diagnostic) = coverage::describe_missing(matching) {
            self.report(scope, diagnostic);
        }
        for (index, arm) in matching.arms.iter().enumerate().filter(|(index, _)| !matching.reached[*index]) {
            let place = self.block.pattern_place(arm.pattern);
            if !matching.incomplete && !matching.excused[index] {
                self.waiting
                    .unreached
                    .push((scope.clone(), Diagnostic::new(Code::UnreachableCase, place, "no case reaches this arm")));
            }
            // Its names are still resolved, for their errors and for the editor.
            let never = scope.in_arm(scope.context.assume(&Kind::Bool(false).into(), true));
            let inner = self.bind_loosely(never, arm.pattern);
            let anything = Wanted::Typed(self.broken().type_);
            self.check_rest(&inner, place, arm.body.clone(), &anything);
        }
        let reached = matching.arms.iter().zip(&matching.reached).filter(|(_, reached)| **reached);
        self.waiting.reached.extend(reached.map(|(arm, _)| self.block.pattern_place(arm.pattern)));
    }

    /// An arm of an inner match may be reached in one case of an outer match and not in another.
    pub fn report_unreached(&mut self) {
        for (scope, diagnostic) in std::mem::take(&mut self.waiting.unreached) {
            if !self.waiting.reached.contains(&diagnostic.place) {
                self.report(&scope, diagnostic);
            }
        }
    }
}

/// The keys of one split: those of the type, or the literals that its rows name.
struct Keys {
    keys: Vec<Key>,
    are_literals: bool,
    by_name: rustc_hash::FxHashMap<Name, usize>,
    integers: rustc_hash::FxHashMap<dashu_int::IBig, usize>,
    strings: rustc_hash::FxHashMap<Arc<str>, usize>,
}

impl Keys {
    fn new(listed: Option<Vec<Key>>) -> Keys {
        let are_literals = listed.is_none();
        let keys = listed.unwrap_or_default();
        let by_name = keys.iter().enumerate().filter_map(|(index, key)| Some((name_of(key)?, index))).collect();
        Keys { keys, are_literals, by_name, integers: Default::default(), strings: Default::default() }
    }

    fn literal(&mut self, key: Key) -> usize {
        let next = self.keys.len();
        let index = match &key {
            Key::Integer(value) => *self.integers.entry(value.clone()).or_insert(next),
            Key::String(text) => *self.strings.entry(text.clone()).or_insert(next),
            _ => next,
        };
        if index == next {
            self.keys.push(key);
        }
        index
    }

    fn finish(mut self) -> Vec<Key> {
        self.keys.extend(self.are_literals.then_some(Key::Other));
        self.keys
    }
}

fn name_of(key: &Key) -> Option<Name> {
    match key {
        Key::Constructor(constructor) => Some(constructor.name),
        Key::Tag(tag) => Some(*tag),
        Key::Bool(truth) => Some(Name::new(if *truth { "true" } else { "false" })),
        _ => None,
    }
}
