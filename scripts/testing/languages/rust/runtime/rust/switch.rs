//! The switch that an instrumented file calls. It builds in every edition, and in a `no_std` crate.
#![allow(warnings, unused, unused_extern_crates, unused_qualifications, unused_results, unreachable_pub)]

extern crate std;

use self::std::io::Write;
use self::std::sync::atomic::Ordering::SeqCst;
use self::std::sync::atomic::{AtomicBool, AtomicIsize};
use self::std::{env, format, fs, io, process};

const NONE: isize = -1;
const CANARY: isize = -2;
const UNREAD: isize = -3;
const UNSEEN: AtomicBool = AtomicBool::new(false);

static MUTANT: AtomicIsize = AtomicIsize::new(UNREAD);
static MOST_STEPS: AtomicIsize = AtomicIsize::new(0);
static STEPS: AtomicIsize = AtomicIsize::new(0);
static SEEN: [AtomicBool; 65536] = [UNSEEN; 65536];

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

/// Records a visit, and says whether this probe's fault is switched on.
pub fn on(probe: isize) -> bool {
    let mut mutant = MUTANT.load(SeqCst);
    if mutant == UNREAD {
        MOST_STEPS.store(number("GROUNDWORK_STEPS", 0), SeqCst);
        mutant = number("GROUNDWORK_MUTANT", NONE);
        MUTANT.store(mutant, SeqCst);
    }
    if mutant == CANARY {
        self::std::panic!("Groundwork's canary: this run must fail");
    }
    let steps = STEPS.fetch_add(1, SeqCst) + 1;
    let most_steps = MOST_STEPS.load(SeqCst);
    if most_steps == 0 {
        let seen = SEEN.get(probe as usize);
        if !seen.map_or(false, |seen| seen.swap(true, SeqCst)) {
            record("probe", probe);
        }
        if steps & (steps - 1) == 0 {
            record("steps", steps.saturating_mul(2));
        }
    } else if steps > most_steps {
        // A panic could be caught, or be what the test expects.
        let _ = io::stderr().write_all(b"Groundwork stopped an endless loop\n");
        process::exit(1);
    }
    probe == mutant
}

/// The same for a fault that removes a statement, which a compiler's error elsewhere can be traced back to.
pub fn skips(probe: isize) -> bool {
    on(probe)
}

pub fn visit(probe: isize) {
    on(probe);
}
