//! Each token follows its text, as `text/Kind`, with `!` for a declaration and `*` for what is built in.

use expect_test::{Expect, expect};
use tenon_ide::{TextEdit, apply_edits, semantic_tokens};

use crate::fixture::Fixture;

/// A marked range is the one asked for.
#[track_caller]
fn check(source: &str, expected: Expect) {
    let Fixture { database, cursor, marked } = Fixture::new(&format!("$0{source}"));
    let tokens = semantic_tokens(&database, cursor.file, marked.first().map(|asked| asked.range));
    let note = |token: &tenon_ide::SemanticToken| {
        let marks = ["!".repeat(token.is_declaration.into()), "*".repeat(token.is_built_in.into())].concat();
        TextEdit::insert(token.range.end(), format!("/{:?}{marks}", token.kind))
    };
    expected.assert_eq(&apply_edits(database.text(cursor.file), &tokens.iter().map(note).collect::<Vec<_>>()));
}

#[test]
fn declarations_and_locals() {
    check(
        "def one = -1\ndef twice (A : Set) (f : A -> A) : A -> A = \\x => let g (y : A) = f y in let z = g x in g z
def (⊕) (a b : Int) = 0 < a < max one b\n",
        expect![[r#"
            def one/Variable! = -1
            def twice/Function! (A/Type! : Set) (f/Parameter! : A/Type -> A/Type) : A/Type -> A/Type = \x/Parameter! => let g/Function! (y/Parameter! : A/Type) = f/Parameter y/Parameter in let z/Variable! = g/Function x/Parameter in g/Function z/Variable
            def (⊕)/Operator! (a/Parameter! b/Parameter! : Int/Type*) = 0 </Operator* a/Parameter </Operator* max/Function* one/Variable b/Parameter
        "#]],
    );
}

#[test]
fn fields_constructors_and_tags() {
    check(
        "type P = { x : Int where x > 0, (≈) : Int -> Int -> Bool }\ndata D where { leaf, node (v : variant { on }) }
def f (p : P) (d : D) : Bool = use p in match d with { D.leaf => x ≈ p.x, node 'on => true }
def g (x : Int) = let { x = y } = { x } in y\n",
        expect![[r#"
            type P/Type! = { x/Field! : Int/Type* where x/Field >/Operator* 0, (≈)/Field! : Int/Type* -> Int/Type* -> Bool/Type* }
            data D/Type! where { leaf/Constructor!, node/Constructor! (v/Parameter! : variant { on/Tag! }) }
            def f/Function! (p/Parameter! : P/Type) (d/Parameter! : D/Type) : Bool/Type* = use p/Parameter in match d/Parameter with { D/Type.leaf/Constructor => x/Field ≈/Field p/Parameter.x/Field, node/Constructor 'on/Tag => true/Constructor* }
            def g/Function! (x/Parameter! : Int/Type*) = let { x/Field = y/Variable! } = { x/Parameter } in y/Variable
        "#]],
    );
}

#[test]
fn imports() {
    check(
        "import Std.Io (Io, print)\nimport Lib.A as M\n#check M.T\n\n//- Lib/A.tn\ntype T = {}",
        expect![[r#"
        import Std.Io/Module* (Io/Type*, print/Function*)
        import Lib.A/Module as M/Module!
        #check M/Module.T/Type
    "#]],
    );
}

#[test]
fn half_typed_code() {
    check(
        "def f (p : Unknown) = { a = p.x + unknown 'on, b = p.\n",
        expect![[r#"
        def f/Function! (p/Parameter! : Unknown) = { a/Field = p/Parameter.x/Field +/Operator* unknown 'on/Tag, b/Field = p/Parameter.
    "#]],
    );
}

#[test]
fn a_range() {
    check(
        "def a = 1\ndef b = «a + a» + a\ndef c = b\n",
        expect![[r#"
        def a = 1
        def b = a/Variable +/Operator* a/Variable + a
        def c = b
    "#]],
    );
}
