import type { Outcome } from "../protocol.ts";

/** Before Rust 1.73 the message came first, in quotes. */
const panics = /^thread '.*?' (?:\(\d+\) )?panicked at (?:'([\s\S]*?)', (.+):(\d+):\d+$|(.+):(\d+):\d+:$)/gm;
const assertingCrate =
  /[\\/][\w-]*(assert|insta|test|quickcheck|mock|expect|snapbox|approx|claim)[\w-]*-\d[^\\/]*[\\/]src[\\/]/;
/** What the compiler and the standard library panic with, wherever the test's own line is blamed. */
const accident =
  /^(index out of bounds|attempt to |(range|slice|byte|begin|start|end) .*(index|<=)|not (yet )?implemented)/;

function panicsIn(printed: string): { file: string; line: number; message: string }[] {
  return [...printed.matchAll(panics)].map((found, at, all) => ({
    file: found[2] ?? found[4] ?? "",
    line: Number(found[3] ?? found[5]),
    message: (found[1] ?? printed.slice(found.index + found[0].length, all[at + 1]?.index))
      .replace(/^note: run with `RUST_BACKTRACE.*/m, "")
      .trim(),
  }));
}

/**
 * Every failure in Rust is a panic, so its place decides: in test code it is a check that failed, `unwrap` included.
 * So is a returned `Err`, and a panic that `should_panic` misses.
 */
export function failureFrom(printed: string, isTestCode: (file: string, line: number) => boolean): Outcome {
  const expectation = /^note: (test did not panic as expected|panic did not contain expected string[\s\S]*)/m.exec(
    printed,
  );
  if (expectation) return { status: "assertion", message: expectation[1]?.trim() };
  const returned = /^Error: [\s\S]*/m.exec(printed)?.[0].trim();
  // `join().unwrap()` only hands on the panic of another thread.
  const all = panicsIn(printed);
  const panic = all.findLast(({ message }) => !/Any \{ \.\. \}|JoinError::Panic|scoped thread panicked/.test(message));
  if (!panic || panic.message.includes("the test returned a termination value"))
    return { status: returned || all.length === 0 ? "assertion" : "crash", message: returned ?? printed.trim() };
  const { file, line, message } = panic;
  const isCheck =
    assertingCrate.test(file) ||
    /^Unexpected (failure|success|return code|std)/.test(message) ||
    isTestCode(file, line);
  return { status: isCheck && !accident.test(message) ? "assertion" : "crash", message };
}
