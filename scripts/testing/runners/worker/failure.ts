import { unescape as decoded } from "node:querystring";
import { pathToFileURL } from "node:url";
import type { Outcome, Request } from "../protocol.ts";

/** An error as a runner hands it over, which may be a plain copy. */
export interface Failure {
  name?: string;
  message?: string;
  stack?: string;
}

/** The start of an error's message, without colours. */
export function firstLines({ name, message }: Failure): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: this is the escape that starts a colour
  const text = String(message ?? "").replace(/\x1b\[[0-9;]*m/g, "");
  return `${name && !/^(Assertion)?Error$/.test(name) ? `${name}: ` : ""}${text}`.trim().slice(0, 600);
}

const assertionName = /assert|expect|TestingLibrary/i;
const assertionMessage =
  /^(expected (any )?number of assertion|Expect test to fail|Snapshot .* mismatched|plan expected)/;
const assertionLibrary = /node_modules[\\/](supertest|should|expect|chai[\w-]*|@vitest[\\/](expect|snapshot))[\\/]/;

function isAssertion(failure: Failure, { root, file, target }: Request): boolean {
  const frames = String(failure.stack ?? "")
    .split("\n")
    .filter((line) => /^\s+at /.test(line) && !line.includes("node:"));
  const origin = (frames[0] ?? "").replaceAll("\\", "/");
  const isFrom = (path: string): boolean =>
    [`${root}/${path}:`.replaceAll("\\", "/"), `${pathToFileURL(`${root}/${path}`)}`].some((spelling) =>
      origin.includes(spelling),
    );
  // The target's own `assert` is the target crashing, not the test noticing.
  if (isFrom(target)) return false;
  if (assertionName.test(failure.name ?? "") || assertionMessage.test(failure.message ?? "")) return true;
  if ("actual" in failure && "expected" in failure && failure.actual !== "undefined") return true;
  // A check written as `if (wrong) throw new Error()`, in the test or in a helper of the tests.
  const isFromTests =
    isFrom(file) || /\/(tests?|__tests__)\//.test(origin.slice(origin.indexOf(root.replace(/.*[\\/]/, ""))));
  return failure.name === "Error" && !("code" in failure) && (isFromTests || assertionLibrary.test(origin));
}

function thrownIn({ stack }: Failure, { root }: Request): string | undefined {
  const [url, folder] = [`${pathToFileURL(root)}/`, `${root}/`.replaceAll("\\", "/")];
  for (const frame of String(stack ?? "").match(/^\s+at .*/gm) ?? []) {
    const encoded = frame.split(url)[1];
    const place = encoded === undefined ? frame.replaceAll("\\", "/").split(folder)[1] : decoded(encoded);
    if (place !== undefined && !place.includes("node_modules/")) return place.replace(/(\?[^:]*)?:\d+:\d+\)?$/, "");
  }
  return undefined;
}

/** Tells a failed assertion from a crash and from a timeout. */
export function failureOutcome(failures: Failure[], request: Request): Outcome {
  const assertion = failures.find((failure) => isAssertion(failure, request));
  const message = firstLines(assertion ?? failures[0] ?? {});
  if (assertion) return { status: "assertion", message };
  if (/^(test|hook) timed out (in|after) \d+/i.test(message)) return { status: "timeout", message };
  return { status: "crash", message, thrownIn: thrownIn(failures[0] ?? {}, request) };
}
