//! What the copy of a test file calls. It builds in every edition, and in a `no_std` crate.
#![allow(
    warnings,
    unused,
    unused_extern_crates,
    unused_qualifications,
    unused_results,
    unreachable_pub
)]

extern crate std;

use self::std::cell::Cell;
use self::std::io::Write;
use self::std::path::Path;
use self::std::sync::atomic::AtomicUsize;
use self::std::sync::atomic::Ordering::SeqCst;
use self::std::time::Duration;
use self::std::{env, format, fs, io, process, thread};

static NEXT: AtomicUsize = AtomicUsize::new(0);
self::std::thread_local!(static HAS_TURN: Cell<bool> = Cell::new(false));

/// Lets the next test begin when it is dropped, after a panic too.
pub struct Turn(bool);

impl Drop for Turn {
    fn drop(&mut self) {
        if self.0 {
            NEXT.fetch_add(1, SeqCst);
        }
    }
}

/// libtest names a test's thread after it. So when all are started at once, they can run in any order by taking turns.
pub fn turn() -> Turn {
    let order = env::var_os("GROUNDWORK_ORDER").and_then(|path| fs::read_to_string(path).ok());
    let own = thread::current();
    let place = order.and_then(|order| order.lines().position(|name| Some(name) == own.name()));
    match place {
        Some(place) if !HAS_TURN.with(|has| has.replace(true)) => {
            while NEXT.load(SeqCst) < place {
                let waiting = place.saturating_sub(NEXT.load(SeqCst));
                thread::sleep(Duration::from_micros(200 * waiting as u64));
            }
            Turn(true)
        }
        _ => Turn(false),
    }
}

/// Ends the process before a fault makes it delete what is neither temporary nor deleted in a clean run.
pub fn removable<P: AsRef<Path>>(path: P) -> P {
    if let Ok(real) = fs::canonicalize(&path) {
        if let Some(log) = env::var_os("GROUNDWORK_LOG") {
            if let Ok(mut log) = fs::OpenOptions::new().append(true).open(log) {
                let _ = log.write_all(format!("wrote {}\n", real.display()).as_bytes());
            }
        }
        if let Ok(allowed) = env::var("GROUNDWORK_REMOVABLE") {
            let allows = |line: &str| match line.strip_suffix('*') {
                Some(folder) => real.starts_with(folder) && real != Path::new(folder),
                None => real.starts_with(line),
            };
            let is_link = fs::read_link(&path).is_ok();
            if !is_link && !allowed.lines().any(allows) {
                let _ = io::stderr().write_all(b"Groundwork kept a fault from deleting files\n");
                process::exit(1);
            }
        }
    }
    path
}
