//! The ways in which a run ends early, and their wording.

use std::{fmt, io};

use tenon_name::Name;

#[derive(Debug)]
pub enum Failure {
    NoMain,
    /// The modules that each bring a `main`.
    AmbiguousMain(Vec<String>),
    /// The type that `main` has instead of `Io E {}`.
    NotAnAction(String),
    /// What nothing caught, in Tenon's syntax.
    Raised(String),
    Postulate(Name),
    Circular,
    StackFull,
    /// The length of an array or a buffer.
    TooLong(String),
    /// The checker ruled this case out, which it can only have done on a false assumption.
    Impossible,
    Input(io::Error),
    Output(io::Error),
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::NoMain => {
                write!(formatter, "there is no `main` to run; import `Std.Io`, and define `main : Io E {{}}`")
            }
            Failure::AmbiguousMain(modules) => {
                write!(formatter, "`main` is ambiguous: `{}` each bring one", modules.join("` and `"))
            }
            Failure::NotAnAction(found) => {
                write!(formatter, "`main` has type `{found}`, but only an `Io E {{}}` of `Std.Io` can be run")
            }
            Failure::Raised(value) => write!(formatter, "uncaught raise: {value}"),
            Failure::Postulate(name) => {
                write!(formatter, "the program needs the value of `{name}`, which is a postulate and has none")
            }
            Failure::Circular => write!(formatter, "a `partial` definition needs its own value, so it would never end"),
            Failure::StackFull => write!(formatter, "the recursion is too deep: the stack is full"),
            Failure::TooLong(length) => write!(formatter, "there is no room for {length} items"),
            Failure::Impossible => write!(
                formatter,
                "the program reached a case that its types rule out; a `postulate` or a `partial` proof may be false"
            ),
            Failure::Input(error) if error.kind() == io::ErrorKind::InvalidData => {
                write!(formatter, "cannot read the input: it is not UTF-8")
            }
            Failure::Input(error) => write!(formatter, "cannot read the input: {error}"),
            Failure::Output(error) => write!(formatter, "cannot write the output: {error}"),
        }
    }
}
