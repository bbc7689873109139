//! The checker: one position-free block in, kernel terms and diagnostics out.
//!
//! It knows no offsets and no database, and it asks for each outside name as it meets it, so a block depends on just
//! what it uses. Checking goes on after an error: the broken part becomes a term that agrees with everything, and such
//! a term is made only where the user has been told why.

mod commands;
mod constructors;
mod data;
mod declarations;
mod describe;
mod diagnostic;
mod elaborator;
mod filled;
mod fresh;
mod functions;
mod inference;
mod interface;
mod json;
mod literals;
mod locals;
mod matching;
mod messages;
mod names;
mod operators;
pub mod probe;
mod record_types;
mod recorder;
mod records;
mod scope;
mod spine;
mod subjects;
mod suggest;
mod totality;
mod types;
mod waiting;

pub use declarations::has_written_signatures;
pub use diagnostic::{Code, Diagnostic, Repair, Severity, Unresolved};
use elaborator::Elaborator;
pub use filled::Filled;
pub use inference::{Description, Inference, Occurrence, Sort, Subject};
pub use interface::{Checked, Member, Names, Options, Resolution, Signatures, Task};
pub use subjects::Subjects;
pub use suggest::{did_you_mean, nearest, quoted};
use tenon_kernel::Store;
use tenon_syntax::lowered::DeclarationKind;

/// Only for a block that [`has_written_signatures`].
pub fn signatures(task: Task<'_>) -> Signatures {
    let store = Store::default();
    Elaborator::new(task, &store).check_signatures()
}

/// Without `signatures`, it checks those too.
pub fn check(task: Task<'_>, signatures: Option<&Signatures>) -> Checked {
    let store = Store::default();
    let mut elaborator = Elaborator::new(task, &store);
    match signatures {
        Some(signatures) => elaborator.adopt_signatures(signatures),
        None => drop(elaborator.check_signatures()),
    }
    elaborator.check_bodies();
    elaborator.into_checked()
}

/// Checks the block again, for whoever `watch` sets up.
fn watched<'a>(task: Task<'a>, store: &'a Store, watch: impl FnOnce(&mut Elaborator<'a>)) -> Elaborator<'a> {
    let mut elaborator = Elaborator::new(task, store);
    watch(&mut elaborator);
    elaborator.kernel.ties = elaborator.recorder.as_ref().map(|_| Vec::new());
    elaborator.check_signatures();
    elaborator.check_bodies();
    elaborator
}

/// What each place of the block means.
pub fn inference(task: Task<'_>) -> Inference {
    watched(task, &Store::default(), |this| this.recorder = Some(Default::default())).into_inference()
}

/// The same, for the names alone.
pub fn subjects(task: Task<'_>) -> Subjects {
    let store = Store::default();
    let mut elaborator =
        watched(task, &store, |this| this.recorder.insert(Default::default()).subjects = Some(Default::default()));
    let gathered = elaborator.recorder.take().and_then(|recorder| recorder.subjects).unwrap_or_default();
    gathered.finish(elaborator.kernel.ties.take().unwrap_or_default())
}

/// What the block leaves for the checker to fill in.
pub fn filled(task: Task<'_>) -> Filled {
    let store = Store::default();
    let filling = watched(task, &store, |this| this.filling = Some(Default::default())).filling;
    filling.unwrap_or_default().finish()
}

/// The normal form of a block that holds one `#eval`, as JSON.
pub fn evaluate_to_json(task: Task<'_>) -> Result<String, Vec<Diagnostic>> {
    let store = Store::default();
    let mut elaborator = Elaborator::new(task, &store);
    for declaration in &task.block.declarations {
        let (DeclarationKind::Eval(expression), place) = (&declaration.kind, declaration.place) else { continue };
        let Some((value, type_)) = elaborator.evaluate(*expression, place) else { break };
        let mut output = String::new();
        match json::write(&mut elaborator.kernel, &value, &type_, &mut output) {
            _ if !elaborator.has_fuel_left(place) => {}
            Ok(()) => return Ok(output),
            Err(refusal) => elaborator.announce(Diagnostic::new(Code::TypeMismatch, place, refusal.to_string())),
        }
    }
    Err(elaborator.into_checked().diagnostics)
}
