//! Notes for the editor. They are kept as values until the end of their signature or body, when the unknowns in them are
//! solved. A batch check has no recorder, and pays nothing.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tenon_kernel::{Context, Kind, Origin, Value};
use tenon_name::Place;

use crate::elaborator::{Elaborator, Typed};
use crate::inference::{Description, Inference, Occurrence, Subject};
use crate::scope::Scope;

#[derive(Default)]
pub struct Recorder<'a> {
    /// Present if only these are wanted, and no descriptions.
    pub subjects: Option<crate::subjects::Gathering>,
    notes: FxHashMap<Place, Note<'a>>,
    occurrences: FxHashMap<Place, Occurrence>,
}

struct Note<'a> {
    context: Context<'a>,
    subject: Subject,
    type_: Option<Value<'a>>,
    value: Option<Value<'a>>,
    /// The type in the last other case that reached this place.
    other_case: Option<(Context<'a>, Value<'a>)>,
}

impl<'a> Elaborator<'a> {
    fn record(
        &mut self,
        scope: &Scope<'a>,
        place: Place,
        subject: Subject,
        type_: Option<&Value<'a>>,
        value: Option<&Value<'a>>,
    ) {
        if let Some(recorder) = &mut self.recorder {
            if recorder.subjects.as_mut().is_some_and(|subjects| !subjects.add(place, subject)) {
                return;
            }
            let context = scope.context.clone();
            let again = |note: &mut Note<'a>| note.other_case = type_.map(|type_| (context.clone(), type_.clone()));
            let note = || Note {
                context: context.clone(),
                subject,
                type_: type_.cloned(),
                value: value.cloned(),
                other_case: None,
            };
            recorder.notes.entry(place).and_modify(again).or_insert_with(note);
        }
    }

    #[inline]
    pub fn note(&mut self, scope: &Scope<'a>, place: Place, subject: Subject, typed: &Typed<'a>) {
        self.record(scope, place, subject, Some(&typed.type_), Some(&typed.value));
    }

    pub fn note_type(&mut self, scope: &Scope<'a>, place: Place, subject: Subject, type_: &Value<'a>) {
        self.record(scope, place, subject, Some(type_), None);
    }

    pub fn note_subject(&mut self, scope: &Scope<'a>, place: Place, subject: Subject) {
        self.record(scope, place, subject, None, None);
    }

    /// Gives a noted place the type that it turned out to be used at.
    pub fn renote(&mut self, place: Place, type_: &Value<'a>) {
        if let Some(note) = self.recorder.as_mut().and_then(|recorder| recorder.notes.get_mut(&place)) {
            (note.type_, note.value, note.other_case) = (Some(type_.clone()), None, None);
        }
    }

    /// Makes way for a better note.
    pub fn unnote(&mut self, place: Place) {
        self.recorder.iter_mut().for_each(|recorder| drop(recorder.notes.remove(&place)));
    }

    pub fn tie(&mut self, left: Option<Origin>, right: Option<Origin>) {
        if let (Some(ties), Some(pair)) = (&mut self.kernel.ties, left.zip(right).filter(|(left, right)| left != right))
        {
            ties.push(pair);
        }
    }

    /// Turns the notes into text.
    pub fn describe_notes(&mut self) {
        let Some(mut recorder) = self.recorder.take() else { return };
        if let Some(subjects) = &mut recorder.subjects {
            for (place, Note { context, type_, .. }) in recorder.notes.drain() {
                type_.iter().for_each(|type_| subjects.add_type(&mut self.kernel, place, &context, type_));
            }
        }
        let notes = std::mem::take(&mut recorder.notes);
        let mut known: FxHashMap<(usize, usize), Option<Arc<Description>>> = FxHashMap::default();
        for (place, Note { context, subject, type_, value, other_case }) in &notes {
            let mut describe = |this: &mut Self, type_: &Value<'a>| {
                // A name means the same in every context.
                let anywhere = matches!(type_.kind(), Kind::Constant { .. } | Kind::Universe(_));
                let key = (type_.address(), if anywhere { 0 } else { context.address() });
                known.entry(key).or_insert_with(|| this.describe_type(context, type_).map(Arc::new)).clone()
            };
            let is_type =
                type_.as_ref().is_some_and(|type_| matches!(type_.kind(), Kind::Universe(_) | Kind::Power { .. }));
            let denotes = value.as_ref().filter(|_| is_type).and_then(|value| describe(self, value));
            let denotes = denotes.filter(|description| description.fields.is_some());
            let mut described = type_.as_ref().and_then(|type_| describe(self, type_));
            // Where the cases of an arm disagree, none of them speaks for it.
            if let (Some(type_), Some((other_context, other))) = (type_, other_case)
                && self.describe_type(other_context, other).as_ref() != described.as_deref()
            {
                described = self.describe_type(&context.without_knowledge(), type_).map(Arc::new);
            }
            let type_ = described;
            let facts = if *subject == Subject::Goal { self.facts_in_force(context) } else { Vec::new() };
            recorder.occurrences.entry(*place).or_insert(Occurrence {
                place: *place,
                subject: *subject,
                type_,
                denotes,
                facts,
            });
        }
        self.recorder = Some(recorder);
    }

    pub fn into_inference(mut self) -> Inference {
        self.describe_notes();
        let mut occurrences: Vec<Occurrence> =
            self.recorder.take().unwrap_or_default().occurrences.into_values().collect();
        occurrences.sort_by_key(|occurrence| occurrence.place);
        let mut seen = rustc_hash::FxHashSet::default();
        let ties = self.kernel.ties.take().unwrap_or_default().into_iter().filter(|tie| seen.insert(*tie)).collect();
        Inference { occurrences, ties }
    }
}
