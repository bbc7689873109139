//! The formatter's tests, in one program so that it is linked once.

mod editing;
mod generate;
mod laws;
mod limits;
mod programs;
mod style;
