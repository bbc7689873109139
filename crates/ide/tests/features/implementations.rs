//! implementations
