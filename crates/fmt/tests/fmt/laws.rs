//! What holds of every text.

use tenon_fmt::{Edit, edits, format};

use tenon_syntax::{SyntaxElement, SyntaxKind as Kind, chunks, lower, parse, parse_file};

pub fn apply(text: &str, edits: &[Edit]) -> String {
    assert!(edits.windows(2).all(|pair| pair[0].range.end() < pair[1].range.start()), "{edits:?}");
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        let range = std::ops::Range::<usize>::from(edit.range);
        let splits = |offset: usize| text[..offset].ends_with('\r') && text[offset..].starts_with('\n');
        assert!(!splits(range.start) && !splits(range.end), "an editor cannot address the middle of a CRLF");
        assert_ne!(text[range.clone()], edit.text);
        text.replace_range(range, &edit.text);
    }
    text
}

/// Tokens and comments in their order, without last separators.
pub fn words(text: &str) -> Vec<(Kind, String)> {
    let tokens = parse_file(text).syntax().descendants_with_tokens().filter_map(SyntaxElement::into_token);
    let mut words: Vec<(Kind, _)> = Vec::new();
    for token in tokens.filter(|token| token.kind() != Kind::Whitespace) {
        if matches!(token.kind(), Kind::RightParenthesis | Kind::RightBracket | Kind::RightBrace)
            && let Some(last) = words.iter().rposition(|(kind, _)| !kind.is_trivia())
            && matches!(words[last].0, Kind::Comma | Kind::Semicolon)
        {
            words.remove(last);
        }
        words.push((token.kind(), token.text().to_owned()));
    }
    words
}

/// The formatted text, once it is seen to mean the same and to be final.
pub fn lawful(text: &str) -> String {
    let formatted = format(text);
    let both = format!("\n--- before\n{text}\n--- after\n{formatted}");
    assert!(apply(text, &edits(text)) == formatted, "the edits differ{both}");
    let again = format(&formatted);
    assert!(again == formatted, "a second run changes it{both}\n--- again\n{again}");

    let pieces =
        |text| chunks(text).into_iter().map(|range| &text[range]).filter(|piece: &&str| !piece.trim().is_empty());
    let (before, after): (Vec<&str>, Vec<&str>) = (pieces(text).collect(), pieces(&formatted).collect());
    assert_eq!(before.len(), after.len(), "the declarations differ{both}");
    let mut guesses = false;
    for (before, after) in before.into_iter().zip(after) {
        let (old, new) = (parse(before), parse(after));
        assert_eq!(old.errors().is_empty(), new.errors().is_empty(), "{both}");
        if old.errors().is_empty() {
            assert!(lower(&old).0 == lower(&new).0, "the meaning differs{both}");
        } else if old.syntax().first_child().is_some_and(|node| node.kind() == Kind::Mutual) {
            guesses = true;
        } else {
            assert_eq!(before, after, "a broken declaration changed");
        }
    }
    if guesses {
        // What the parser makes of a broken `mutual` depends on the layout of its other members.
        let visible =
            |text: &str| text.replace(|character: char| character.is_whitespace() || ",;".contains(character), "");
        assert!(visible(text) == visible(&formatted), "the text differs{both}");
    } else {
        assert!(words(text) == words(&formatted), "the tokens or comments differ{both}");
    }
    formatted
}
