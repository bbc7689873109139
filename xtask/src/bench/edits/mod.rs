//! What an edit costs through the language server: time to its diagnostics, and memory over a long sitting.
//!
//! An edit is sent as soon as the one before it is answered. Each measurement starts a server of its own.

mod editor;
mod layout;
mod scripts;

use std::{path::Path, time::Duration};

use anyhow::Result;

pub use self::layout::Layout;
use self::{editor::Editor, layout::Findings, scripts::Script};
use super::{
    Tenon,
    report::{milliseconds, row},
    samples::Times,
};
use crate::workloads::{Scale, library};

/// Into how many files Library is cut.
pub const MODULE_COUNTS: [u32; 2] = [1, 100];
pub const EARLY_EDITS: u32 = 100;

/// Library at three times the scale.
pub fn prepare(tenon: &Tenon, folder: &Path, scale: Scale, modules: u32) -> Result<Layout> {
    Layout::write(tenon, folder, 3 * library::tower_count(scale), modules)
}

pub fn time(tenon: &Tenon, layout: &Layout, edits: usize) -> Result<()> {
    println!("\nEdits, {}: {edits} of each kind", layout.title);
    let cold = layout.time_cold_check(tenon)?;
    row("A cold check", &milliseconds(cold));
    row("", "    median  of cold        99th  of cold");
    let figure = |time: Duration| format!("{} {:>7.1}%", milliseconds(time), 100.0 * time.div_duration_f64(cold));

    let mut editor = Editor::open(tenon, layout)?;
    for script in &layout.scripts {
        // The last cycle is finished, so that the next script finds the text as it was.
        let all = 0..edits.next_multiple_of(script.steps.len());
        let mut latencies: Vec<_> = all.map(|index| editor.edit(script, index)).collect::<Result<_>>()?;
        latencies.truncate(edits);
        editor.settle(&Findings::new())?;

        let times = Times::new(latencies.iter().map(|latency| latency.answer.unwrap_or(latency.diagnostics)).collect());
        let note = if script.question.is_some() {
            let diagnostics = Times::new(latencies.iter().map(|latency| latency.diagnostics).collect());
            format!("its diagnostics: median {}", milliseconds(diagnostics.median()).trim_start())
        } else {
            script.note.clone()
        };
        row(script.name, format!("{}  {}   {note}", figure(times.median()), figure(times.percentile(99))).trim_end());
    }
    Ok(())
}

pub fn memory(tenon: &Tenon, layout: &Layout, edits: usize) -> Result<()> {
    println!("\nThe server's resident memory, {}", layout.title);
    let mut editor = Editor::open(tenon, layout)?;
    let (mut mix, early_edits) = (mix(&layout.scripts), EARLY_EDITS as usize);
    let mut after = |count| {
        mix.by_ref().take(count).try_for_each(|(script, index)| editor.edit(script, index).map(drop))?;
        Ok::<_, anyhow::Error>(editor.resident_bytes()?.map(|bytes| bytes as f64 / 1e6))
    };
    let Some(early) = after(early_edits)? else {
        row("Not measured", "this system does not tell");
        return Ok(());
    };
    row(&format!("After {early_edits} edits"), &format!("{early:>7.1} MB"));
    if let Some(late) = after(edits - early_edits)? {
        row(&format!("After {edits} edits"), &format!("{late:>7.1} MB   {:+.1}%", 100.0 * (late / early - 1.0)));
    }
    Ok(())
}

/// Whole cycles of every script in turn, without end. The first turn of all ends within the early edits.
fn mix(scripts: &[Script]) -> impl Iterator<Item = (&Script, usize)> {
    (0..).flat_map(move |turn| {
        scripts.iter().flat_map(move |script| {
            let length = 4_usize.next_multiple_of(script.steps.len());
            (turn * length..(turn + 1) * length).map(move |index| (script, index))
        })
    })
}

#[test]
fn the_early_edits_hold_every_kind_and_no_cycle_is_cut_short() {
    let scripts = scripts::all(&scripts::edited_tower(150), 150).unwrap();
    let edits: Vec<_> = mix(&scripts).take(EARLY_EDITS as usize).collect();
    let turns: Vec<_> = edits.chunk_by(|(first, _), (second, _)| first.name == second.name).collect();
    assert!(turns.len() > scripts.len());
    assert!(turns[..scripts.len()].iter().all(|turn| turn.len() % turn[0].0.steps.len() == 0));
}
