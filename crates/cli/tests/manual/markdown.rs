//! What the tests read from a Markdown page.

use std::fs;
use std::path::Path;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

#[derive(Default)]
pub struct Page {
    pub blocks: Vec<Block>,
    /// Where its links and images lead.
    pub links: Vec<String>,
    /// Each heading, as a link names it.
    pub anchors: Vec<String>,
    /// The code spans in its prose.
    pub spans: Vec<String>,
}

pub struct Block {
    /// The page and the line.
    pub place: String,
    /// The words after the opening fence: a language, then marks.
    words: String,
    pub text: String,
}

impl Block {
    pub fn language(&self) -> &str {
        self.words.split_whitespace().next().unwrap_or_default()
    }

    /// Each `name=value` or `name`.
    pub fn marks(&self) -> impl Iterator<Item = (&str, &str)> {
        self.words.split_whitespace().skip(1).map(|word| word.split_once('=').unwrap_or((word, "")))
    }

    pub fn mark(&self, wanted: &str) -> Option<&str> {
        self.marks().find_map(|(name, value)| (name == wanted).then_some(value))
    }
}

impl Page {
    pub fn read(path: &Path) -> Page {
        let source = fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let (mut page, mut text) = (Page::default(), String::new());
        for (event, range) in Parser::new_ext(&source, Options::ENABLE_TABLES).into_offset_iter() {
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let place = format!("{}:{}", path.display(), source[..range.start].matches('\n').count() + 1);
                    let words = if let CodeBlockKind::Fenced(words) = kind { words.to_string() } else { String::new() };
                    page.blocks.push(Block { place, words, text: String::new() });
                    text.clear();
                }
                Event::End(TagEnd::CodeBlock) => page.blocks.last_mut().unwrap().text = text.clone(),
                Event::Start(Tag::Heading { .. }) => text.clear(),
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&text)),
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.to_string());
                }
                Event::Code(span) => {
                    text += &span;
                    page.spans.push(span.to_string());
                }
                Event::Text(more) => text += &more,
                _ => {}
            }
        }
        page
    }
}

/// GitHub's rule.
pub fn anchor(heading: &str) -> String {
    let is_kept = |character: &char| character.is_alphanumeric() || "-_".contains(*character);
    heading.to_lowercase().replace(' ', "-").chars().filter(is_kept).collect()
}
