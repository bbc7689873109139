//! type_definition
