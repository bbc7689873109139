//! In each source, `«` and `»` surround exactly the types that the term at the cursor leads to.

use crate::fixture::Fixture;

#[track_caller]
fn check(source: &str) {
    Fixture::new(source).assert_targets(tenon_ide::type_definition);
}

#[test]
fn terms() {
    check("type «P» = { x : Int }\ndef f (p : P) = $0p");
    check("import A\n#check line.$0from\n//- A.tn\ntype «P» = {}\npostulate line : { from : P }");
    check("type «P» = {}\ndata «Box» (A : Set) where { box (a : A) }\ndef f (b : Box P) = $0b");
    check("type «P» = {}\ntype «Q» = {}\npostulate $0f : P -> Q -> P");
    check("type «P» = { x : Int }\ndef f (p : P) = max ($0p.");
}

#[test]
fn types_constructors_and_tags() {
    check("type «P» = {}\n#check $0P");
    check("data «D» where { wrap (n : Int) }\n#check $0wrap");
    check("type «V» = variant { some : Int }\ndef v : V = $0'some 1");
}

#[test]
fn a_type_with_no_name_leads_nowhere() {
    check("def f (A : Set) (a : A) = $0a");
    check("#check $0unknown");
}
