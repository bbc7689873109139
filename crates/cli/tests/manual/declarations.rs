//! The declarations of a Tenon text, as a reader of the manual sees them.

use std::ops::Range;

use tenon_syntax::ast::{self, AstNode, Expression, Item};
use tenon_syntax::{SyntaxKind, SyntaxNode, parse_file};

pub struct Declaration(Item);

/// In the order of the text, with the members of a `mutual` in its place.
pub fn declarations(text: &str) -> Vec<Declaration> {
    let members = |item| if let Item::Mutual(mutual) = &item { mutual.members().collect() } else { vec![item] };
    let all = parse_file(text).root().items().flat_map(members).map(Declaration);
    all.filter(|declaration| declaration.node().kind().is_declaration() && !declaration.names().is_empty()).collect()
}

pub fn public_declarations(text: &str) -> Vec<Declaration> {
    declarations(text).into_iter().filter(|declaration| !declaration.has(SyntaxKind::PrivateKeyword)).collect()
}

impl Declaration {
    pub fn node(&self) -> &SyntaxNode {
        self.0.syntax()
    }

    pub fn range(&self) -> Range<usize> {
        self.node().text_range().into()
    }

    pub fn names(&self) -> Vec<String> {
        names(self.node())
    }

    pub fn has(&self, modifier: SyntaxKind) -> bool {
        self.0.modifiers().any(|token| token.kind() == modifier)
    }

    /// Its constructors, or the fields or tags of the type that it names.
    pub fn members(&self) -> Vec<SyntaxNode> {
        let owner = match &self.0 {
            Item::Data(_) => Some(self.node().clone()),
            Item::Type(_) => self.shown_body().filter(|body| body.kind() != SyntaxKind::Refinement),
            _ => None,
        };
        let is_member =
            |node: &SyntaxNode| matches!(node.kind(), SyntaxKind::Constructor | SyntaxKind::Field | SyntaxKind::Case);
        owner.iter().flat_map(SyntaxNode::children).filter(is_member).collect()
    }

    /// Its text, without a body that a user need not know.
    pub fn signature(&self) -> String {
        let (text, start) = (self.node().to_string(), self.range().start);
        let is_body = |kind| matches!(kind, SyntaxKind::Decreasing | SyntaxKind::Equals);
        let body = self.node().children_with_tokens().find(|child| is_body(child.kind()));
        match body.filter(|_| self.shown_body().is_none()) {
            Some(body) => text[..usize::from(body.text_range().start()) - start].trim_end().to_owned(),
            None => text,
        }
    }

    /// The body of a type is its meaning, and that of an unannotated value is all there is to show.
    fn shown_body(&self) -> Option<SyntaxNode> {
        let is_value = |def: &ast::Def| {
            def.annotation().is_some_and(|annotation| !matches!(annotation.expression(), Some(Expression::Universe(_))))
        };
        let body = match &self.0 {
            Item::Type(declaration) => declaration.body(),
            Item::Def(def) if !is_value(def) => def.body(),
            _ => None,
        };
        body.filter(|_| !self.has(SyntaxKind::OpaqueKeyword)).map(|body| body.syntax().clone())
    }

    /// What follows its names, without layout, comments and commas.
    pub fn tokens_after_names(&self) -> Vec<String> {
        let end = self.node().children().filter_map(ast::Name::cast).last().unwrap().syntax().text_range().end();
        let tokens = self.node().descendants_with_tokens().filter_map(|element| element.into_token());
        let later = tokens.filter(|token| token.text_range().start() >= end);
        let kept = later.filter(|token| !token.kind().is_trivia() && token.kind() != SyntaxKind::Comma);
        kept.map(|token| token.text().to_owned()).collect()
    }
}

/// As they are written, so an operator has its parentheses.
pub fn names(node: &SyntaxNode) -> Vec<String> {
    node.children().filter_map(ast::Name::cast).map(|name| name.syntax().to_string()).collect()
}

/// The doc comment before a node, without its dashes.
pub fn documentation(node: &SyntaxNode) -> String {
    let before = std::iter::successors(node.first_token().unwrap().prev_token(), |token| token.prev_token());
    let comments = before.take_while(|token| token.kind().is_trivia());
    let comments: Vec<_> = comments.filter(|token| token.kind() == SyntaxKind::DocComment).collect();
    comments.iter().rev().map(|token| without_dashes(token.text())).collect()
}

/// One line of a comment, with its line end.
pub fn without_dashes(comment: &str) -> String {
    let text = comment.trim_start_matches('-');
    format!("{}\n", text.strip_prefix(' ').unwrap_or(text))
}
