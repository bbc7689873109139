//! What the features that work on a draft share: the name that stands in for what is not typed yet, and ways around it.

use tenon_db::{BlockView, Database, Draft, File};
use tenon_elab::Subject;
use tenon_kernel::Origin;
use tenon_syntax::{SyntaxToken, TextRange, TextSize};

use crate::{Markup, cursor};

pub(crate) const MARKER: &str = "cursorMarkerᵕ";

/// The tokens that touch an offset of the edited file, from left to right.
pub(crate) fn tokens_at(draft: &Draft<'_>, offset: TextSize) -> impl Iterator<Item = SyntaxToken> + use<> {
    let root = draft.tree.syntax();
    let inside = offset.checked_sub(draft.start).filter(|inside| root.text_range().contains_inclusive(*inside));
    inside.into_iter().flat_map(move |inside| root.token_at_offset(inside))
}

/// The marker that was put at `start`, unless it has become part of a comment or a literal.
pub(crate) fn token(draft: &Draft<'_>, start: TextSize) -> Option<SyntaxToken> {
    tokens_at(draft, start).last().filter(|token| token.text().trim_start_matches('\'') == MARKER)
}

/// Every token from this one on, also past nodes that hold none.
fn tokens_from(token: &SyntaxToken, forwards: bool) -> impl Iterator<Item = SyntaxToken> {
    let root = token.parent_ancestors().last();
    std::iter::successors(Some(token.clone()), move |token| {
        let (root, range) = (root.as_ref()?, token.text_range());
        match forwards {
            true => root.token_at_offset(range.end()).right_biased().filter(|next| next != token),
            false => root.token_at_offset(range.start()).left_biased().filter(|previous| previous != token),
        }
    })
}

/// The token after this one, white space and comments aside.
pub(crate) fn next(token: &SyntaxToken) -> Option<SyntaxToken> {
    tokens_from(token, true).skip(1).find(|token| !token.kind().is_trivia())
}

pub(crate) fn previous(token: &SyntaxToken) -> Option<SyntaxToken> {
    tokens_from(token, false).skip(1).find(|token| !token.kind().is_trivia())
}

/// The doc comment of something that may be declared in the draft itself.
pub(crate) fn documentation(database: &Database, draft: &Draft<'_>, subject: Subject) -> Option<Markup> {
    let text = match subject {
        Subject::Field { origin, .. } | Subject::Tag { origin, .. } => draft.documentation(origin?),
        Subject::Global(global) | Subject::Constructor { data: global, .. } if draft.owns(global.owner) => {
            let name = cursor::name_of(subject)?;
            draft.documentation(Origin { owner: global.owner, place: draft.declared(name)? })
        }
        Subject::Global(_) | Subject::Constructor { .. } => cursor::site_of(database, subject)?.documentation,
        _ => None,
    }?;
    let mut markup = Markup::default();
    markup.documentation(text);
    Some(markup)
}

/// The blocks whose chunks a range touches.
pub(crate) fn blocks_in(database: &Database, file: File, range: TextRange) -> impl Iterator<Item = BlockView<'_>> {
    let blocks = database.blocks(file);
    let first = blocks.partition_point(|owner| database.block(*owner).chunk.end() < range.start());
    blocks[first..].iter().map(|owner| database.block(*owner)).take_while(move |view| view.chunk.start() <= range.end())
}
