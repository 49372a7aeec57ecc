// What the repository has and lacks, as one test file sees it.
import { type Codebase, wordsIn } from "../codebase.ts";
import type { Declaration } from "../languages/language.ts";
import { isTestCode, languageOf } from "../languages/languages.ts";
import { loadedFrom, sourcesLoadedBy } from "../sources.ts";
import type { Ticket } from "../ticket/ticket.ts";
import type { Sheet } from "./runs.ts";

export interface Scene {
  codebase: Codebase;
  sheet: Sheet;
  isBug: boolean;
  ticketText: string;
  /** What the product code that the file loads declares, as `total` or `Cart.add`. */
  defined: Set<string>;
  /** The functions that the file and its helpers declare. */
  helpers: Set<string>;
}

export async function openScene(codebase: Codebase, ticket: Ticket, sheet: Sheet): Promise<Scene> {
  const defined = new Set<string>();
  for (const source of sourcesLoadedBy(codebase, sheet.path))
    for (const { name } of await languageOf(source.path).outline(source)) defined.add(name);
  const testCode = loadedFrom(codebase, [sheet.path]).filter((path) => path !== sheet.path && isTestCode(path));
  const text = [
    ...sheet.setUp.map(({ fingerprint }) => fingerprint),
    ...testCode.map((path) => codebase.texts.get(path)),
  ];
  return {
    codebase,
    sheet,
    isBug: ticket.kind === "bug",
    ticketText: [ticket.title, ticket.description, ...ticket.criteria].join("\n"),
    defined,
    helpers: new Set(text.join("\n").match(/(?<=\b(function|def|func|fn|const|void|(static|private) \w+) )\w+/g)),
  };
}

/** The product files that a specifier of the test file leads to. */
export const productAt = ({ codebase, sheet }: Scene, specifier: string): string[] =>
  codebase.resolve(sheet.path, specifier).filter((path) => !isTestCode(path));

/** Whether the test has the word in its code, its imports, or the set-up of its file. */
export function mentions({ sheet }: Scene, test: Declaration, word: string): boolean {
  const imports = test.uses.imports.map(({ specifier, name }) => `${specifier} ${name}`);
  return wordsIn([test.fingerprint, ...imports, ...sheet.setUp.map((each) => each.fingerprint)].join(" ")).has(word);
}

/** Two letters swapped, one too many or too few inside the word, or another case. */
function isSlipOf(typed: string, meant: string): boolean {
  const [one, other] = [typed.toLowerCase(), meant.toLowerCase()];
  if (typed === meant || meant.length < 4) return false;
  if (one === other) return typed[0] === meant[0];
  const [short, long] = one.length <= other.length ? [one, other] : [other, one];
  const at = [...long].findIndex((letter, index) => letter !== short[index]);
  if (short.length === long.length) return short === long.slice(0, at) + long[at + 1] + long[at] + long.slice(at + 2);
  // `items` and `sha2` are no slips of `item` and `sha`, but a doubled last letter is one.
  const isInside = at > 0 && (at < short.length || long[at] === long[at - 1]);
  return isInside && short === long.slice(0, at) + long.slice(at + 1);
}

/** The known name that was probably meant. A name that the ticket spells is meant as it stands. */
export function meantBy({ ticketText }: Scene, typed: string, known: Iterable<string>): string | undefined {
  if (wordsIn(ticketText).has(typed)) return undefined;
  return [...known].map((name) => name.replace(/.*\./, "")).find((name) => isSlipOf(typed, name));
}
