//! Diagnostics as data. In their prose, source text stands between backticks.

use std::fmt::Display;

use tenon_kernel::Origin;
use tenon_name::{Name, Place};

use crate::suggest::did_you_mean;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub place: Place,
    /// One line that can stand alone. For a [`Code::Result`], the type or the value and nothing else.
    pub title: String,
    /// Further lines, such as what was expected and what was found.
    pub notes: Vec<String>,
    pub hint: Option<String>,
    /// Other places that bear on it, each with its label.
    pub related: Vec<(Origin, String)>,
    /// Whoever knows the file's scope makes a hint of this. The checker cannot, or it would depend on every name.
    pub unresolved: Option<Unresolved>,
    pub repair: Option<Repair>,
}

/// What an editor could change at a diagnostic's place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Repair {
    /// The text that was probably meant.
    Spelling(String),
    /// The labels of a record's type, and the positions of those that the record lacks.
    Fields { order: Vec<Name>, missing: Vec<usize> },
    /// The patterns of the arms that a match lacks.
    Arms(Vec<String>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Unresolved {
    /// The `M` of `M.name`.
    pub module: Option<Name>,
    pub name: Name,
    /// The nearest of the local names, the opened fields and the block's own names, if any is near.
    pub nearest_local: Option<Name>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Info,
}

macro_rules! codes {
    ($($variant:ident $text:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$variant => $text,)*
                }
            }
        }
    };
}

codes! {
    Syntax "syntax",
    Encoding "encoding",
    TooLarge "too-large",
    UnknownName "unknown-name",
    AmbiguousName "ambiguous-name",
    DuplicateName "duplicate-name",
    ImportNotFound "import-not-found",
    ImportCycle "import-cycle",
    TypeMismatch "type-mismatch",
    NotAFunction "not-a-function",
    NotARecord "not-a-record",
    UnknownField "unknown-field",
    MissingField "missing-field",
    CannotInfer "cannot-infer",
    Unproved "unproved",
    BadPattern "bad-pattern",
    MissingCase "missing-case",
    UnreachableCase "unreachable-case",
    NonTerminating "non-terminating",
    NonPositive "non-positive",
    UsesPartial "uses-partial",
    AssertionFailed "assertion-failed",
    OutOfFuel "out-of-fuel",
    Unsafe "unsafe",
    OpenGoal "open-goal",
    Result "result",
    Internal "internal",
}

impl Code {
    pub fn severity(self) -> Severity {
        match self {
            Code::UnreachableCase | Code::OpenGoal => Severity::Warning,
            Code::Result => Severity::Info,
            _ => Severity::Error,
        }
    }
}

impl Diagnostic {
    pub fn new(code: Code, place: Place, title: impl Into<String>) -> Diagnostic {
        let title = title.into();
        Diagnostic {
            code,
            place,
            title,
            notes: Vec::new(),
            hint: None,
            related: Vec::new(),
            unresolved: None,
            repair: None,
        }
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hint = Some(hint.into());
        self
    }

    pub fn suggest(self, meant: Option<impl Display>) -> Diagnostic {
        let Some(meant) = meant else { return self };
        Diagnostic { hint: Some(did_you_mean(&meant)), repair: Some(Repair::Spelling(meant.to_string())), ..self }
    }

    pub fn related(mut self, origin: Option<Origin>, label: impl Into<String>) -> Diagnostic {
        self.related.extend(origin.map(|origin| (origin, label.into())));
        self
    }
}
