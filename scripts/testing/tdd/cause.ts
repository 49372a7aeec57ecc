// Whether a test fails for the right reason.
import type { Declaration } from "../languages/language.ts";
import { isTestCode } from "../languages/languages.ts";
import type { Outcome, RoundResult } from "../runners/protocol.ts";
import { compiled } from "./missing/compiled.ts";
import { javascript } from "./missing/javascript.ts";
import { type Reader, slip, unrelatedImport } from "./missing/missing.ts";
import { python } from "./missing/python.ts";
import { meantBy, type Scene } from "./scene.ts";

export type Reason = { was: "assertion" | "missing" | "crash"; shown: string } | { refused: string };

const importError = /ModuleNotFoundError|ImportError|Cannot find (module|package)|Failed to (resolve import|load url)/;
const syntaxError =
  /SyntaxError|IndentationError|TabError|syntax error|Parse (failure|error)|PARSE_ERROR|Transform failed/i;
const unknownName = /\b(ReferenceError|NameError)\b|\bis not defined\b/;
const stub = /NotImplemented|UnsupportedOperation|not (yet )?implemented|unimplemented/i;

function readerOf({ sheet: { path } }: Scene): Reader {
  if (path.endsWith(".py")) return python;
  return /\.(go|rs|java)$/.test(path) ? compiled : javascript;
}

function asMissing(scene: Scene, name: string): Reason {
  const meant = meantBy(scene, name, scene.defined);
  if (meant) return { refused: slip(name, meant) };
  return scene.isBug
    ? {
        refused: `it needs \`${name}\`, which does not exist. That reproduces no bug: assert on what the code does today`,
      }
    : { was: "missing", shown: `\`${name}\` does not exist yet` };
}

export function whyItFails(scene: Scene, test: Declaration, { status, message = "", thrownIn }: Outcome): Reason {
  const reader = readerOf(scene);
  const refuse = (why: string): Reason => ({ refused: `${why}: ${message}` });
  if (status === "timeout") return refuse("it timed out, which is no assertion");
  if (status === "assertion") {
    // A test that expects an error also catches its own typo.
    if (test.uses.expectsError && unknownName.test(message)) return refuse("it uses a name that is not defined");
    if (reader !== compiled && test.uses.imports.length === 0 && !test.uses.surroundings)
      return refuse("it runs none of the repository's code, so no change there can make it pass");
    const absent = scene.isBug && reader === javascript ? reader.alsoMissing(scene, test) : undefined;
    return absent ? asMissing(scene, absent) : { was: "assertion", shown: message };
  }
  // What compiles has no typo, so there a crash is taken to come from the code under test.
  if (reader === compiled || (thrownIn !== undefined && !isTestCode(thrownIn))) {
    if (importError.test(message)) return refuse(unrelatedImport);
    if (scene.isBug) return { was: "crash", shown: `the code under test throws ${message}` };
    if (stub.test(message)) return { was: "missing", shown: message };
    return refuse("it crashes before any assertion fails. Assert on the outcome, or give the code a stub that returns");
  }
  const missing = reader.read(scene, message.replace(/^A hook failed: /, ""));
  if (typeof missing === "string") return refuse(missing);
  if (missing?.isUsedBy(test)) return asMissing(scene, missing.name);
  if (unknownName.test(message)) return refuse("it uses a name that it neither defines nor imports");
  return refuse(importError.test(message) ? unrelatedImport : "it crashes in the tests' own code, not at an assertion");
}

/** A test that could not run has not shown its typos, so its calls are compared with the helpers' names. */
function hiddenSlip(scene: Scene, { line, lastLine }: Declaration): string | undefined {
  const { sheet, helpers } = scene;
  const code = sheet.text
    .split("\n")
    .slice(line - 1, lastLine)
    .join("\n");
  for (const name of code.match(/(?<![\w.])\w+(?=\()/g) ?? []) {
    const meant = meantBy(scene, name, helpers);
    const isOnlyCalled =
      !helpers.has(name) && !new RegExp(`\\b${name}\\b(?!\\()|(def|function) ${name}\\b`).test(sheet.text);
    if (meant && isOnlyCalled) return slip(name, meant);
  }
  return undefined;
}

/** For a file that did not load: why that is no red, or else the reason for each of its new tests. */
export function whyItDoesNotLoad(
  scene: Scene,
  { state, error = "" }: RoundResult,
  tests: Declaration[],
): string | ((test: Declaration) => Reason) {
  if (state === "excluded") return `the runner leaves it out: ${error}`;
  const reader = readerOf(scene);
  const missing = reader.read(scene, error);
  if (missing === undefined) {
    const line = scene.sheet.syntaxErrorLine;
    if (line !== null || syntaxError.test(error)) return `a syntax error${line ? ` on line ${line}` : ""}: ${error}`;
    return `${importError.test(error) ? unrelatedImport : "it does not load"}: ${error}`;
  }
  if (typeof missing === "string") return `${missing}: ${error}`;
  const all = [missing, ...(missing.others ?? [])];
  const unused = all.find(({ isUsedBy }) => !tests.some(isUsedBy));
  if (unused) return `${unrelatedImport}, as no new test uses \`${unused.name}\`: ${error}`;
  return (
    reader.hiddenError?.(scene) ??
    ((test) => {
      const name = all.find(({ isUsedBy }) => isUsedBy(test))?.name ?? reader.alsoMissing(scene, test);
      if (/^(\w+ )*(it |test )?\. skip\b|^(skip|xit|xtest)\b|^@ pytest \. mark \. skip\b/.test(test.fingerprint))
        return { refused: "it is skipped" };
      const typo = reader === compiled ? undefined : hiddenSlip(scene, test);
      if (typo) return { refused: typo };
      if (name) return asMissing(scene, name);
      return {
        refused: `it does not use \`${missing.name}\`, whose absence keeps it from running. Add a stub of that, so that the file loads`,
      };
    })
  );
}
