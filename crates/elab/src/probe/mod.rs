//! The editor's questions about one place. The block is checked as always, and what the checker has at hand when it
//! passes that place is kept until the end of the signature or body, when the unknowns in it are solved.
//!
//! The verdict of such a check is thrown away, so answering may leave unknowns behind.

mod call;
mod choices;
mod moves;
mod state;

use tenon_kernel::{Global, Store, Value};
use tenon_name::{Name, Place};

pub use self::call::Call;
pub use self::choices::{Choice, Choices, Fit, Position};
pub use self::moves::{Case, Introduction, Moves, Split};
pub use self::state::{State, Variable};
use crate::elaborator::{Elaborator, Typed, Wanted};
use crate::interface::Task;
use crate::scope::Scope;

/// For each part of an answer.
const STEPS: u64 = 200_000;

/// The names that a file's scope offers: those of a module after `M.`, else all that are visible.
pub type Visible<'a> = &'a dyn Fn(Option<Name>) -> Vec<Name>;

/// What the checker was doing at the place.
enum Spot<'a> {
    Term(Option<Value<'a>>),
    /// The label after `record.`, whose type is used through `exposed`.
    Selection {
        record: Value<'a>,
        exposed: Value<'a>,
    },
    InModule(Name),
    InData(Global),
    /// A label of a record value or pattern. `values` are those of the type's fields, where they are supplied.
    Label {
        type_: Value<'a>,
        written: Vec<Name>,
        values: Vec<Option<Value<'a>>>,
    },
    /// `taken` are the constructors and tags that other arms start with.
    Pattern {
        type_: Value<'a>,
        taken: Vec<Name>,
    },
    /// The argument after `earlier`, of a function of this type.
    Argument {
        function: Option<Name>,
        type_: Value<'a>,
        earlier: Vec<Value<'a>>,
    },
}

struct Catch<'a> {
    /// The position of its place among those asked about.
    rank: usize,
    scope: Scope<'a>,
    spot: Spot<'a>,
}

type Answering<'a> = Box<dyn FnOnce(&mut Elaborator<'a>, Catch<'a>) + 'a>;

pub struct Probe<'a> {
    /// The first that the checker passes, in this order, is answered for.
    places: &'a [Place],
    /// Whether they are asked about as arguments, and not for themselves.
    as_arguments: bool,
    caught: Option<Catch<'a>>,
    answer: Option<Answering<'a>>,
}

/// What may be written at the first of `places` that is checked.
pub fn choices(task: Task<'_>, places: &[Place], visible: Visible<'_>) -> Option<Choices> {
    ask(task, places, false, |this, catch| Some(this.choices(catch, visible)))
}

/// What is wanted and known at the first of `places` that is checked, and which that is.
pub fn state(task: Task<'_>, places: &[Place]) -> Option<(Place, State)> {
    ask(task, places, false, |this, catch| Some((places[catch.rank], this.state(&catch)?)))
}

/// The steps that could be taken at a goal.
pub fn moves(task: Task<'_>, goal: Place) -> Option<Moves> {
    ask(task, &[goal], false, |this, catch| this.moves(&catch))
}

/// The function that is given the first of `arguments` that any function takes, and which that is.
pub fn call(task: Task<'_>, arguments: &[Place]) -> Option<(Place, Call)> {
    ask(task, arguments, true, |this, catch| Some((arguments[catch.rank], this.call(&catch)?)))
}

fn ask<Answer>(
    task: Task<'_>,
    places: &[Place],
    as_arguments: bool,
    answer: impl for<'a> FnOnce(&mut Elaborator<'a>, Catch<'a>) -> Option<Answer>,
) -> Option<Answer> {
    let mut found = None;
    let store = Store::default();
    let mut elaborator = Elaborator::new(task, &store);
    let answer = Box::new(|this: &mut _, catch| found = answer(this, catch));
    elaborator.probe = Some(Box::new(Probe { places, as_arguments, caught: None, answer: Some(answer) }));
    elaborator.check_signatures();
    if elaborator.probe.is_some() {
        elaborator.check_bodies();
    }
    drop(elaborator);
    found
}

impl<'a> Elaborator<'a> {
    #[inline]
    fn catch(&mut self, scope: &Scope<'a>, place: Place, spot: impl FnOnce(&Self) -> Spot<'a>) {
        let Some(probe) = &self.probe else { return };
        let Some(rank) = probe.places.iter().position(|asked| *asked == place) else { return };
        if probe.caught.as_ref().is_some_and(|caught| caught.rank <= rank) {
            return;
        }
        let spot = spot(self);
        if let Some(probe) = &mut self.probe
            && probe.as_arguments == matches!(spot, Spot::Argument { .. })
        {
            probe.caught = Some(Catch { rank, scope: scope.clone(), spot });
        }
    }

    #[inline]
    pub fn pass_term(&mut self, scope: &Scope<'a>, place: Place, wanted: &Wanted<'a>) {
        self.catch(scope, place, |_| {
            Spot::Term(match wanted {
                Wanted::Anything => None,
                Wanted::Typed(expected) => Some(expected.clone()),
                Wanted::AType(_) => Some(Value::universe(tenon_kernel::ANY_LEVEL)),
            })
        });
    }

    /// The head of a spine, whose result is to have the type `expected`.
    #[inline]
    pub fn pass_head(&mut self, scope: &Scope<'a>, place: Place, expected: Option<&Value<'a>>) {
        self.catch(scope, place, |_| Spot::Term(expected.cloned()));
    }

    pub fn pass_selection(&mut self, scope: &Scope<'a>, label: Place, record: &Typed<'a>, exposed: &Value<'a>) {
        self.catch(scope, label, |_| Spot::Selection { record: record.value.clone(), exposed: exposed.clone() });
    }

    pub fn pass_module(&mut self, scope: &Scope<'a>, label: Place, module: Name) {
        self.catch(scope, label, |_| Spot::InModule(module));
    }

    pub fn pass_data(&mut self, scope: &Scope<'a>, label: Place, data: Global) {
        self.catch(scope, label, |_| Spot::InData(data));
    }

    /// The labels of a record value or pattern, whose type in head form is `type_`.
    pub fn pass_labels(
        &mut self,
        scope: &Scope<'a>,
        labels: impl Iterator<Item = tenon_syntax::lowered::Identifier> + Clone,
        type_: &Value<'a>,
        values: impl Fn() -> Vec<Option<Value<'a>>>,
    ) {
        for label in labels.clone().take(if self.probe.is_some() { usize::MAX } else { 0 }) {
            let written = || labels.clone().map(|label| label.name).collect();
            self.catch(scope, label.place, |_| Spot::Label {
                type_: type_.clone(),
                written: written(),
                values: values(),
            });
        }
    }

    /// `others` are the patterns of the match, where this is one of them.
    pub fn pass_pattern(
        &mut self,
        scope: &Scope<'a>,
        pattern: tenon_syntax::lowered::PatternId,
        type_: &Value<'a>,
        others: &[crate::matching::Arm<'a>],
    ) {
        use tenon_syntax::lowered::Pattern;
        self.catch(scope, self.block.pattern_place(pattern), |this| {
            let head = |arm: &crate::matching::Arm<'a>| match &this.block[arm.pattern] {
                Pattern::Name(name) => Some(*name),
                Pattern::Constructor { path, .. } => path.last().map(|last| last.name),
                Pattern::Tag { tag, .. } => Some(tag.name),
                _ => None,
            };
            Spot::Pattern { type_: type_.clone(), taken: others.iter().filter_map(head).collect() }
        });
    }

    /// An argument of a spine, which has had the type `type_` since its last name.
    pub fn pass_argument(&mut self, scope: &Scope<'a>, place: Place, spine: &crate::spine::Spine<'a>) {
        let Some((type_, earlier)) = &spine.given else { return };
        let spot = |_: &Self| Spot::Argument { function: spine.name, type_: type_.clone(), earlier: earlier.clone() };
        self.catch(scope, place, spot);
    }

    /// At the end of a signature or a body.
    pub fn answer_probe(&mut self) {
        let Some(mut probe) = self.probe.take_if(|probe| probe.caught.is_some()) else { return };
        if let (Some(answer), Some(catch)) = (probe.answer.take(), probe.caught.take()) {
            answer(self, catch);
        }
    }

    /// Runs a part of an answer on a budget of its own. Nothing if that is not enough.
    fn briefly<Output>(&mut self, work: impl FnOnce(&mut Self) -> Output) -> Option<Output> {
        let outer = self.kernel.set_fuel_aside(STEPS);
        let output = work(self);
        let finished = !self.kernel.out_of_fuel();
        self.kernel.restore_fuel(outer);
        finished.then_some(output)
    }

    /// The local names, from the innermost, without those that are shadowed.
    fn locals(&mut self, scope: &Scope<'a>, limit: usize) -> Vec<(Name, Typed<'a>, crate::Subject)> {
        let mut seen = rustc_hash::FxHashSet::default();
        let names = scope.names().into_iter().filter(|name| seen.insert(*name)).take(limit);
        let local = |name| self.briefly(|this| this.local(scope, name))?.map(|(typed, subject)| (name, typed, subject));
        names.filter_map(local).collect()
    }
}
