//! A case that no arm covers must be impossible: by the facts, or because one more split of one of its parts leaves no
//! possible case.

use tenon_kernel::{Key, Kind, Term, Value};

use super::Matching;
use super::parts::ROOT;
use crate::diagnostic::{Code, Diagnostic, Repair};
use crate::elaborator::Elaborator;
use crate::fresh::FreshNames;
use crate::scope::Scope;

const LISTED_CASES: usize = 12;
const PROPOSED_ARMS: usize = 256;

/// A recursive record type has fields without end.
const SEARCHED_PARTS: usize = 2000;

impl<'a> Elaborator<'a> {
    pub(super) fn uncovered(&mut self, matching: &mut Matching<'a>, scope: &Scope<'a>) -> Option<Term> {
        // With no arm to go by, an error in the matched type may be all that makes a case look possible.
        if matching.incomplete || (matching.arms.is_empty() && self.kernel.met_error) {
            return Some(self.broken_term());
        }
        for position in 0..SEARCHED_PARTS {
            let Some((part, is_whole)) = matching.parts.get(position) else { break };
            if !is_whole {
                continue;
            }
            let typed = matching.parts.typed(part, scope);
            let exposed = self.demand(scope, &typed.type_);
            if exposed.is_error() || self.is_empty(scope, &typed.value, &exposed) {
                return Some(self.split_term(matching, scope, typed, Vec::new()));
            }
            if let Kind::RecordType(shape, _) = exposed.kind() {
                for (slot, label) in shape.labels.names().iter().enumerate().take(SEARCHED_PARTS - position) {
                    matching.parts.field(&mut self.kernel, part, &exposed, slot, *label);
                }
            }
        }
        if self.kernel.is_contradictory(&scope.context) {
            return None;
        }
        // With no arms at all, the cases to list are those of the type.
        let root = matching.parts.typed(ROOT, scope);
        let exposed = self.kernel.expose(&scope.context, &root.type_);
        if matching.arms.is_empty() && !matching.parts.has_splits() && self.kernel.keys_of(&exposed).is_some() {
            return self.split(matching, scope, Vec::new(), ROOT);
        }
        matching.missing_count += 1;
        if matching.missing.len() < PROPOSED_ARMS {
            let mut fresh = FreshNames::beside(scope.names());
            matching.missing.push((matching.parts.show(None), matching.parts.show(Some(&mut fresh))));
        }
        Some(if self.is_unreachable(scope) { tenon_kernel::Form::Absurd.into() } else { Term::error() })
    }

    /// Whether an error may have taken a tag or a constructor of a type in head form, which excuses this match.
    pub(super) fn note_lost_cases(&mut self, type_: &Value<'a>) -> bool {
        let broken = type_.with_shape(|shape| shape.broken).or_else(|| Some(self.kernel.as_data(type_)?.data.broken));
        self.damaged(broken == Some(true));
        broken == Some(true)
    }

    fn is_empty(&mut self, scope: &Scope<'a>, value: &Value<'a>, type_: &Value<'a>) -> bool {
        let Some(keys) = self.kernel.keys_of(type_) else { return false };
        self.note_lost_cases(type_);
        let all: Vec<&Key> = keys.iter().collect();
        keys.iter().all(|key| match self.kernel.enter_case(&scope.context, value, type_, key, &all) {
            Some(case) => self.kernel.is_contradictory(&case.context),
            None => true,
        })
    }
}

pub(super) fn describe_missing(matching: &Matching<'_>) -> Option<Diagnostic> {
    let cases: Vec<String> = matching.missing.iter().take(LISTED_CASES).map(|(case, _)| format!("`{case}`")).collect();
    let mut diagnostic = Diagnostic::new(Code::MissingCase, matching.place, "");
    match (cases.as_slice(), matching.missing_count - cases.len()) {
        ([], _) => return None,
        ([only], _) => diagnostic.title = format!("missing case: {only}"),
        (_, 0) => diagnostic.title = format!("missing cases: {}", crate::messages::both(&cases)),
        (_, more) => diagnostic.title = format!("missing cases: {} and {more} more", cases.join(", ")),
    }
    diagnostic.repair = Some(Repair::Arms(matching.missing.iter().map(|(_, arm)| arm.clone()).collect()));
    Some(diagnostic)
}
