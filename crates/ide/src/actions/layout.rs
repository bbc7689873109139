//! New text that looks like the text around it: its indentation, its line ends and its separators.

use tenon_syntax::{SyntaxKind, SyntaxNode, TextRange, TextSize};

use crate::edit::{TextEdit, line_stop};

const WIDTH: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Layout<'text>(pub &'text str);

/// Items between braces, with the ranges that they have in the file.
pub(super) struct List {
    opener: TextRange,
    closer: TextRange,
    pub items: Vec<TextRange>,
    last_comma: Option<TextRange>,
}

impl List {
    /// Nothing if a brace is missing. `start` is that of the node's chunk.
    pub fn of(node: &SyntaxNode, start: TextSize) -> Option<List> {
        let parts = || node.children_with_tokens().filter(|part| !part.kind().is_trivia());
        let token = |kind| parts().filter(|part| part.kind() == kind).last().map(|part| part.text_range() + start);
        let (opener, closer) = (token(SyntaxKind::LeftBrace)?, token(SyntaxKind::RightBrace)?);
        let items: Vec<_> =
            node.children().map(|item| item.text_range() + start).filter(|item| item.start() >= opener.end()).collect();
        let last_comma =
            token(SyntaxKind::Comma).filter(|comma| items.last().is_some_and(|last| comma.start() >= last.end()));
        Some(List { opener, closer, items, last_comma })
    }
}

impl<'text> Layout<'text> {
    pub fn line_end(self) -> &'static str {
        match self.0.find(['\n', '\r']).map(|index| &self.0[index..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }

    fn line_start(self, offset: TextSize) -> TextSize {
        TextSize::new(self.0[..offset.into()].rfind(['\n', '\r']).map_or(0, |index| index + 1) as u32)
    }

    /// That of the line that holds `offset`.
    fn indentation(self, offset: TextSize) -> &'text str {
        let line = &self.0[TextRange::new(self.line_start(offset), offset)];
        &line[..line.len() - line.trim_start().len()]
    }

    fn starts_line(self, offset: TextSize) -> bool {
        self.line_start(offset) + TextSize::of(self.indentation(offset)) == offset
    }

    /// Braces around items, to stand in place of `range`. With `broken`, or if they are too long, one item a line.
    pub fn braces(self, range: TextRange, lead: &str, items: &[String], broken: bool) -> String {
        let flat = if items.is_empty() { format!("{lead}{{}}") } else { format!("{lead}{{ {} }}", items.join(", ")) };
        let line = TextRange::new(self.line_start(range.start()), line_stop(self.0, range.end()));
        let width = self.0[line].chars().count() - self.0[range].chars().count() + flat.chars().count();
        if items.is_empty() || (!broken && width <= WIDTH) {
            return flat;
        }
        let (end, margin) = (self.line_end(), self.indentation(range.start()));
        let lines: String = items.iter().map(|item| format!("{end}{margin}  {item},")).collect();
        format!("{lead}{{{lines}{end}{margin}}}")
    }

    /// Adds each item before the one at its index, or at the end. The indices ascend.
    pub fn insert(self, list: &List, additions: &[(usize, String)], broken: bool) -> Vec<TextEdit> {
        let whole = list.opener.cover(list.closer);
        if list.items.is_empty() && self.0[TextRange::new(list.opener.end(), list.closer.start())].trim().is_empty() {
            let items: Vec<String> = additions.iter().map(|(_, item)| item.clone()).collect();
            return vec![TextEdit::replace(whole, self.braces(whole, "", &items, broken))];
        }
        let mut edits = Vec::new();
        for group in additions.chunk_by(|left, right| left.0 == right.0) {
            let items = group.iter().map(|(_, item)| item.as_str());
            match list.items.get(group[0].0) {
                Some(next) => edits.push(self.before(list, *next, items)),
                None => edits.extend(self.at_end(list, items)),
            }
        }
        edits
    }

    fn before<'item>(self, list: &List, next: TextRange, items: impl Iterator<Item = &'item str>) -> TextEdit {
        if !self.starts_line(next.start()) {
            return TextEdit::insert(next.start(), items.map(|item| format!("{item}, ")).collect::<String>());
        }
        // The comments above an item stay with it.
        let mut start = self.line_start(next.start());
        while let Some(above) =
            self.0[..start.into()].strip_suffix(self.line_end()).map(|above| self.line_start(TextSize::of(above)))
            && above >= list.opener.end()
            && self.0[above.into()..].trim_start_matches([' ', '\t']).starts_with("--")
        {
            start = above;
        }
        let (end, margin) = (self.line_end(), self.indentation(next.start()));
        TextEdit::insert(start, items.map(|item| format!("{margin}{item},{end}")).collect::<String>())
    }

    fn at_end<'item>(self, list: &List, items: impl Iterator<Item = &'item str>) -> Vec<TextEdit> {
        let (last, end) = (list.items.last().copied(), self.line_end());
        let own_line = last.filter(|last| self.starts_line(last.start()));
        let margin = own_line.map_or_else(
            || format!("{}  ", self.indentation(list.opener.start())),
            |last| self.indentation(last.start()).to_owned(),
        );
        if self.starts_line(list.closer.start()) {
            let comma = last.filter(|_| list.last_comma.is_none()).map(|last| TextEdit::insert(last.end(), ","));
            let lines: String = items.map(|item| format!("{margin}{item},{end}")).collect();
            return comma.into_iter().chain([TextEdit::insert(self.line_start(list.closer.start()), lines)]).collect();
        }
        let space = if own_line.is_some() { format!("{end}{margin}") } else { " ".to_owned() };
        let after = last.unwrap_or(list.opener).end();
        vec![TextEdit::insert(after, items.map(|item| format!(",{space}{item}")).collect::<String>())]
    }
}
