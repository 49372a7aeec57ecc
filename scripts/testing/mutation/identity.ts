// What lets a second round run only what changed: a name for each test that lasts until the test is edited.
import type { Declaration, SourceFile, TestFile } from "../languages/language.ts";
import { languageOf } from "../languages/languages.ts";
import type { TestCase } from "../runners/protocol.ts";
import type { Lab } from "./lab.ts";
import { digest, type Page } from "./notebook.ts";

/** A file's saved results by test. They hold while all that stands around the tests is the same. */
export interface Ledger extends Page {
  /** By key. */
  identities: Map<string, string>;
}

export function declarationOf(test: TestCase, declarations: Declaration[]): Declaration | undefined {
  if (test.declaredAs) return declarations.find(({ path }) => path.join("\n") === test.declaredAs?.join("\n"));
  const named = (each: Declaration): boolean => each.path.at(-1) === test.path.at(-1);
  const onLine = declarations.filter(({ line, lastLine }) => line <= test.line && test.line <= lastLine);
  if (onLine.length === 1) return onLine[0];
  const placed = onLine.findLast(({ line, column }) => line < test.line || column <= test.column);
  if (placed && (placed.generated || named(placed))) return placed;
  const namesakes = (test.line === 0 ? declarations : onLine).filter(named);
  return namesakes.length === 1 ? namesakes[0] : placed;
}

/** Lines that come with a new test and change no other: blank ones, plain comments, and lists of imported names. */
const harmless = /^\s*($|(\/\/|#) (?!@)|import \{(?!.* as )[^}]*\} from \S+$|from \S+ import (?!.* as )[\w, ]+$)/;

/** A ledger before the file has run, when only its declarations are known. */
export interface Shelf extends Page {
  /** Changes when the declaration does. */
  digestOf(declaration: Declaration | undefined): string;
  ledgerFor(tests: TestCase[]): Ledger;
}

export function openShelf(lab: Lab, file: SourceFile, { declarations, setUp }: TestFile): Shelf {
  const lines = file.text.split("\n");
  const frame = lines.map((line) => (harmless.test(line) ? null : line));
  for (const { line, lastLine } of declarations) frame.fill(null, line - 1, lastLine);
  const codeOf = ({ line, lastLine }: Declaration): string => lines.slice(line - 1, lastLine).join("\n");
  const callable = declarations.filter(({ path }) => /^\w+$/.test(path.at(-1) ?? ""));

  const own = new Map<Declaration | undefined, string>([[undefined, digest(file.text)]]);
  for (const each of declarations) {
    const code = codeOf(each);
    const called = callable.filter((other) => other !== each && code.includes(`${other.path.at(-1)}(`));
    // The lines of the frame above a test say which suite and hooks it stands under.
    const position = frame.slice(0, each.line).filter((line) => line !== null).length;
    own.set(each, digest(`${position}`, code, each.fingerprint, JSON.stringify(each.uses), ...called.map(codeOf)));
  }
  const around = [
    frame.filter((line) => line !== null),
    setUp.map((each) => each.fingerprint),
    languageOf(file.path).specifiers(file.text),
  ];
  const { lasting, interim } = lab.ledgerOf(file, JSON.stringify(around));
  const digestOf: Shelf["digestOf"] = (declaration) => own.get(declaration) ?? "";
  const ledgerFor: Shelf["ledgerFor"] = (tests) => {
    const repeats = new Map<string, number>();
    const identities = tests.map((test): [string, string] => {
      const name = digest(digestOf(declarationOf(test, declarations)), ...test.path).slice(0, 12);
      repeats.set(name, (repeats.get(name) ?? 0) + 1);
      return [test.key, `${name}${repeats.get(name)}`];
    });
    return { lasting, interim, identities: new Map(identities) };
  };
  return { lasting, interim, digestOf, ledgerFor };
}
