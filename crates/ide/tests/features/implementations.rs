//! In each source, `«` and `»` surround exactly the values of the type at the cursor.

use crate::fixture::Fixture;

#[track_caller]
fn check(source: &str) {
    Fixture::new(source).assert_targets(tenon_ide::implementations);
}

#[test]
fn values_whose_type_is_included() {
    check(
        "type $0P = { x : Int }\ndef «declared» : P = { x = 1 }\ndef «wider» = { x = 1, y = 2 }
def text = { x = \"\" }\ndef other = { y = 1 }\npostulate «given» : P\ntype Q = { ..P, y : Int }
def «make» (n : Int) : Q = { x = n, y = n }\ndef broken : Unknown = 1\ndef «typing» : P = { x =
//- Other.tn\ndef «far» = { x = 3 }",
    );
}

#[test]
fn the_value_itself_counts() {
    check("type $0Pointed = { S : Set, x : S }\ndef «ints» = { S = Int, x = 1 }\ndef odd = { S = Int, x = \"\" }");
}

#[test]
fn any_member_of_a_family() {
    check(
        "type $0Monoid (A : Set) = { unit : A, op : A -> A -> A }\ntype Group (A : Set) = { ..Monoid A, inverse : A -> A }
postulate «sum» : Monoid Int\npostulate «free» (B : Set) : Group B\ndef «text» = { unit = \"\", op = (++) }
def mixed = { unit = 1, op = (++) }",
    );
}

#[test]
fn only_record_types_have_any() {
    check("type $0N = Int\ndef one : N = 1");
}
