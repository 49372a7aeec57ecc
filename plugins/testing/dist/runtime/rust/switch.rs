//! The switch that an instrumented file calls. It builds in every edition, and in a `no_std` crate.
#![allow(
    warnings,
    unused,
    unused_extern_crates,
    unused_qualifications,
    unused_results,
    unreachable_pub
)]

extern crate std;

use self::std::io::Write;
use self::std::sync::atomic::Ordering::SeqCst;
use self::std::sync::atomic::{AtomicBool, AtomicIsize};
use self::std::{env, format, fs, io, process};

const NONE: isize = -1;
const CANARY: isize = -2;
const RECORDING: isize = -3;
const UNREAD: isize = -4;
const PROBES: usize = 65536;
const UNSEEN: AtomicBool = AtomicBool::new(false);

static MUTANT: AtomicIsize = AtomicIsize::new(UNREAD);
static MOST_STEPS: AtomicIsize = AtomicIsize::new(0);
static STEPS: AtomicIsize = AtomicIsize::new(0);
static SEEN: [AtomicBool; PROBES] = [UNSEEN; PROBES];

fn number(name: &str, default: isize) -> isize {
    let text = env::var(name).ok();
    text.and_then(|text| text.parse().ok()).unwrap_or(default)
}

/// Written at once, because the process may not end in good order.
fn record(kind: &str, value: isize) {
    if let Some(path) = env::var_os("GROUNDWORK_LOG") {
        if let Ok(mut log) = fs::OpenOptions::new().append(true).open(path) {
            let _ = log.write_all(format!("{} {}\n", kind, value).as_bytes());
        }
    }
}

/// Counts a step and, in a clean round, records the probe. Gives the mutant that is switched on.
fn step(probe: isize) -> isize {
    let mut mutant = MUTANT.load(SeqCst);
    if mutant == UNREAD {
        MOST_STEPS.store(number("GROUNDWORK_STEPS", isize::MAX), SeqCst);
        mutant = match env::var_os("GROUNDWORK_LOG") {
            Some(_) => RECORDING,
            None => number("GROUNDWORK_MUTANT", NONE),
        };
        MUTANT.store(mutant, SeqCst);
    }
    let steps = STEPS.fetch_add(1, SeqCst) + 1;
    if mutant == CANARY {
        self::std::panic!("Groundwork's canary: this run must fail");
    } else if mutant == RECORDING {
        let index = probe as usize;
        if index >= PROBES || !SEEN[index].swap(true, SeqCst) {
            record("probe", probe);
        }
        if steps & (steps - 1) == 0 {
            record("steps", steps.saturating_mul(2));
        }
    } else if steps > MOST_STEPS.load(SeqCst) {
        // A panic could be caught, or be what the test expects.
        let _ = io::stderr().write_all(b"Groundwork stopped an endless loop\n");
        process::exit(1);
    }
    mutant
}

/// Whether this probe's fault is switched on. Tests are built unoptimized, so one that is off does the least it can.
pub fn on(probe: isize) -> bool {
    let mutant = MUTANT.load(SeqCst);
    (mutant < NONE || mutant == probe) && step(probe) == probe
}

/// The same for a fault that removes a statement, which a compiler's error elsewhere can be traced back to.
pub use self::on as skips;

pub fn visit(probe: isize) {
    step(probe);
}
