//! The built-in modules: their page, their doc comments, and what they take on trust.

use expect_test::expect_file;
use tenon_db::Database;
use tenon_syntax::SyntaxKind;

use crate::declarations::{Declaration, declarations, documentation, names, public_declarations, without_dashes};
use crate::markdown::anchor;
use crate::repository;

const INTRODUCTION: &str = "\
# The library

<!-- Written from crates/db/library by `UPDATE_EXPECT=1 cargo test -p tenon-cli --test manual library`. -->

The prelude is always in scope. The modules of `Std` are built into the program, and one is checked only if it is
imported. Some share names, such as `map`: write `import Std.List as List` and `List.map`, or list what you need, as in
`import Std.List (List, map)`.

| module | holds |
|---|---|
";

struct Module {
    name: String,
    text: String,
}

fn modules() -> Vec<Module> {
    let database = Database::new();
    let module = |&file| Module { name: database.module_name(file), text: database.text(file).to_string() };
    database.built_in_files().iter().map(module).collect()
}

impl Module {
    /// The comment that it opens with.
    fn introduction(&self) -> String {
        let is_comment = |line: &&str| line.starts_with("--") && !line.starts_with("---");
        self.text.lines().take_while(is_comment).map(without_dashes).collect()
    }

    fn row(&self) -> String {
        let introduction = self.introduction().replace('\n', " ");
        let sentence = introduction.split(". ").next().unwrap().replace('|', "\\|");
        format!("| [`{}`](#{}) | {sentence}. |\n", self.name, anchor(&self.name))
    }

    fn section(&self) -> String {
        let entry = |declaration: &Declaration| {
            format!("\n```tenon generated\n{}\n```\n\n{}", declaration.signature(), documentation(declaration.node()))
        };
        let entries: String = public_declarations(&self.text).iter().map(entry).collect();
        format!("\n## `{}`\n\n{}{entries}", self.name, self.introduction())
    }
}

/// Holds a listing of the reference to the module's source. Its entries stand two spaces apart, leave `postulate` out,
/// and may be bare names. That of the prelude must be complete.
pub fn compare_listing(module: &str, listing: &str) -> Result<(), String> {
    let source = modules().into_iter().find(|found| found.name == module).ok_or("there is no such module")?;
    let real = public_declarations(&source.text);
    let entries = listing.lines().flat_map(|line| line.split("--").next().unwrap().split("  ")).map(str::trim);
    let mut unlisted: Vec<_> = real.iter().flat_map(Declaration::names).collect();
    for entry in entries.filter(|entry| !entry.is_empty()) {
        let keyword = if entry.starts_with("data ") || entry.starts_with("type ") { "" } else { "postulate" };
        let listed = declarations(&format!("{keyword} {entry}")).pop().ok_or(format!("`{entry}` declares nothing"))?;
        let tokens = listed.tokens_after_names();
        for name in listed.names() {
            let found = real.iter().find(|declaration| declaration.names().contains(&name));
            if !found.is_some_and(|found| tokens.is_empty() || tokens == found.tokens_after_names()) {
                return Err(format!("{module} has no `{name}` as in `{entry}`"));
            }
            unlisted.retain(|other| *other != name);
        }
    }
    if module == "Prelude" && !unlisted.is_empty() { Err(format!("{unlisted:?} are not listed")) } else { Ok(()) }
}

#[test]
fn the_page_is_fresh() {
    let modules = modules();
    let (rows, sections): (String, String) = modules.iter().map(|module| (module.row(), module.section())).unzip();
    expect_file![repository().join("docs/library.md")].assert_eq(&format!("{INTRODUCTION}{rows}{sections}"));
}

#[test]
fn everything_public_has_a_doc_comment() {
    let mut bare = Vec::new();
    for module in modules() {
        let declarations = public_declarations(&module.text);
        assert!(!module.introduction().is_empty() && !declarations.is_empty(), "{} is bare", module.name);
        let nodes = declarations.iter().flat_map(|each| [each.node().clone()].into_iter().chain(each.members()));
        let undocumented = nodes.filter(|node| documentation(node).trim().is_empty());
        bare.extend(undocumented.map(|node| format!("{}: {}", module.name, names(&node).join(" "))));
    }
    assert!(bare.is_empty(), "{bare:#?}");
}

/// `--safe` exempts the built-in modules, so its rule is applied here. The database's tests check them.
#[test]
fn only_the_primitives_are_taken_on_trust() {
    for module in modules() {
        let has_primitives = ["Prelude", "Std.Io", "Std.String"].contains(&module.name.as_str());
        for element in tenon_syntax::parse_file(&module.text).syntax().descendants_with_tokens() {
            let is_trusted = match element.kind() {
                SyntaxKind::PartialKeyword => true,
                SyntaxKind::OptionLine => element.to_string().contains("type_in_type"),
                SyntaxKind::Postulate => !has_primitives,
                _ => false,
            };
            assert!(!is_trusted, "{}: {element}", module.name);
        }
    }
}
