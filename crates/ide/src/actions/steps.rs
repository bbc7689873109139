//! Steps at a goal: filling it, introducing a lambda or a record, and splitting a variable. Each is tried first.

use tenon_db::{BlockView, Code, Database};
use tenon_elab::probe::{self, Case, Introduction, Split};
use tenon_elab::{Subject, quoted};
use tenon_name::Name;
use tenon_syntax::{SyntaxKind, TextRange};

use super::layout::Layout;
use super::{Action, Trial};
use crate::goals::goals;
use crate::{TextEdit, marker};

/// Of each kind. Every one costs a check of the declaration.
const STEP_LIMIT: usize = 12;

/// How tightly some text holds together, and how tightly it must at a place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Loose,
    Application,
    Atom,
}

struct Step {
    title: String,
    text: String,
    binding: Binding,
}

pub(super) fn at_goal(database: &Database, view: BlockView<'_>, asked: TextRange) -> Vec<Action> {
    let Some((place, _)) = goals(view.block).find(|(place, _)| view.range(*place).intersect(asked).is_some()) else {
        return Vec::new();
    };
    let (range, layout) = (view.range(place), Layout(database.text(view.file)));
    let draft = database.draft(view.file, range, &layout.0[range]);
    let (Some(moves), Some(trial)) =
        (draft.ask(|task| probe::moves(task, place)), Trial::new(database, view.file, range))
    else {
        return Vec::new();
    };
    let around = marker::tokens_at(&draft, range.start()).last().and_then(|token| token.parent_ancestors().nth(1));
    let needed = match around.map(|node| node.kind()) {
        Some(SyntaxKind::Application | SyntaxKind::Selection | SyntaxKind::Power) => Binding::Atom,
        Some(SyntaxKind::Infix | SyntaxKind::Negation | SyntaxKind::Product | SyntaxKind::Function) => {
            Binding::Application
        }
        _ => Binding::Loose,
    };
    let attempt = |Step { title, text, binding }| {
        let edit = TextEdit::replace(range, if binding < needed { format!("({text})") } else { text });
        trial
            .passes(&edit)
            .then(|| Action { fixes: Some((Code::OpenGoal, range)), ..Action::rewrite(title, vec![edit]) })
    };

    let mut actions: Vec<Action> =
        moves.paths.iter().take(STEP_LIMIT).filter_map(|path| attempt(fill(join(path, "."), 0))).collect();
    let aliases: Vec<Name> = database.imports(view.file).iter().filter_map(|import| Some(import.alias?.0)).collect();
    for case in moves.cases.iter().take(STEP_LIMIT) {
        actions.extend(spellings(case, &aliases).into_iter().find_map(|head| attempt(fill(head, case.parts.len()))));
    }
    actions.extend(moves.introduction.and_then(|form| attempt(introduce(layout, range, form))));
    let splits = moves.splits.into_iter().take(STEP_LIMIT);
    actions.extend(splits.filter_map(|(name, parts)| attempt(split(layout, range, name, parts))));
    actions
}

fn join(names: &[Name], separator: &str) -> String {
    names.iter().map(Name::to_string).collect::<Vec<_>>().join(separator)
}

fn head(case: &Case) -> String {
    if matches!(case.subject, Subject::Tag { .. }) { case.name.as_tag().to_string() } else { case.name.to_string() }
}

/// A constructor may be hidden by another name, or be imported with `as`.
fn spellings(case: &Case, aliases: &[Name]) -> Vec<String> {
    let Subject::Constructor { name, data } = case.subject else { return vec![head(case)] };
    let qualifiers = [data.name].into_iter().chain(aliases.iter().copied());
    [head(case)].into_iter().chain(qualifiers.map(|qualifier| format!("{qualifier}.{name}"))).collect()
}

fn fill(head: String, arguments: usize) -> Step {
    let text = head + &" ?".repeat(arguments);
    let binding = if arguments == 0 { Binding::Atom } else { Binding::Application };
    Step { title: format!("Fill with {}", quoted(&text)), text, binding }
}

fn introduce(layout: Layout<'_>, goal: TextRange, form: Introduction) -> Step {
    let (title, text, binding) = match form {
        Introduction::Lambda(names) => ("Introduce a lambda", format!("\\{} => ?", join(&names, " ")), Binding::Loose),
        Introduction::Pair => ("Introduce a pair", "(?, ?)".to_owned(), Binding::Atom),
        Introduction::Record(labels) if labels.is_empty() => return fill("{}".to_owned(), 0),
        Introduction::Record(labels) => {
            let fields: Vec<String> = labels.iter().map(|label| format!("{label} = ?")).collect();
            ("Introduce a record", layout.braces(goal, "", &fields, fields.len() > 3), Binding::Atom)
        }
    };
    Step { title: title.to_owned(), text, binding }
}

fn split(layout: Layout<'_>, goal: TextRange, name: Name, parts: Split) -> Step {
    let text = match parts {
        Split::Cases(cases) => {
            let arm = |case: &Case| {
                format!("{}{} => ?", head(case), case.parts.iter().map(|part| format!(" {part}")).collect::<String>())
            };
            layout.braces(goal, &format!("match {name} with "), &cases.iter().map(arm).collect::<Vec<_>>(), true)
        }
        Split::Pair([first, second]) => format!("let ({first}, {second}) = {name} in ?"),
        Split::Record(fields) => {
            let field =
                |(label, own): &(Name, Name)| if label == own { label.to_string() } else { format!("{label} = {own}") };
            layout.braces(goal, "let ", &fields.iter().map(field).collect::<Vec<_>>(), false)
                + &format!(" = {name} in ?")
        }
    };
    Step { title: format!("Split {}", quoted(name)), text, binding: Binding::Loose }
}
