import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Problem } from "../../../core/problem.ts";
import { clip } from "../../../core/words.ts";
import { lineAt } from "../../../syntax/rust/items.ts";
import { build, type Cargo, type Diagnostic, type Span } from "../../runners/cargo-test/cargo.ts";
import { launchEnv } from "../../runners/session.ts";
import type { CompileError, Workshop } from "../language.ts";
import { lostConst } from "./instrument.ts";

function errorAt(text: string, at: number, message: string): CompileError {
  return { line: lineAt(text, at), column: at - text.lastIndexOf("\n", at), message };
}

/** The offset in the engine's text. Rust counts characters, where a string here counts their halves. */
function offsetOf(text: string, { line, column }: Span): number {
  const lines = text.split("\n", line);
  const own = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
  return lines.reduce((sum, each) => sum + each.length + 1, own.length);
}

/** Where the fault lies that an error is due to. Two kinds show far from their cause. */
function causesOf({ code, message, spans }: Diagnostic, text: string, target: string): number[] {
  const called = code === "E0015" ? /`(?:.*::)?(\w+)(?:::<.*>)?`/.exec(message)?.[1] : undefined;
  const losses = called ? [...text.matchAll(new RegExp(`/\\*const\\*/[^(]*?\\bfn\\s+${called}\\b`, "g"))] : [];
  if (losses.length > 0) return losses.map(({ index }) => index);
  const [primary, ...others] = spans.filter(({ file }) => file === target).map((span) => offsetOf(text, span));
  if (primary === undefined) return [];
  // A value is moved or borrowed, and used again because the statement that prevented it may now be skipped.
  const from = /^E0(38[1-4]|499|50[2356])$/.test(code) ? Math.min(primary, ...others) : primary;
  const skipped = [...text.slice(from, primary).matchAll(/::skips\(\d+\) \{ (return|break|continue|\w+!|[\w.*]+ = )/g)];
  return skipped.length > 0 ? skipped.map(({ index }) => from + index) : [primary];
}

export async function compile(workshop: Workshop): Promise<CompileError[]> {
  const { context, root, target, signal } = workshop;
  const text = readFileSync(join(root, target), "utf8")
    .replace(/^\uFEFF/, "")
    .replaceAll("\r\n", "\n");
  const cargo: Cargo = async (args, cwd, own) => {
    const env = launchEnv(context, cwd, { folder: ".", env: own });
    const finished = await context.exec("cargo", args, { cwd, env, deadlineMs: 2 ** 31 - 1, signal });
    if (finished.end === "not-found") throw new Problem("cargo is not installed.", "Install Rust, or add it to PATH.");
    return { code: finished.code, output: `${finished.stdout}\n${finished.stderr}` };
  };
  const causes = (errors: Diagnostic[]): CompileError[] =>
    errors.flatMap((error) => causesOf(error, text, target).map((at) => errorAt(text, at, error.message)));

  const { errors, failure } = await build(cargo, workshop, target, "own");
  if (signal.aborted || causes(errors).length > 0) return causes(errors);
  if (failure !== undefined) {
    throw new Problem(
      `The crate of ${target} does not compile: ${clip(failure, 400)}`,
      "Mend that, then run the command again. A path dependency must lie inside the repository. Nothing was changed.",
    );
  }
  // Other crates may need a `const`, or turn on code that the crate's own tests leave out. Their own errors can wait.
  const variesWithUser = text.includes(lostConst) || /\bcfg\(.*(\bfeature\b|not\(test\))/.test(text);
  return variesWithUser ? causes((await build(cargo, workshop, target, "users")).errors) : [];
}
