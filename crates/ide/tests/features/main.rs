//! Each feature, asked at the `$0` in a piece of source.

mod actions;
mod completion;
mod definition;
mod fixture;
mod folding;
mod goals;
mod hierarchy;
mod hover;
mod implementations;
mod inlay_hints;
mod lenses;
mod moves;
mod references;
mod rename;
mod selection;
mod semantic_tokens;
mod signature_help;
mod sweep;
mod symbols;
mod type_definition;
