//! What the kernel may ask about other declarations. Every answer is a term, so whoever answers can cache it.

use std::sync::Arc;

use tenon_name::{Name, Place};

use crate::primitive::Primitive;
use crate::term::{Constructor, Term};

/// A block, as whoever implements [`Globals`] numbers it. The number decides nothing but identity.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Owner(pub u64);

/// A declared name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Global {
    pub owner: Owner,
    pub name: Name,
}

/// Where something was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Origin {
    pub owner: Owner,
    pub place: Place,
}

/// All that mentioning a name depends on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signature {
    pub type_: Term,
    pub role: Role,
    pub partial: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Defined { opaque: bool },
    Postulate { covariant: bool },
    Data,
    Primitive(Primitive),
}

/// What only unfolding or matching depends on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Definition {
    /// A postulate, or a member whose body has not been checked yet.
    Absent,
    Body {
        term: Term,
        recursive_type: bool,
    },
    Data(DataType),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DataType {
    /// For each parameter, whether it is covariant.
    pub covariant: Vec<bool>,
    /// Each with its type, which is under the parameters.
    pub constructors: Vec<(Arc<Constructor>, Term)>,
    /// An error may have taken a constructor.
    pub broken: bool,
}

impl Signature {
    /// The signature of a name whose declaration could not be read. It agrees with every use.
    pub fn broken() -> Signature {
        Signature { type_: Term::error(), role: Role::Postulate { covariant: false }, partial: false }
    }
}

/// The finished declarations. The kernel never asks about the block that it is checking.
pub trait Globals {
    fn signature(&self, global: Global) -> &Signature;

    fn definition(&self, global: Global) -> &Definition;

    /// The shared answer of [`crate::head`].
    fn head(&self, global: Global) -> Option<&Term>;

    /// The shared answer of [`crate::includes`].
    fn includes(&self, smaller: Global, larger: Global, type_in_type: bool) -> bool;

    /// A declaration of the prelude, whatever shadows it.
    fn prelude(&self, name: Name) -> Option<Global>;

    /// The declaration that gives a primitive its type.
    fn primitive(&self, primitive: Primitive) -> Option<Global>;

    /// Called every few thousand steps. It may unwind, to cancel the work.
    fn poll(&self);
}
