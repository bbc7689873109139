//! After any series of edits, the diagnostics are those of a new database.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use fastrand::Rng;

use super::{observed, path, report, set};
use crate::{Cancellation, Database};

const STEPS: u64 = 120;
const MODULES: [&str; 4] = ["A", "B", "C", "D"];
const VALUES: [&str; 4] = ["one", "two", "three", "four"];
const TYPES: [&str; 3] = ["Small", "Large", "Other"];
const KEYSTROKES: [&str; 10] = ["{", "}", "(", "\n", " ", "x", "--", "def ", "\"", "mutual {"];

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

/// The few names make lines depend on each other, shadow each other and clash.
fn line(random: &mut Rng) -> String {
    let [value, other] = [(); 2].map(|()| pick(random, &VALUES));
    let [type_, wider] = [(); 2].map(|()| pick(random, &TYPES));
    let number = random.u8(..3);
    match random.u8(..18) {
        17 => format!("#assert {value} = {number}"),
        0 | 1 => format!("def {value} : Int = {number}"),
        2 => format!("def {value} = {other} + {number}"),
        3 => format!("private def {value} : Int = {other}"),
        4 => format!("opaque def {value} : Int = M.{other}"),
        5 => format!("type {type_} = {{ {value} : Int }}"),
        6 => format!("type {type_} = {{ ..{wider}, {value} : Int }}"),
        7 => format!("def narrow{number} (r : {type_}) : {wider} = r"),
        8 => format!("def made{number} : {type_} = {{ {value} = {other} }}"),
        9 => format!("#eval {value} + {other}"),
        10 => format!("#assert {type_} <: {wider}"),
        11 => format!("postulate {value} {other} : Int"),
        12 => format!("data {type_} where {{ {value}, tag{number} }}"),
        13 => format!("mutual {{ def {value} : Int = 1 def {other} : Int = {value} }}"),
        14 => format!("def universe{number} : Set = Set"),
        15 => "#option type_in_type".to_owned(),
        _ => "--- A comment.".to_owned(),
    }
}

fn import(random: &mut Rng) -> String {
    let ending = pick(random, &["", "", " as M", " (one, Small)"]);
    format!("import {}{ending}", pick(random, &MODULES))
}

fn edit(random: &mut Rng, text: &str) -> String {
    let mut lines: Vec<String> = text.split('\n').map(String::from).collect();
    let [here, there] = [(); 2].map(|()| random.usize(..lines.len()));
    let column = random.usize(..=lines[here].len());
    match random.u8(..20) {
        // These keep the line's name, and so the file's outline.
        14..=16 => lines[here] = lines[here].replacen("Int", pick(random, &["Nat", "String", "Int", "Small"]), 1),
        17..=19 if let Some((head, _)) = lines[here].rsplit_once(" = ") => {
            lines[here] = format!("{head} = {}", pick(random, &["0", "-1", "one", "two + 1", "{ one : Int }", "Large"]))
        }
        0..=4 => lines.insert(here + 1, line(random)),
        5 => lines.insert(0, import(random)),
        6 => lines[here] = line(random),
        7 => drop(lines.remove(here)),
        8 | 9 => lines.swap(here, there),
        10 => random.shuffle(&mut lines),
        11 => lines[here].insert_str(column, pick(random, &KEYSTROKES)),
        12 => lines[here].truncate(column),
        _ => return text.replace(VALUES[here % VALUES.len()], pick(random, &VALUES)),
    }
    lines.join("\n")
}

fn run_series(seed: u64) {
    let random = &mut Rng::with_seed(seed);
    // Cancels a read once this many more queries have started.
    let countdown: Arc<Mutex<(u32, Cancellation)>> = Arc::default();
    let observed_countdown = Arc::clone(&countdown);
    let mut database = observed(move |_| match &mut *observed_countdown.lock().unwrap() {
        (0, cancellation) => cancellation.cancel(),
        (left, _) => *left -= 1,
    });
    let mut texts: BTreeMap<&str, String> = BTreeMap::new();

    for step in 0..STEPS {
        let module = pick(random, &MODULES);
        if random.u8(..40) == 0 {
            texts.remove(module);
            database.remove_file(&path(module));
        } else {
            let text = texts.entry(module).or_default();
            *text = edit(random, text);
            let file = set(&mut database, module, text);
            if let Some(&block) = random.choice(database.blocks(file)).filter(|_| random.bool()) {
                database.inference(block);
            }
        }

        let cancellation = Cancellation::default();
        *countdown.lock().unwrap() = (random.u32(..40), cancellation.clone());
        let mut files = database.files().to_vec();
        random.shuffle(&mut files);
        let finished = database.cancellable(&cancellation).check_files(&files, random.usize(1..=3), |_, _| {});
        assert!(finished.is_ok() || cancellation.is_cancelled());
        if random.u8(..4) == 0 {
            continue;
        }

        let mut fresh = Database::new();
        for (module, text) in &texts {
            set(&mut fresh, module, text);
        }
        let incremental = report(&database);
        assert_eq!(incremental, report(&fresh), "seed {seed}, step {step}: {texts:#?}");
        assert!(!incremental.contains(crate::fault::FAULT_HINT), "seed {seed}, step {step}: {incremental}{texts:#?}");
    }
}

/// `TENON_SEEDS` sets how many edits to make.
#[test]
fn incremental_equals_fresh() {
    let series = std::env::var("TENON_SEEDS").map_or(1440, |count| count.parse().unwrap()) / STEPS;
    crate::on_large_stack(|| (0..series).for_each(run_series));
}
