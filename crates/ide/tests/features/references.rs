//! In each source, `«` and `»` surround exactly the references.

use tenon_db::Location;
use tenon_ide::{Cursor, Reference, highlights, references};

use crate::fixture::Fixture;

fn locations(fixture: &Fixture, found: Vec<Reference>) -> Vec<Location> {
    let mut locations: Vec<Location> = found.into_iter().map(|found| found.location).collect();
    locations.retain(|location| !fixture.database.is_built_in(location.file));
    locations.sort_by_key(|location| fixture.database.files().iter().position(|&file| file == location.file));
    locations
}

#[track_caller]
fn check(source: &str) {
    let fixture = Fixture::new(source);
    assert_eq!(locations(&fixture, references(&fixture.database, fixture.cursor)), fixture.marked, "in {source}");
}

/// The source has no error, and each of its references has the same references.
#[track_caller]
fn check_sound(source: &str) {
    check(source);
    let fixture = Fixture::new(source);
    assert_eq!(fixture.problems(), [], "in {source}");
    for &Location { file, range } in &fixture.marked {
        let found = references(&fixture.database, Cursor { file, offset: range.start() });
        assert_eq!(locations(&fixture, found), fixture.marked, "from {range:?} in {source}");
    }
}

#[test]
fn locals() {
    check_sound("def f («x» : Int) = «x$0» + (\\(x : Int) => x) «x»\ndef g (x : Int) = x");
    check_sound("def f (x : Int) = let «x» = x in «$0x»");
    check_sound("def f («$0n» : Int where «n» > 0) = «n»");
    check_sound("type T = { «$0n» : Int | 0 < «n» < 9 }");
    check_sound("def f = let rec «$0go» (n : Nat) : Int = if n == 0 then 0 else «go» (n - 1) in «go» 3");
    check_sound("def f (p : Bool ** Int) : Int = match p with { (true, 0) => 0, (_, «$0n») => «n» }");
}

#[test]
fn declarations_across_modules() {
    check_sound(
        "import A («one»)\nimport A as M\ndef two = «$0one» + M.«one»\ndef f (one : Int) = one
//- A.tn\ndef «one» = 1
//- B.tn\ndef one = 1\n#eval one",
    );
    check_sound("mutual {\n  type «$0A» = variant { b : B }\n  type B = variant { end, a : «A» }\n}");
    check_sound("def «(⊕)» (a b : Int) = a\n#eval 1 «$0⊕» «(⊕)» 2 3\n#eval «`⊕`» 1 2");
    check_sound("def «caf\u{e9}» = 1\n#eval «$0cafe\u{301}»");
}

#[test]
fn built_in_names() {
    let fixture = Fixture::new("#eval «$0max» 1 2\n//- B.tn\n#eval «max» 3 4\ndef max = 1\n#eval max");
    let found = references(&fixture.database, fixture.cursor);
    let declarations: Vec<_> = found.iter().filter(|found| found.is_declaration).map(|found| found.location).collect();
    assert!(matches!(declarations[..], [only] if fixture.database.is_built_in(only.file)));
    assert_eq!(locations(&fixture, found), fixture.marked);
}

#[test]
fn constructors() {
    check_sound(
        "import A\nimport A as M\ndata Other where { nil }
def a : Other = nil\ndef b : Vec = «$0nil»\ndef c = Vec.«nil»\ndef d = M.Vec.«nil»\ndef e = M.«nil»
def f (v : Vec) : Int = match v with { «nil» => 0, cons (M.Vec.«nil») => 1, cons _ => 2 }
//- A.tn\ndata Vec where { «nil», cons (tail : Vec) }",
    );
}

#[test]
fn modules() {
    check_sound("import A as «M»\n#eval «$0M».one\ndef f (M : { one : Int }) = M.one\n//- A.tn\ndef one = 1");
    check_sound("import «$0A»\n//- B.tn\nimport «A» as M\n//- A.tn\n");
}

#[test]
fn the_bind_of_a_do() {
    check("def «$0bind» (a : Int) (f : Int -> Int) = f a\n#eval do { «x <- 1»; x }");
    check("def «bind» (a : Int) (f : Int -> Int) = f a\n#eval do { «x <$0- 1»; x }");
}

#[test]
fn a_field_in_types_values_patterns_and_use() {
    check_sound(
        "type P = { «$0x» : Int where «x» > 0, y : Int where y > «x» }
type Other = { x : Int }
def p : P = { «x» = 1, y = 2 }
def o : Other = { x = p.«x» }
def f (q : P) : Int = match q with { { «x» = a } => a + o.x }
def g (q : P) = use q in «x»",
    );
}

#[test]
fn a_field_through_spreads_narrowing_and_diamonds() {
    check_sound("type A = { «$0x» : Int }\ntype B = { ..A, y : Int }\ndef f (b : B) = b.«x»");
    check_sound("type A = { «$0x» : Int }\ntype B = { ..A, «x» : Nat }\ndef f (b : B) = b.«x»");
    check_sound("type A = { «$0x» : Int }\ntype B = { «x» : Int }\ntype C = { ..A, ..B }");
    check_sound("type A = { «$0x» : Int }\ntype B = { «x» : Int }\ndef f (a : A) : B = { ..a }");
    check_sound("def a = { «$0x» = 1 }\ndef b = { ..a, «x» = 2 }\n#eval b.«x»");
}

#[test]
fn a_field_through_inclusions_in_blocks_that_never_spell_it() {
    check_sound(
        "import A\nimport B\ndef f (g : Group) = useMonoid g\ndef again (g : Group) = useMonoid g
//- A.tn\ntype Monoid = { «$0unit» : Int }\ndef useMonoid (m : Monoid) = m.«unit»
//- B.tn\ntype Group = { «unit» : Int, inverse : Int }\ntype Unrelated = { unit : Int }",
    );
    check_sound(
        "type A = { «$0x» : Int }\ntype B = { «x» : Int }\ntype C = { «x» : Int }\ntype D = C
#assert B <: D\n#assert (B -> Int) <: (A -> Int)",
    );
    check_sound("type A = { «$0x» : Int }\ntype B = { «x» : Int }\n#assert A = B");
    check_sound("def r = { «x» = 1 }\ndef f (a : { «$0x» : Int }) = 0\n#eval f r");
}

#[test]
fn a_literal_that_is_accepted_as_a_value() {
    check_sound(
        "import Std.Io\ndef a : Io {} (variant { some : { n : Nat, «$0m» : Int } }) = pure ('some { n = 0, «m» = 1 })",
    );
}

#[test]
fn a_label_whose_record_differs_from_case_to_case() {
    check_sound(
        "type A = { «$0x» : Int }\ntype B = { «x» : Int }
def f (b : Bool) (n : Bool) (r : if b then A else B) : Int = match (b, n) with { (true, true) => 0, (false, true) => 0, _ => r.«x» }",
    );
}

#[test]
fn tags() {
    check_sound(
        "type A = variant { «$0on», off }\ntype B = variant { «on» }\ntype Other = variant { on }\ntype R = { on : Int }
def a : A = «'on»\ndef o : Other = 'on\ndef widen (b : B) : A = b
def f (a : A) : Int = match a with { «'on» => 1, 'off => 0 }",
    );
}

#[test]
fn a_lone_label_is_the_variable_and_a_reference_of_the_field() {
    check("type P = { x : Int }\ndef f («x» : Int) : P = { «$0x» }");
    check("type P = { «$0x» : Int }\ndef f (x : Int) : P = { «x» }");
}

#[test]
fn half_typed_code() {
    check("type P = { «$0x» : Int }\ndef f (p : P) = p.«x» +\ndef g (p : P) : P = { «x» = ");
    check("type P = { «$0x» : Int }\ndef f (p : P) = (unknown p).«x»\ndef g (q : { y : Int }) = q.x");
    check("def «$0one» = 1\ndef f = match «one» with { 0 => «one»");
    check("def f = $0unknown");
    check("def f = 1 $0 -- a comment");
}

#[test]
fn declarations_are_marked() {
    let fixture =
        Fixture::new("type A = { «$0x» : Int }\ntype B = { ..A, «x» : Nat }\ndef b : B = { x = 1 }\n#eval b.x");
    let mut found = references(&fixture.database, fixture.cursor);
    found.retain(|found| found.is_declaration);
    assert_eq!(locations(&fixture, found), fixture.marked);
}

#[test]
fn highlights_stay_in_their_file() {
    let fixture = Fixture::new(
        "import A\ndef f (g : Group) = useMonoid g\n#check \\(m : Monoid) (g : Group) (o : Other) => m.«$0unit» + g.«unit» + o.unit
//- A.tn\ntype Monoid = { unit : Int }\ntype Group = { unit : Int }\ntype Other = { unit : Int }
def useMonoid (m : Monoid) = m.unit",
    );
    assert_eq!(locations(&fixture, highlights(&fixture.database, fixture.cursor)), fixture.marked);
}
