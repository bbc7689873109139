//! A file's text, and where each of its chunks lies in it. Queries never read this.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use salsa::{Durability, Setter};
use tenon_syntax::{LineIndex, TextRange, TextSize};

use crate::Database;
use crate::piece::Piece;

/// At most one declaration, with the comments before it.
#[salsa::input(debug)]
pub(crate) struct Chunk {
    pub piece: Arc<Piece>,
}

pub(crate) type Chunks = Vec<(Chunk, Arc<Piece>)>;

/// A chunk whose input was given another text.
pub(crate) struct Rewrite {
    /// Where it started in the old text.
    pub start: TextSize,
    pub old: Arc<Piece>,
    pub new: Arc<Piece>,
}

/// With fewer new chunks than this, starting threads costs more than parsing them.
pub(crate) const MANY_CHUNKS: usize = 128;

#[derive(Default)]
pub(crate) struct Source {
    pub text: Arc<str>,
    pub chunks: Chunks,
    ranges: Vec<Range<usize>>,
    /// Whether all or many of the chunks have yet to be parsed.
    cold: AtomicBool,
    indices: OnceLock<FxHashMap<Chunk, usize>>,
    lines: OnceLock<Arc<LineIndex>>,
}

impl Source {
    /// Text that is only shown.
    pub fn unparsed(text: Arc<str>) -> Source {
        Source { text, ..Source::default() }
    }

    pub fn built_in(database: &Database, text: &str) -> Source {
        let ranges = tenon_syntax::chunks(text);
        let chunk = |range: &Range<usize>| {
            let piece = Piece::new(&text[range.clone()]);
            (Chunk::builder(piece.clone()).durability(Durability::NEVER_CHANGE).new(database), piece)
        };
        Source { text: text.into(), chunks: ranges.iter().map(chunk).collect(), ranges, ..Source::default() }
    }

    /// The source after an edit. A chunk whose text is still there keeps its input, wherever it has moved.
    ///
    /// If the file has the inputs that it had, in their order, those with a new text are given too.
    pub fn edited(&self, database: &mut Database, text: Arc<str>) -> (Source, Option<Vec<Rewrite>>) {
        let ranges = tenon_syntax::chunks(&text);
        let old_text = |index: usize| &self.text[self.ranges[index].clone()];
        let new_text = |index: usize| &text[ranges[index].clone()];
        let (old_count, new_count) = (self.ranges.len(), ranges.len());
        let shared = old_count.min(new_count);
        let before = (0..shared).take_while(|&index| old_text(index) == new_text(index)).count();
        let after =
            (1..=shared - before).take_while(|back| old_text(old_count - back) == new_text(new_count - back)).count();
        let (old_middle, new_middle) = (before..old_count - after, before..new_count - after);

        let mut by_text: FxHashMap<&str, VecDeque<usize>> = FxHashMap::default();
        old_middle.clone().for_each(|index| by_text.entry(old_text(index)).or_default().push_back(index));
        let moved: Vec<_> = new_middle.clone().map(|index| by_text.get_mut(new_text(index))?.pop_front()).collect();
        let taken: FxHashSet<usize> = moved.iter().flatten().copied().collect();
        let mut changed = old_middle.filter(|index| !taken.contains(index));

        let (mut chunks, mut rewrites) = (Vec::with_capacity(new_count), Vec::new());
        let mut is_in_place = old_count == new_count;
        chunks.extend_from_slice(&self.chunks[..before]);
        for (index, moved) in new_middle.clone().zip(moved) {
            let old = moved.or_else(|| changed.next());
            is_in_place &= old == Some(index);
            chunks.push(moved.map(|old| self.chunks[old].clone()).unwrap_or_else(|| {
                let new = Piece::new(new_text(index));
                let start = |old: usize| TextSize::new(self.ranges[old].start as u32);
                rewrites.extend(old.map(|old| Rewrite {
                    start: start(old),
                    old: self.chunks[old].1.clone(),
                    new: new.clone(),
                }));
                (database.write_chunk(old.map(|old| self.chunks[old].0), new.clone()), new)
            }));
        }
        chunks.extend_from_slice(&self.chunks[old_count - after..]);
        Arc::make_mut(&mut database.spare_chunks).extend(changed.map(|old| self.chunks[old].0));

        let cold = old_count == 0 || self.take_cold() || new_middle.len() - taken.len() >= MANY_CHUNKS;
        (Source { text, chunks, ranges, cold: cold.into(), ..Source::default() }, is_in_place.then_some(rewrites))
    }

    /// Whether the caller should parse the chunks on several threads. Only one caller is told so.
    pub fn take_cold(&self) -> bool {
        self.cold.swap(false, Ordering::Relaxed)
    }

    pub fn lines(&self) -> &Arc<LineIndex> {
        self.lines.get_or_init(|| Arc::new(LineIndex::new(&self.text)))
    }

    pub fn range_of(&self, chunk: Chunk) -> TextRange {
        let indices = self.indices.get_or_init(|| self.chunks.iter().map(|(chunk, _)| *chunk).zip(0..).collect());
        let range = indices.get(&chunk).map_or(0..0, |&index| self.ranges[index].clone());
        TextRange::new(TextSize::new(range.start as u32), TextSize::new(range.end as u32))
    }

    /// The end of the text counts as part of the last chunk.
    pub fn chunk_at(&self, offset: TextSize) -> Option<Chunk> {
        let following = self.ranges.partition_point(|range| range.start <= usize::from(offset));
        Some(self.chunks[following.checked_sub(1)?].0)
    }
}

impl Database {
    /// Salsa never frees an input, so one is made only when none is to spare.
    fn write_chunk(&mut self, replaced: Option<Chunk>, piece: Arc<Piece>) -> Chunk {
        let spare = |chunks: &mut Arc<Vec<Chunk>>| if chunks.is_empty() { None } else { Arc::make_mut(chunks).pop() };
        let Some(chunk) = replaced.or_else(|| spare(&mut self.spare_chunks)) else {
            return Chunk::new(self, piece);
        };
        chunk.set_piece(self).to(piece);
        chunk
    }
}
