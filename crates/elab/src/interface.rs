//! What goes into the checker and what comes out. All of it is free of offsets, so it survives edits elsewhere.

use tenon_kernel::{Definition, Global, Globals, Owner, Signature};
use tenon_name::Name;
use tenon_syntax::lowered::Block;

use crate::diagnostic::Diagnostic;

/// One block and its surroundings.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub owner: Owner,
    pub block: &'a Block,
    pub names: &'a dyn Names,
    pub globals: &'a dyn Globals,
    pub options: Options,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Options {
    pub type_in_type: bool,
    pub fuel: u64,
    /// In a built-in module, a postulate with the name of a primitive is that primitive.
    pub built_in: bool,
}

/// The names that a block sees from outside itself: earlier declarations, then imports, then the prelude.
pub trait Names {
    fn resolve(&self, name: Name) -> Resolution;

    /// Whether an import ends in `as name`, and no earlier declaration hides that.
    fn is_module(&self, name: Name) -> bool;

    /// Whether the type of a global can be had without a long wait. A probe asks, of the names that it only lists.
    fn is_quick(&self, _: Global) -> bool {
        true
    }

    /// `module.name`, where `module` is one.
    fn resolve_in(&self, module: Name, name: Name) -> Resolution;
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Resolution {
    Global(Global),
    /// The data types that have a constructor of this name, innermost first. The first `nearest` of them shadow the
    /// rest, which only an expected type can pick.
    Constructors {
        types: Vec<Global>,
        nearest: usize,
    },
    /// The name after `as` in an import, if no value has it too.
    Module,
    /// The dotted names of the imports that each bring this name.
    Ambiguous(Vec<String>),
    /// An import that failed may have brought this name, so its use is no further mistake.
    Broken,
    Missing,
}

/// The signatures of a block, checked without its bodies.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Signatures {
    /// In the order written. Of two members with one name, the first is the declared one.
    pub members: Vec<(Option<Name>, Signature)>,
    /// For each member, the members that its signature names.
    pub named: Vec<Vec<usize>>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Checked {
    pub members: Vec<Member>,
    /// Those of the signatures too.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Member {
    pub name: Name,
    pub signature: Signature,
    pub definition: Definition,
}
