//! Spreading work over threads. It only fills salsa's tables, so the answers are those that one thread would give.

use std::num::NonZeroUsize;
use std::panic::resume_unwind;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use tenon_kernel::Owner;

use crate::check::check;
use crate::database::Queries;
use crate::items::{Block, items};
use crate::piece::Piece;
use crate::scope::scope;
use crate::source::MANY_CHUNKS;
use crate::{Cancelled, Database, File, STACK_BYTES, catch_cancellation, on_large_stack};

/// Neighbours tend to depend on each other, so a thread takes this many in a row and seldom waits for another.
const BATCH: usize = 128;

/// A block has been checked, or found unchanged.
#[derive(Debug, Clone, Copy)]
pub struct Progress {
    pub file: File,
    pub block: Owner,
    /// Whether the checker has anything to say about it. [`Database::block_diagnostics`] says what.
    pub has_diagnostics: bool,
    /// How many blocks there are in all.
    pub total: usize,
}

/// The work that comes before any checking.
enum Reading<'source> {
    Chunk(&'source Piece),
    File(File),
}

/// How many threads can run at once.
pub fn available_threads() -> usize {
    static THREADS: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, NonZeroUsize::get));
    *THREADS
}

impl Database {
    /// Checks every block of `files`, roughly in that order, on up to `threads` threads, of which this is one.
    ///
    /// `progress` is called once for each block, on the thread that checked it and with that thread's database.
    pub fn check_files(
        &self,
        files: &[File],
        threads: usize,
        progress: impl Fn(&Database, Progress) + Sync,
    ) -> Result<(), Cancelled> {
        catch_cancellation(|| {
            on_large_stack(|| {
                self.parse_cold_files(files, threads);
                let blocks_of = |&file: &File| items(self, file.0).blocks.iter().map(move |&block| (file, block));
                let blocks: Vec<(File, Owner)> = files.iter().flat_map(blocks_of).collect();
                self.spread(&blocks, threads, |database, &(file, block)| {
                    let has_diagnostics = !check(database, Block::of(block)).diagnostics.is_empty();
                    progress(database, Progress { file, block, has_diagnostics, total: blocks.len() });
                });
            })
        })
    }

    pub(crate) fn parse_cold_files(&self, files: &[File], threads: usize) {
        let cold: Vec<File> = files.iter().copied().filter(|&file| self.source(file).take_cold()).collect();
        let pieces = cold.iter().flat_map(|&file| &self.source(file).chunks).map(|(_, piece)| Reading::Chunk(piece));
        let jobs: Vec<Reading<'_>> = pieces.chain(cold.iter().copied().map(Reading::File)).collect();
        let threads = if jobs.len() < MANY_CHUNKS { 1 } else { threads };
        self.spread(&jobs, threads, |database, job| match *job {
            Reading::Chunk(piece) => _ = piece.parsed(),
            Reading::File(file) => _ = scope(database, file.0),
        });
    }

    fn spread<Job: Sync>(&self, jobs: &[Job], threads: usize, run: impl Fn(&Database, &Job) + Sync) {
        let batches: Vec<(&[Job], AtomicUsize)> =
            jobs.chunks(BATCH).map(|batch| (batch, AtomicUsize::new(0))).collect();
        let next_batch = AtomicUsize::new(0);
        let work = |database: &Database| {
            let unclaimed = std::iter::from_fn(|| batches.get(next_batch.fetch_add(1, Ordering::Relaxed)));
            // The second round takes over what is held up behind a slow job.
            for (batch, next_job) in unclaimed.chain(&batches) {
                while let Some(job) = batch.get(next_job.fetch_add(1, Ordering::Relaxed)) {
                    database.poll();
                    run(database, job);
                }
            }
        };
        thread::scope(|scope| {
            let start = |_| {
                let (database, work) = (self.clone(), &work);
                // Where the system grants no more threads, those that there are do the work.
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || work(&database)).ok()
            };
            let workers: Vec<_> = (1..threads.min(jobs.len())).map_while(start).collect();
            work(self);
            for worker in workers {
                worker.join().unwrap_or_else(|payload| resume_unwind(payload));
            }
        });
    }
}
