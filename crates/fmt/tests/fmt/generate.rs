//! Seeded programs from the whole grammar, with any layout and with comments between any tokens.

use std::collections::HashMap;

use fastrand::Rng;
use tenon_syntax::SyntaxKind as Kind;

use crate::laws::words;

/// Rules as `name: choice | choice`, of which the first is the shortest. `<a>` is a rule, and may be followed by `?` or
/// `*`. `<a,>` is a list with an optional last comma. Anything else is a token; `¦` stands for a bar.
const GRAMMAR: &str = r#"
file: <import>* <item> <item>*
import: import <word> <qualifier>* | import <word> as <word> | import <word> <qualifier>* ( <name,> )
qualifier: . <word>
item: <member> | <member> | <member> | <member> | mutual { <member>* } | #check <expr> | #eval <expr> | <option>
item: #assert <expr> <included> <expr> | #assert <expr> = <expr> <type>?
option: #option type_in_type | #option fuel <integer>
member: <modifier>* def <name> <binder>* <type>? <decreasing>? = <expr> | def <name> = <expr>
member: <modifier>? type <name> <binder>* <type>? = <expr>
member: <modifier>? data <name> <binder>* <type>? where { <constructor,> }
member: <modifier>? postulate <name> <name>* <binder>* <bound>
modifier: private | opaque | partial
constructor: <name> <binder>* <type>?
type: : <expr>
bound: <type> | <included> <expr>
decreasing: decreasing <expr>
condition: where <expr>
binder: ( <typed> ) | [ <typed> ] | ( _ <name>? <type> )
typed: <name> <name>* <bound> | <name> <type> <condition>
expr: <infix> | <infix> | <infix> | <prefix> | <atom> | <product> | <product> <arrow> <expr>
expr: <lambda> <parameter> <parameter>* <fat> <expr> | let <local> in <expr> | use <expr> <type>? in <expr>
expr: if <expr> then <expr> else <expr> | <binder> <binder>* <arrow> <expr>
parameter: <patatom> | <binder> | [ <name> <name>* ]
local: <patatom> <type>? = <expr> | <rec>? <name> <binder> <binder>* <type>? <decreasing>? = <expr>
rec: rec
product: <infix> | <infix> <times> <product> | <binder> <binder>* <times> <product>
infix: <prefix> | <prefix> <operand>*
operand: <operator> <prefix>
prefix: <select> | <select> | <select> <argument>* | <name> <argument>* | - <prefix> | Power <select>
argument: <select> | <select> | <select> | @ <select>
select: <atom> | <atom> | <atom> | <atom> <label>*
label: . <name>
atom: <name> | <name> | <name> | <literal> | <leaf> | ( <expr> ) | ( <expr> ) | ( <expr> <type> ) | [ <expr,> ]
atom: ( <at>? <expr> <part> <part>* ) | { <field,> } | { <assignment,> } | { <name> <type> ¦ <expr> } | [ <literal,> ]
atom: variant { <case,> } | match <expr> with { <arm,> } | do { <statement>* <expr> <semicolon>? }
part: , <at>? <expr>
at: @
semicolon: ;
field: <typed> | <typed> | .. <expr>
assignment: <name> | <name> = <expr> | .. <expr>
case: <name> <type>?
arm: <pattern> <fat> <expr>
statement: <expr> ; | <patatom> <from> <expr> ; | let <local> ;
pattern: <patatom> | <name> <label>? <subpattern>* | <tag> <patatom>? | - <integer>
subpattern: <patatom> | @ <patatom>
patatom: <name> | _ | <literal> | ( <pattern> ) | ( <at>? <pattern> <patpart> <patpart>* ) | { <patfield,> }
patpart: , <at>? <pattern>
patfield: <name> | <name> = <pattern>
name: <word> | <word> | <word> | <word> | ( <operator> )
word: x | f | rest | Γ₁ | x' | `type` | `a--b,}` | 数据类型 | accumulator | aRatherLongNameForSomething
leaf: _ | ? | ?goal | Set | Set1 | Set₂
literal: <integer> | <tag> | "" | "--\"{," | "😀😀" | "a_string_that_is_long_enough_to_fill_much_of_a_line"
integer: 0 | 42 | 1_000_000
tag: 'some | '`if`
operator: + | - | - | * | ++ | && | ¦¦ | == | < | <= | ≈ | · | ^ | // | >- | -<
lambda: \ | λ
arrow: -> | →
fat: => | ⇒
from: <- | ←
included: <: | ⊑
times: ** | ×
"#;

const SPACES: [&str; 12] = ["", "", "", " ", " ", " ", " ", "   ", "\t", "\u{a0}", "\n", "\n\n\n    "];
const COMMENTS: [&str; 6] =
    [" -- a, }\n", "--\n", "\n-- def b  \n", "\n\n--- c\n\n", " --- d\n  ---- e\n", "\n--;\n\n-- 数\n"];

pub struct Generator {
    pub random: Rng,
    rules: HashMap<&'static str, Vec<&'static str>>,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let mut rules: HashMap<_, Vec<_>> = HashMap::new();
        for (name, choices) in GRAMMAR.lines().filter_map(|line| line.split_once(": ")) {
            rules.entry(name).or_default().extend(choices.split(" | "));
        }
        Generator { random: Rng::with_seed(seed), rules }
    }

    pub fn tokens(&mut self) -> Vec<String> {
        let (mut tokens, depth) = (Vec::new(), self.random.usize(6..15));
        self.expand("file", depth, &mut tokens);
        tokens
    }

    fn expand(&mut self, rule: &str, depth: usize, tokens: &mut Vec<String>) {
        let choices = &self.rules[rule];
        let is_free = (depth > 0 && tokens.len() < 400) || !choices[0].contains('<');
        let choice = choices[if is_free { self.random.usize(..choices.len()) } else { 0 }];
        for symbol in choice.split(' ') {
            let reference = symbol.strip_prefix('<').and_then(|rest| rest.split_once('>'));
            let Some((rule, repetition)) = reference else {
                tokens.push(symbol.replace('¦', "|"));
                continue;
            };
            let (is_list, rule) = (rule.ends_with(','), rule.trim_end_matches(','));
            let count = match repetition {
                "" if !is_list => 1,
                _ if !is_free => 0,
                "?" => self.random.usize(..2),
                _ => self.random.usize(..4),
            };
            for index in 1..=count {
                self.expand(rule, depth.saturating_sub(1), tokens);
                if is_list && (index < count || self.random.bool()) {
                    tokens.push(",".into());
                }
            }
        }
    }

    /// Some programs have no comment or line break at all, since those decide much of the layout.
    pub fn lay_out(&mut self, tokens: &[String]) -> String {
        let comments = [0.0, 0.0, 0.02, 0.3][self.random.usize(..4)];
        let spaces = &SPACES[..SPACES.len() - self.random.usize(..3)];
        let (mut text, mut previous) = (String::new(), "");
        for token in tokens.iter().map(String::as_str).chain([""]) {
            let gaps = if self.random.f64() < comments { &COMMENTS } else { spaces };
            let gap = gaps[self.random.usize(..gaps.len())];
            if (gap.is_empty() && would_join(previous, token)) || (gap.starts_with('-') && previous.ends_with('-')) {
                text.push(' ');
            }
            text.extend([gap, token]);
            previous = token;
        }
        text.replace('\n', ["\n", "\n", "\r\n", "\r"][self.random.usize(..4)])
    }
}

fn would_join(left: &str, right: &str) -> bool {
    let read = words(&[left, right].concat());
    let is_word = |kind: Kind| kind.is_keyword() || kind.is_directive();
    read.len() != 2 || read[0].1 != left || is_word(read[1].0) && !left.ends_with([')', ']', '}', '"', '{'])
}
