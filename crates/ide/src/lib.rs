//! The editor's features, one a file: offsets in, plain data out.
//!
//! - The crate knows nothing of LSP, lines or the disk, and never writes to the database.
//! - A feature about one place checks only the block there and what that needs. One that searches, such as references or
//!   the type hierarchy, also checks the blocks that could hold an answer.
//! - Any offset in any text may be asked about, and every range in an answer lies in its file.

mod actions;
mod completion;
mod cursor;
mod definition;
mod edit;
mod folding;
mod goals;
mod hierarchy;
mod hover;
mod implementations;
mod inferred;
mod inlay_hints;
mod lenses;
mod marker;
mod markup;
mod moves;
mod references;
mod rename;
mod selection;
mod semantic_tokens;
mod signature_help;
mod symbols;
mod type_definition;

pub use actions::*;
pub use completion::*;
pub use cursor::Cursor;
pub use definition::*;
pub use edit::*;
pub use folding::*;
pub use goals::*;
pub use hierarchy::*;
pub use hover::*;
pub use implementations::*;
pub use inlay_hints::*;
pub use lenses::*;
pub use markup::*;
pub use moves::*;
pub use references::*;
pub use rename::*;
pub use selection::*;
pub use semantic_tokens::*;
pub use signature_help::*;
pub use symbols::*;
pub use type_definition::*;
