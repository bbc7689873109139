//! The sources that are part of the program. They are parsed and checked only as far as they are used.

const PRELUDE: &str = include_str!("../library/Prelude.tn");

/// The first name of every built-in module that can be imported.
pub(crate) const LIBRARY: &str = "Std";

macro_rules! modules {
    ($($name:literal,)*) => {
        &[$((concat!("Std.", $name), include_str!(concat!("../library/Std/", $name, ".tn"))),)*]
    };
}

/// Each module's dotted name and text. One may import only those before it.
pub(crate) const MODULES: &[(&str, &str)] = modules![
    "Logic", "Function", "Option", "Result", "Int", "List", "Array", "Vec", "String", "Order", "Map", "Algebra", "Io",
];

/// The folder that built-in files are shown in.
pub(crate) const FOLDER: &str = "<built-in>";

/// The prelude, then the modules.
pub(crate) fn all() -> impl Iterator<Item = &'static (&'static str, &'static str)> {
    [&("Prelude", PRELUDE)].into_iter().chain(MODULES)
}
