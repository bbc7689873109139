//! `tenon run`, through the real program.

mod agreement;
mod console;
mod effects;
mod failures;
mod solutions;
mod space;
#[path = "../support/mod.rs"]
mod support;

use std::io::{BufRead, BufReader};
use std::process::Child;

use support::{Folder, Run, tenon};

const VECTORS: &str = "
data Vec (A : Set) : Nat -> Set where {
  nil : Vec A 0,
  cons [n : Nat] (head : A) (tail : Vec A n) : Vec A (n + 1),
}
def upTo (n : Nat) : Vec Int n = if n == 0 then nil else cons n (upTo (n - 1))
def length [A : Set] [n : Nat] (v : Vec A n) : Nat = n
def filter [A : Set] [m : Nat] (keep : A -> Bool) (v : Vec A m) : [n : Nat where n <= m] ** Vec A n =
  match v with {
    nil => nil,
    cons x rest => if keep x then cons x (filter keep rest) else filter keep rest,
  }
";

/// A file whose `main` is this block of statements.
fn program(declarations: &str, statements: &str) -> Folder {
    let source = format!("import Std.Io\n{declarations}\npartial def main : Io String {{}} = do {{ {statements} }}");
    Folder::with(&[("Main.tn", &source)])
}

fn run(declarations: &str, statements: &str) -> Run {
    program(declarations, statements).run(&["run", "Main.tn"])
}

#[track_caller]
fn assert_prints(declarations: &str, statements: &str, lines: &[&str]) {
    let run = run(declarations, statements);
    assert_eq!((run.status, &*run.errors), (Some(0), ""));
    assert_eq!(run.output.lines().collect::<Vec<_>>(), lines);
}

fn start(folder: &Folder) -> Child {
    tenon(folder.path(), &["run", "Main.tn"]).spawn().unwrap()
}

/// Leaves the pipe open.
fn first_line(child: &mut Child) -> String {
    let mut line = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    line.trim_end().to_owned()
}
