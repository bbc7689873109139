//! Terms, values, evaluation, equality, inclusion, facts and printing.
//!
//! The kernel knows no syntax and no database: other declarations come through [`Globals`], as terms. Values borrow
//! terms and die with their [`Kernel`]. A value caches only what holds in every context, and no input makes the kernel
//! panic, overflow its stack or run past its fuel.

mod cases;
mod catalogue;
mod compute;
mod context;
mod environment;
mod equality;
mod evaluate;
mod facts;
mod force;
mod fuel;
mod globals;
mod identical;
mod inclusion;
mod kernel;
mod mismatch;
mod primitive;
mod print;
mod readback;
mod shape;
mod shared;
mod stack;
mod stuck;
mod term;
mod text;
mod traverse;
mod typing;
mod unknowns;
mod value;

pub use cases::Case;
pub use catalogue::{Ground, Saturated, Summary, includes_pointwise, inhabits, narrowed_labels, summary};
pub use context::{Context, Entry, Equation};
pub use environment::{Closure, Environment};
pub use equality::Pair;
pub use facts::{Explanation, Verdict};
pub use fuel::{DEFAULT_FUEL, Fuel};
pub use globals::{DataType, Definition, Global, Globals, Origin, Owner, Role, Signature};
pub use kernel::{Kernel, Store};
pub use mismatch::{Fit, Mismatch, Reason, Step};
pub use primitive::{Primitive, Scalar};
pub use print::Printing;
pub use readback::Unreadable;
pub use shape::{Field, Labels, Shape, Style};
pub use shared::{head, includes};
pub use stack::deeper;
pub use term::{Binder, Constructor, Fix, Form, Hole, Index, Key, Refinement, Site, Split, Term, UnknownId};
pub use text::{TextOperand, TextOperation, TextResult};
pub use traverse::Visit;
pub use typing::{ANY_LEVEL, DataInstance};
pub use unknowns::{Blame, Event, Fresh, Solution};
pub use value::{Kind, Value};
