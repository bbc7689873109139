//! The outline of a file, and the search for a name in all files. Neither checks anything.

use std::cmp::Reverse;
use std::iter::Peekable;

use nucleo_matcher::pattern::{Atom, AtomKind, CaseMatching, Normalization};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use tenon_db::{Database, File, Location, Symbol, SymbolKind};
use tenon_name::escape;
use tenon_syntax::TextRange;

const MAX_DETAIL_CHARACTERS: usize = 80;

const MAX_MATCHES: usize = 256;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OutlineEntry {
    /// As it is written where it is used.
    pub name: String,
    pub kind: SymbolKind,
    /// Its binders and its type as they are written, on one short line.
    pub detail: Option<String>,
    pub range: TextRange,
    pub name_range: TextRange,
    pub parts: Vec<OutlineEntry>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SymbolMatch {
    pub name: String,
    pub kind: SymbolKind,
    /// The names of the symbols around it, joined by dots.
    pub container: Option<String>,
    /// That of its name.
    pub location: Location,
}

/// The members of a `mutual` stand beside the other declarations.
pub fn document_symbols(database: &Database, file: File) -> Vec<OutlineEntry> {
    entries(database.text(file), &mut database.symbols(file).into_iter().peekable(), 0)
}

fn entries(text: &str, symbols: &mut Peekable<impl Iterator<Item = Symbol>>, depth: u8) -> Vec<OutlineEntry> {
    let mut found = Vec::new();
    while let Some(symbol) = symbols.next_if(|symbol| symbol.depth == depth) {
        let Symbol { kind, range, name_range, signature, .. } = symbol;
        let parts = entries(text, symbols, depth + 1);
        found.push(OutlineEntry {
            name: shown(&symbol),
            kind,
            detail: detail(&text[signature]),
            range,
            name_range,
            parts,
        });
    }
    found
}

fn shown(symbol: &Symbol) -> String {
    if symbol.kind == SymbolKind::Tag { symbol.name.as_tag().to_string() } else { symbol.name.to_string() }
}

fn detail(signature: &str) -> Option<String> {
    let code =
        signature.trim_start_matches(':').split(['\n', '\r']).filter(|line| !line.trim_start().starts_with("--"));
    let mut characters = code.flat_map(str::split_whitespace).flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let kept: String = characters.by_ref().take(MAX_DETAIL_CHARACTERS).collect();
    (!kept.is_empty()).then(|| format!("{}{}", escape(&kept), if characters.next().is_some() { "…" } else { "" }))
}

/// The symbols whose names hold the letters of `query` in order, the best first. `a.b` looks for `b` inside `a`.
///
/// The built-in files come after the user's, and an empty query lists only the user's declarations.
pub fn workspace_symbols(database: &Database, query: &str) -> Vec<SymbolMatch> {
    let (outer, inner) = query.rsplit_once('.').unwrap_or(("", query));
    let (mut outer, mut inner) = (Search::new(outer), Search::new(inner));
    let lists_all = outer.query.is_empty() && inner.query.is_empty();
    let mut found = Vec::new();
    for &file in database.files().iter().chain(if lists_all { &[] } else { database.built_in_files() }) {
        let (is_built_in, path) = (database.is_built_in(file), database.path(file));
        let mut around: Vec<Symbol> = Vec::new();
        for symbol in database.symbols(file).into_iter().filter(|symbol| !lists_all || symbol.depth == 0) {
            around.truncate(symbol.depth.into());
            let name = symbol.name.as_str();
            if let Some(score) = inner.score(name)
                && let container = around.iter().map(shown).collect::<Vec<_>>().join(".")
                && let Some(outer_score) = outer.score(&container)
            {
                let fit = Reverse((name.to_lowercase() == inner.query.to_lowercase(), outer_score, score));
                let standing = (is_built_in, symbol.kind == SymbolKind::Assignment, symbol.depth, name != inner.query);
                found.push(((fit, standing, name.len(), name, path, symbol.range.start()), file, symbol, container));
            }
            around.push(symbol);
        }
    }
    found.sort_unstable_by_key(|&(rank, ..)| rank);
    let best = found.into_iter().take(MAX_MATCHES).map(|(_, file, symbol, container)| SymbolMatch {
        name: shown(&symbol),
        kind: symbol.kind,
        container: (!container.is_empty()).then_some(container),
        location: Location { file, range: symbol.name_range },
    });
    best.collect()
}

struct Search<'query> {
    query: &'query str,
    atom: Atom,
    matcher: Matcher,
    characters: Vec<char>,
}

impl Search<'_> {
    fn new(query: &str) -> Search<'_> {
        // A name may be typed as it is shown.
        let query = query.trim().trim_start_matches(['\'', '(', '`']).trim_end_matches([')', '`']);
        let atom = Atom::new(query, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy, false);
        Search { query, atom, matcher: Matcher::new(Config::DEFAULT), characters: Vec::new() }
    }

    fn score(&mut self, name: &str) -> Option<u16> {
        self.atom.score(Utf32Str::new(name, &mut self.characters), &mut self.matcher)
    }
}
