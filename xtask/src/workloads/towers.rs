//! Towers of structures. Each level adds an operation and a law, proves a theorem, and reuses one from halfway down.
//!
//! Tenon spreads the level below, Coq declares a coercion to it, and Agda opens it as a field.

use std::ops::Range;

use super::{
    Falsehood,
    Language::{self, Agda, Coq, Tenon},
    Sources,
};

/// The last theorem claims of `y` what was proved of `x`.
pub const FALSEHOOD: Falsehood =
    Falsehood { replace_last: "(x : s.S) : s.R x", with: "(x y : s.S) : s.R y", code: "type-mismatch" };

pub fn generate(towers: Range<u32>, levels: u32) -> Sources {
    let mut sources = Sources::default();
    sources.add(Coq, "Set Primitive Projections.");
    for tower in towers {
        add_base(&mut sources, tower);
        for level in 1..=levels {
            add_structure(&mut sources, tower, level);
            add_theorem(&mut sources, tower, level);
            add_reuse(&mut sources, tower, level);
        }
    }
    sources
}

/// The names that one level of one tower declares.
pub struct Names {
    pub structure: String,
    pub operation: String,
    pub law: String,
    pub theorem: String,
}

pub fn names(tower: u32, level: u32) -> Names {
    Names {
        structure: format!("T{tower}L{level}"),
        operation: format!("f{tower}x{level}"),
        law: format!("law{tower}x{level}"),
        theorem: format!("thm{tower}x{level}"),
    }
}

fn add_base(sources: &mut Sources, tower: u32) {
    let base = names(tower, 0).structure;
    let transitivity = "trans : (x y z : S) -> R x y -> R y z -> R x z";
    sources.add(Tenon, format!("type {base} = {{ S : Set, R : S -> S -> Set, {transitivity} }}"));
    sources.add(Agda, format!("record {base} : Set1 where\n  field"));
    sources.add(Agda, format!("    S : Set\n    R : S -> S -> Set\n    {transitivity}"));
    let (carrier, related) = (format!("S{tower}"), format!("R{tower}"));
    let fields = format!("{carrier} : Set; {related} : {carrier} -> {carrier} -> Set");
    let transitivity = format!("trans{tower} : forall x y z, {related} x y -> {related} y z -> {related} x z");
    sources.add(Coq, format!("Record {base} := {{ {fields}; {transitivity} }}."));
}

fn add_structure(sources: &mut Sources, tower: u32, level: u32) {
    let Names { structure, operation, law, .. } = names(tower, level);
    let parent = names(tower, level - 1).structure;
    let (first, second) = (format!("{operation} : S -> S"), format!("{law} : (x : S) -> R x ({operation} x)"));
    sources.add(Tenon, format!("type {structure} = {{ ..{parent}, {first}, {second} }}"));
    sources.add(Agda, format!("record {structure} : Set1 where\n  field up{level} : {parent}"));
    sources.add(Agda, format!("  open {parent} up{level} public\n  field\n    {first}\n    {second}"));
    let up = format!("up{tower}x{level}");
    let first = format!("{operation} : S{tower} {up} -> S{tower} {up}");
    let second = format!("{law} : forall x, R{tower} {up} x ({operation} x)");
    sources.add(Coq, format!("Record {structure} := {{ {up} :> {parent}; {first}; {second} }}."));
}

/// One level of one tower as a language spells it, with `s` for a structure of that level.
struct Spelling {
    language: Language,
    tower: u32,
    structure: String,
}

impl Spelling {
    fn all(tower: u32, level: u32) -> [Self; 3] {
        Language::ALL.map(|language| Self { language, tower, structure: names(tower, level).structure })
    }

    fn select(&self, field: &str) -> String {
        match (self.language, field) {
            (Tenon, _) => format!("s.{field}"),
            (Agda, _) => format!("{}.{field} s", self.structure),
            // Coq's projections are global, so each tower needs its own.
            (Coq, "S" | "R" | "trans") => format!("{field}{} s", self.tower),
            (Coq, _) => format!("{field} s"),
        }
    }

    /// The theorem that `x` is related to `operation (operation x)`.
    fn theorem(&self, name: &str, operation: &str, proof: &str) -> String {
        let [carrier, related, operation] = ["S", "R", operation].map(|field| self.select(field));
        let binders = format!("(s : {}) (x : {carrier})", self.structure);
        let claim = format!("{related} x ({operation} ({operation} x))");
        match self.language {
            Tenon => format!("def {name} {binders} : {claim} = {proof}"),
            Coq => format!("Definition {name} {binders} : {claim} := {proof}."),
            Agda => format!("{name} : {binders} -> {claim}\n{name} s x = {proof}"),
        }
    }
}

fn add_theorem(sources: &mut Sources, tower: u32, level: u32) {
    let Names { operation, law, theorem, .. } = names(tower, level);
    for spelling in Spelling::all(tower, level) {
        let [transitivity, step, law] = ["trans", &operation, &law].map(|field| spelling.select(field));
        let proof = format!("{transitivity} x ({step} x) ({step} ({step} x)) ({law} x) ({law} ({step} x))");
        sources.add(spelling.language, spelling.theorem(&theorem, &operation, &proof));
    }
}

fn add_reuse(sources: &mut Sources, tower: u32, level: u32) {
    let lower_level = (level / 2).max(1);
    let (name, lower) = (format!("re{}", names(tower, level).theorem), names(tower, lower_level));
    for spelling in Spelling::all(tower, level) {
        let structure = match spelling.language {
            Agda if level > 1 => format!("({})", spelling.select(&format!("up{}", lower_level + 1))),
            _ => "s".to_owned(),
        };
        let proof = format!("{} {structure} x", lower.theorem);
        sources.add(spelling.language, spelling.theorem(&name, &lower.operation, &proof));
    }
}
