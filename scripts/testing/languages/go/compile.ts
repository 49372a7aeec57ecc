import { readFileSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { basename, dirname, join, posix } from "node:path";
import type { Context } from "../../../core/context.ts";
import { Problem } from "../../../core/problem.ts";
import { type Finished, printed } from "../../../core/process.ts";
import { readText } from "../../../core/text.ts";
import { clip } from "../../../core/words.ts";
import { packageOf } from "../../../syntax/go/text.ts";
import { repositoryTags } from "../../runners/go-test/tags.ts";
import {
  flagsFor,
  goEnv,
  includes,
  inPackage,
  languageFlags,
  listArguments,
  listingIn,
  tagsFor,
} from "../../runners/go-test/toolchain.ts";
import { type CompileError, NotBuiltHere, type SourceFile, type Workshop } from "../language.ts";

export function supportFiles({ assets }: Context, _root: string, target: SourceFile): SourceFile[] {
  return ["journal.go", "switch.go", "values.go"].map((name) => ({
    path: posix.join(posix.dirname(target.path), `groundwork_${name}`),
    text: inPackage(readFileSync(join(assets, "runtime", "go", name), "utf8"), packageOf(target.text)),
  }));
}

/** Go counts columns only up to 255, and a line with faults is longer. So counting starts anew at each switch. */
const withAnchors = (text: string): string =>
  text.replace(/\b_gw[A-Za-z]*\((?=\d|_gw\()/g, (call, at: number) => `/*line groundwork_at_${at}.go:1:1*/${call}`);

/** The errors in the target. The compiler's columns are in bytes. */
export function errorsIn(output: string, name: string, text: string): CompileError[] {
  const reports = output.matchAll(/^(?:\S.*?[\\/])??([^\\/\n:]+\.go):(\d+)(?::(\d+))?: (.*)/gm);
  return [...reports].flatMap(([, file = "", row, bytes = 1, message = ""]) => {
    const anchor = file === name ? "0" : /^groundwork_at_(\d+)/.exec(file)?.[1];
    if (anchor === undefined) return [];
    const lines = text.slice(Number(anchor)).split("\n", Number(row));
    const start = Buffer.from(lines.pop() ?? "").toString("utf8", 0, Number(bytes) - 1);
    const before = (text.slice(0, Number(anchor)) + [...lines, start].join("\n")).split("\n");
    return [{ line: before.length, column: (before.at(-1)?.length ?? 0) + 1, message }];
  });
}

export async function compile(workshop: Workshop): Promise<CompileError[]> {
  const { context, root, origin, scratch, target, signal } = workshop;
  const cwd = dirname(join(root, target));
  const env = { ...context.env, ...goEnv(context.env, workshop), PWD: cwd };
  const go = (args: string[]): Promise<Finished> =>
    context.exec("go", args, { cwd, env, signal, deadlineMs: 3_600_000 });
  const refusal = (finished: Finished): Problem =>
    new Problem(
      `The package of ${target} does not build: ${clip(printed(finished).replace(/^#.*\n/gm, ""), 400)}`,
      "Get `go build` to pass there with Go 1.19 or later, then run the command again. Nothing was changed.",
    );

  const text = readText(join(root, target))?.text ?? "";
  const tags = repositoryTags(origin, context.env);
  let listed = await go(listArguments(tags));
  if (listed.end === "not-found") throw new Problem("Go is not installed.", "Put Go 1.19 or later on the PATH.");
  if (!includes(listingIn(printed(listed)), basename(target))) {
    tags.push(...tagsFor(text));
    listed = await go(listArguments(tags));
  }
  if (signal.aborted) return [];
  const listing = listingIn(printed(listed));
  if (!listing) throw refusal(listed);

  const [anchored, overlay] = [join(scratch, basename(target)), join(scratch, "overlay.json")];
  writeFileSync(anchored, withAnchors(text));
  writeFileSync(overlay, JSON.stringify({ Replace: { [join(root, target)]: anchored } }));
  const everyError = `-gcflags=${["-e", ...languageFlags(listing)].join(" ")}`;
  const built = await go(["build", "-o", devNull, "-overlay", overlay, everyError, ...flagsFor(tags), "."]);
  const errors = errorsIn(printed(built), basename(target), text);
  if (errors.length > 0 || signal.aborted) return errors;
  if (!includes(listing, basename(target))) {
    throw new NotBuiltHere(
      `Go leaves ${target} out of the build on this machine, by its name or its constraint.`,
      "Name a file that is built here.",
    );
  }
  if (built.code !== 0) throw refusal(built);
  return [];
}
