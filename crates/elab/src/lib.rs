//! The checker: one position-free block in, kernel terms and diagnostics out.
//!
//! It knows no offsets and no database, and it asks for each outside name as it meets it, so a block depends on just
//! what it uses. Checking goes on after an error: the broken part becomes a term that agrees with everything, and such
//! a term is made only where the user has been told why.

mod commands;
mod constructors;
mod data;
mod declarations;
mod diagnostic;
mod elaborator;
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
pub use diagnostic::{Code, Diagnostic, Severity, Unresolved};
use elaborator::Elaborator;
pub use inference::{Description, Inference, Occurrence, Sort, Subject};
pub use interface::{Checked, Member, Names, Options, Resolution, Signatures, Task};
pub use subjects::Subjects;
pub use suggest::nearest;
use tenon_kernel::Store;
use tenon_syntax::lowered::DeclarationKind;

/// Only for a block that [`has_written_signatures`].
pub fn signatures(task: Task<'_>) -> Signatures {
    let store = Store::default();
    Elaborator::new(task, &store).check_signatures()
}

/// `signatures` must be given if the block [`has_written_signatures`].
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

/// Checks the block again, and notes what each place means.
pub fn inference(task: Task<'_>) -> Inference {
    let store = Store::default();
    let mut elaborator = Elaborator::new(task, &store);
    elaborator.recorder = Some(Default::default());
    elaborator.kernel.ties = Some(Vec::new());
    elaborator.check_signatures();
    elaborator.check_bodies();
    elaborator.into_inference()
}

/// The same, for the names alone.
pub fn subjects(task: Task<'_>) -> Subjects {
    let store = Store::default();
    let mut elaborator = Elaborator::new(task, &store);
    elaborator.recorder.insert(Default::default()).subjects = Some(Default::default());
    elaborator.kernel.ties = Some(Vec::new());
    elaborator.check_signatures();
    elaborator.check_bodies();
    let gathered = elaborator.recorder.take().and_then(|recorder| recorder.subjects).unwrap_or_default();
    gathered.finish(elaborator.kernel.ties.take().unwrap_or_default())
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
