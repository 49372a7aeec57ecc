// Which of the wanted tests exist already.
import { withTree } from "../../syntax/parser.ts";
import { type Spec, stageOf } from "./specs.ts";
import type { Style, Written } from "./style.ts";
import { asciiWords, className, idsIn } from "./text.ts";

export function nameOf(
  style: Style,
  { subject, operation, title }: Pick<Spec, "subject" | "operation" | "title">,
): string {
  const words = { subject: asciiWords(subject), operation: asciiWords(operation), title: asciiWords(title) };
  return style.identifier?.(words) ?? title;
}

/** For a test whose usual name is taken, or says nothing of its title. */
export const ownNameOf = (style: Style, spec: Spec): string => `${nameOf(style, spec)}_${spec.id}`;

const squashed = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]|^test/gu, "");

/** The tests of a file that have no comment of ours. One that has is known by its id alone. */
async function unmarkedTests(style: Style, path: string, text: string): Promise<Written[]> {
  const { tests } = await withTree(path, text, style.survey);
  return tests.filter(({ start }) => {
    const above = text
      .slice(Math.max(0, start - 4000), start)
      .split("\n")
      .slice(0, -1)
      .reverse();
    const comments = above.slice(
      0,
      above.findIndex((line) => !line.trim().startsWith(style.comment)),
    );
    return idsIn(comments.join("\n")).length === 0;
  });
}

/** It has the name and the suites that the todo would get. */
function isSame(style: Style, spec: Spec, { suites, name }: Written): boolean {
  if (!style.identifier)
    return name === spec.title && suites.join("\n").endsWith([spec.subject, spec.operation].filter(Boolean).join("\n"));
  if (name === ownNameOf(style, spec)) return true;
  const subject = asciiWords(spec.subject).join("");
  const isOfSubject =
    suites.length > 0 ? suites.join("") === `Test${className(spec.subject)}` : squashed(name).includes(subject);
  return asciiWords(spec.title).length > 0 && name === nameOf(style, spec) && isOfSubject;
}

/** A person wrote it: it has the title, and nothing around it speaks of another subject or operation. */
function isAlike(style: Style, spec: Spec, { suites, name }: Written, specs: Spec[]): boolean {
  const { subject, operation, title } = spec;
  const spellings = [title, operation + title, subject + title, subject + operation + title].map(squashed);
  if (style.identifier ? squashed(title) === "" || !spellings.includes(squashed(name)) : name !== title) return false;
  const isOtherOperation = (suite: string): boolean =>
    ![operation, subject].map(squashed).includes(squashed(suite)) &&
    (specs.some((other) => squashed(other.operation) === squashed(suite)) ||
      ![4, stageOf(operation)].includes(stageOf(suite)));
  return (
    suites.length === 0 || (squashed(suites.join("")).includes(squashed(subject)) && !suites.some(isOtherOperation))
  );
}

/**
 * For each of a file's specs that exists, the file that has it. `texts` are the repository's test files in the language.
 * `isClaimed` says that another file is meant to have a test of that id too.
 */
export async function findPresent(
  style: Style,
  path: string,
  specs: Spec[],
  texts: Map<string, string>,
  isClaimed: (other: string, spec: Spec) => boolean,
): Promise<Map<Spec, string>> {
  const present = new Map<Spec, string>();
  const ownFirst = [...texts].sort(([one], [other]) => Number(other === path) - Number(one === path));
  const open = (file: string): Spec[] =>
    specs.filter((spec) => !present.has(spec) && (file === path || !isClaimed(file, spec)));
  for (const [file, text] of ownFirst) {
    const ids = new Set(idsIn(text));
    for (const spec of open(file)) if (ids.has(spec.id)) present.set(spec, file);
  }
  // A title may be escaped in the file, but its plain words are not.
  const clues = new Map(
    specs.map((spec) => [spec, style.identifier ? [nameOf(style, spec)] : (spec.title.match(/\w+/g) ?? [])]),
  );
  for (const [file, text] of ownFirst) {
    const sought = open(file).filter((spec) => file === path || clues.get(spec)?.every((clue) => text.includes(clue)));
    const tests = sought.length > 0 ? await unmarkedTests(style, file, text) : [];
    for (const fits of file === path ? [isSame, isAlike] : [isSame]) {
      for (const spec of sought.filter((each) => !present.has(each))) {
        const own = tests.findIndex(({ name }) => style.identifier && name === ownNameOf(style, spec));
        const at = own >= 0 ? own : tests.findIndex((test) => fits(style, spec, test, specs));
        if (at < 0) continue;
        tests.splice(at, 1);
        present.set(spec, file);
      }
    }
  }
  return present;
}
