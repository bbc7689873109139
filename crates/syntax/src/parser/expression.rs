//! Expressions, but for those in braces. Each function adds exactly one expression node.

use super::recovery::LAMBDA_HINT;
use super::{Marker, Parser};
use crate::SyntaxKind::{self, *};
use crate::error::excerpt;

impl Parser<'_> {
    pub(super) fn expression(&mut self) {
        self.nested(Broken, |parser| match parser.current {
            Backslash => parser.lambda(),
            LetKeyword if !parser.is_known_name() => parser.let_in(),
            UseKeyword if !parser.is_known_name() => parser.use_in(),
            IfKeyword if !parser.is_known_name() => parser.if_then_else(),
            Identifier if parser.guess_layout && parser.at_foreign_lambda() => {
                parser.substitute(Backslash, Some(LAMBDA_HINT));
                // The `:` after a `lambda` is part of the same slip.
                parser.quiet_until = parser.after_bindings(parser.position + 1) + 1;
                parser.lambda();
            }
            _ => parser.function(),
        });
    }

    /// An expression that is broken unless the parser then `ends` well. The caller reports what is there instead.
    #[inline]
    pub(super) fn expression_before(&mut self, ends: impl Fn(&Self) -> bool) {
        let marker = self.start();
        self.expression();
        if !ends(self) {
            self.finish(marker, Broken);
        }
    }

    /// An expression and the `wanted` token after it. Returns whether that was found.
    fn expression_then(&mut self, wanted: SyntaxKind) -> bool {
        let marker = self.start();
        self.expression();
        self.expect(wanted, marker, Broken)
    }

    /// Whether this keyword was bound as a name earlier, and seems to be used as one.
    fn is_known_name(&self) -> bool {
        self.keyword_names.contains(&self.current) && (self.current.is_outer_keyword() || !starts_atom(self.peek(1)))
    }

    fn at_foreign_lambda(&self) -> bool {
        matches!(self.text_at(self.position), "fun" | "fn" | "lambda")
            && self.peek(1) != FatArrow
            && (self.find(FatArrow).is_some() || self.kind_at(self.after_bindings(self.position)) == Colon)
    }

    fn lambda(&mut self) {
        let marker = self.start();
        self.bump();
        let first = self.position;
        loop {
            if self.binder_separator(self.position).is_some() {
                self.binder();
            } else if self.at(LeftBracket) {
                self.implicit_names();
            } else if self.at_pattern_atom() {
                self.pattern_atom();
            } else {
                break;
            }
        }
        if self.position == first {
            self.fail("a parameter");
            self.missing(Error);
        }
        self.expect(FatArrow, self.start(), Error);
        self.expression();
        self.finish(marker, Lambda);
    }

    fn implicit_names(&mut self) {
        let (marker, opener) = (self.start(), self.position);
        self.bump();
        if !self.at_name() {
            self.fail_with("a name", self.at(Underscore).then_some("an unused implicit parameter can be left out"));
        }
        while self.at_label() {
            if self.at(Underscore) {
                self.fail("a name");
            }
            self.name_as(Name);
        }
        self.close(opener, RightBracket, self.start(), Error);
        self.finish(marker, ImplicitNames);
    }

    fn let_in(&mut self) {
        let marker = self.start();
        self.let_local(|parser| matches!(parser.current, InKeyword | Semicolon));
        self.let_body(marker);
    }

    pub(super) fn let_body(&mut self, marker: Marker) {
        self.expect(InKeyword, self.start(), Error);
        self.expression();
        self.finish(marker, Let);
    }

    /// `let` and its definition, whose value is broken unless the parser then `ends` well.
    pub(super) fn let_local(&mut self, ends: impl Fn(&Self) -> bool) {
        let outer = self.enter_item();
        self.bump();
        let marker = self.start();
        let recursive = self.at(RecKeyword) && !matches!(self.peek(1), Equals | Colon);
        let after_name = self.after_name(self.position).map(|index| self.kind_at(index));
        // Bare names after a name are most likely parameters that lack their types.
        let lacks_parentheses = match after_name {
            Some(Identifier) => self
                .find(Underscore)
                .is_some_and(|wildcard| self.find(Equals) > Some(wildcard) && self.find(Colon).is_none()),
            Some(next) => matches!(next, Underscore | LeftBrace | At),
            None => self.at(TagToken) && matches!(self.peek(1), Identifier | Underscore | LeftBrace | LeftParenthesis),
        };
        let is_function = !lacks_parentheses && matches!(after_name, Some(LeftParenthesis | LeftBracket | Identifier));
        let kind = if recursive || is_function {
            if recursive {
                self.bump();
            }
            self.declared_name();
            if matches!(self.current, Colon | Equals | DecreasingKeyword) {
                self.fail_with("a parameter", Some("`let rec` defines a function"));
                self.missing(Error);
            }
            self.signature(true);
            LocalFunction
        } else {
            if lacks_parentheses {
                self.slip("a pattern with arguments needs parentheses here", Some("write `let (cons x rest) = ...`"));
                self.pattern();
            } else {
                self.pattern_atom();
            }
            if self.at(Colon) {
                self.annotation(|parser| parser.at(Equals));
            }
            self.expect(Equals, self.start(), Error);
            LocalValue
        };
        self.expression_before(|parser| ends(parser) || (!parser.at(End) && parser.at_next_item()));
        self.finish(marker, kind);
        self.item = outer;
    }

    fn use_in(&mut self) {
        let (marker, outer) = (self.start(), self.enter_item());
        self.bump();
        let ends = |parser: &Self| matches!(parser.current, InKeyword | Colon) || parser.at_next_item();
        self.expression_before(ends);
        if self.at(Colon) {
            self.annotation(ends);
        }
        self.item = outer;
        self.expect(InKeyword, self.start(), Error);
        self.expression();
        self.finish(marker, Use);
    }

    fn if_then_else(&mut self) {
        let marker = self.start();
        self.bump();
        let separator = self.item.separator.take();
        self.expression_then(ThenKeyword);
        self.item.separator = separator;
        if self.expression_then(ElseKeyword) || !self.at_next_item() {
            self.expression();
        } else {
            self.missing(Broken);
        }
        self.finish(marker, If);
    }

    /// If binders start here, the index after them and the `->` or `**` that they belong to.
    #[inline]
    fn binders_ahead(&self) -> Option<(usize, SyntaxKind)> {
        let mut index = self.position;
        let mut only_binders = false;
        while let Some(separator) = self.binder_separator(index) {
            only_binders |= separator == Included || self.tokens[index].kind == LeftBracket;
            if self.tokens[index].partner.is_none() {
                return only_binders.then_some((index + 1, Arrow));
            }
            index = self.after(index);
        }
        match self.kind_at(index) {
            kind @ (Arrow | Times) if index > self.position => Some((index, kind)),
            FatArrow if index > self.position => Some((index, Arrow)),
            _ => only_binders.then_some((index, Arrow)),
        }
    }

    fn binders_until(&mut self, end: usize) {
        while self.position < end && matches!(self.current, LeftParenthesis | LeftBracket) {
            self.binder();
        }
    }

    fn function(&mut self) {
        let marker = self.start();
        match self.binders_ahead() {
            Some((end, Arrow)) => {
                self.binders_until(end);
                if self.at(FatArrow) {
                    self.fail_with("`->`", Some("a function starts with `\\`, and a function type has `->`"));
                    self.leaf(Error);
                } else {
                    self.expect(Arrow, self.start(), Error);
                }
            }
            ahead => {
                self.product(ahead);
                if !self.eat(Arrow) {
                    return;
                }
            }
        }
        self.expression();
        self.finish(marker, Function);
    }

    fn product(&mut self, ahead: Option<(usize, SyntaxKind)>) {
        let marker = self.start();
        if let Some((end, Times)) = ahead {
            self.binders_until(end);
        } else {
            self.infix();
            if !self.at(Times) {
                return;
            }
        }
        self.eat(Times);
        self.nested(Broken, |parser| parser.product(parser.binders_ahead()));
        self.finish(marker, Product);
    }

    fn infix(&mut self) {
        let (marker, first) = (self.start(), self.position);
        self.prefix();
        if self.current.is_operator() {
            // With nothing before it, the operator may be none that is declared, as in `!a`.
            let headless = self.position == first;
            while self.current.is_operator() {
                self.bump();
                self.prefix();
            }
            self.finish(marker, if headless { Broken } else { Infix });
        }
    }

    fn prefix(&mut self) {
        let marker = self.start();
        match self.current {
            Minus => {
                self.bump();
                self.nested(Broken, Self::prefix);
                self.finish(marker, Negation);
            }
            PowerKeyword => {
                self.bump();
                self.selection();
                self.finish(marker, Power);
            }
            _ => self.application(),
        }
    }

    fn application(&mut self) {
        let (marker, unclosed) = (self.start(), self.unclosed);
        self.selection();
        if !self.at_argument() {
            return;
        }
        while self.at_argument() {
            self.eat(At);
            self.selection();
        }
        self.finish(marker, Application);
        if self.unclosed > unclosed {
            self.finish(marker, Broken);
        }
    }

    #[inline]
    fn at_argument(&self) -> bool {
        let starts = match self.current {
            At | Backslash => true,
            IfKeyword => !self.token().starts_line,
            LeftBrace if self.guess_layout => !self.at_arms(),
            kind => starts_atom(kind),
        };
        starts && !self.guesses_next_item()
    }

    /// Whether these braces seem to hold the arms of a `match`.
    fn at_arms(&self) -> bool {
        let [arrow, equals, colon] = [FatArrow, Equals, Colon].map(|kind| self.find_from(self.position + 1, kind));
        arrow.is_some() && equals.is_none() && colon.is_none() && self.peek(1) != DotDot
    }

    pub(super) fn at_expression(&self) -> bool {
        starts_atom(self.current)
            || matches!(self.current, Backslash | LetKeyword | UseKeyword | IfKeyword | Minus | PowerKeyword)
    }

    fn selection(&mut self) {
        let marker = self.start();
        self.atom();
        if !self.at(Dot) {
            return;
        }
        while self.eat(Dot) {
            if self.at_name_after_dot() {
                self.name_as(Name);
                continue;
            }
            let rest = self.start();
            let hint = self.at(IntegerToken).then_some("the parts of a pair are `fst` and `snd`");
            self.fail_in_item("a label", hint);
            if matches!(self.current, IntegerToken | Underscore | Invalid) {
                self.skip_to(self.position + 1);
            }
            self.finish(rest, Error);
            self.unclosed += 1;
        }
        self.finish(marker, Selection);
    }

    fn atom(&mut self) {
        match self.current {
            Identifier if self.guess_layout && self.at_next_label() => self.no_expression(),
            Identifier => self.leaf(Reference),
            Underscore => self.leaf(Hole),
            GoalToken => self.leaf(Goal),
            IntegerToken => self.leaf(Integer),
            StringToken => self.leaf(String),
            TagToken => self.leaf(Tag),
            UniverseKeyword => self.leaf(Universe),
            LeftParenthesis if self.at_name() => self.name_as(Reference),
            LeftParenthesis => self.parenthesized(),
            LeftBracket => self.array(),
            LeftBrace => self.record(),
            _ if self.is_known_name() => self.name_as(Reference),
            VariantKeyword => self.variant(),
            MatchKeyword => self.match_with(),
            DoKeyword => self.do_block(),
            Backslash | LetKeyword | UseKeyword | IfKeyword => {
                let message = format!("{} needs parentheses here", excerpt(self.text_at(self.position)));
                self.slip(&message, Some("as an argument or an operand, the whole expression goes in parentheses"));
                // What is missing may as well be an `=` or a comma.
                self.failed = true;
                self.expression();
            }
            _ => self.no_expression(),
        }
    }

    /// Whether a line starts here with the label of the next field, so that the value of this one is missing.
    fn at_next_label(&self) -> bool {
        self.token().starts_line && self.token().column <= self.item.column && self.item.separator == Some(self.peek(1))
    }

    #[cold]
    fn no_expression(&mut self) {
        let marker = self.start();
        if self.current.is_outer_keyword() {
            self.report_keyword();
            // It was never bound, so its other uses are no names either.
            self.keyword_names.pop();
        } else if self.at(Identifier) {
            self.fail_in_item("an expression", None);
        } else {
            self.fail("an expression");
        }
        if self.at(Invalid) || self.current.is_outer_keyword() {
            self.skip_to(self.position + 1);
        }
        self.unclosed += 1;
        self.finish(marker, Broken);
    }

    fn parenthesized(&mut self) {
        let (marker, opener, outer) = (self.start(), self.position, self.item);
        let closed = self.token().partner.is_some();
        if closed {
            self.item = Default::default();
        }
        self.bump();
        if self.at(RightParenthesis) {
            self.fail_with("an expression", Some("the empty record, and its type, are written `{}`"));
        }
        let implicit = self.eat(At);
        self.expression();
        let mut kind = Parenthesized;
        if self.at(Colon) && !implicit {
            self.annotation(|parser| parser.at(RightParenthesis));
            kind = Annotated;
        } else {
            // If the parenthesis is never closed, a comma more likely belongs to a list around it.
            while self.at(Comma) && (closed || outer.separator.is_none()) {
                self.bump();
                self.eat(At);
                kind = Tuple;
                self.expression();
            }
            if implicit && kind != Tuple {
                self.fail_with("`,`", Some("`@` marks an argument or a part of a tuple"));
            }
        }
        let whole = self.at(RightParenthesis) && (kind == Tuple || !implicit);
        self.close(opener, RightParenthesis, self.start(), Error);
        self.item = outer;
        self.finish(marker, kind);
        if !whole {
            self.finish(marker, Broken);
        }
    }

    fn array(&mut self) {
        let marker = self.start();
        self.list(RightBracket, Comma, "an expression", Self::at_expression, |parser| {
            parser.expression_before(Self::at_item_end);
        });
        self.finish(marker, Array);
    }

    fn match_with(&mut self) {
        let marker = self.start();
        self.bump();
        self.expression_then(WithKeyword);
        let starts = |parser: &Self| parser.at_pattern() || parser.at(Bar);
        self.braces("a pattern", starts, |parser| {
            if parser.at(Bar) {
                parser.slip("an arm does not start with `|`", Some("arms are separated by commas"));
                parser.bump();
            }
            let marker = parser.start();
            parser.pattern();
            parser.expect(FatArrow, marker, BrokenPattern);
            parser.expression_before(Self::at_item_end);
            parser.finish(marker, Arm);
        });
        self.finish(marker, Match);
    }
}

#[inline]
fn starts_atom(kind: SyntaxKind) -> bool {
    matches!(kind, Identifier | Underscore | IntegerToken | StringToken | TagToken | GoalToken | Invalid)
        || matches!(kind, UniverseKeyword | VariantKeyword | MatchKeyword | DoKeyword)
        || kind.is_opener()
        || kind.is_outer_keyword()
}
