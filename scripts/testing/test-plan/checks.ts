import { type Entry, type Fault, type Plan, sectionKinds } from "./plan.ts";

const hasWords = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

function* sectionFaults({ title, sections, rows }: Plan): Generator<Fault> {
  const fault = (line: number, message: string): Fault => ({ line, rule: "sections", message });
  const rankOf = (name: string): number => sectionKinds.findIndex((kind) => kind.name === name);
  if (!hasWords(title)) yield fault(1, "The plan needs a title, as in `# Coupon codes`.");
  for (const [rank, { name }] of sectionKinds.slice(0, -1).entries()) {
    if (sections.some((section) => section.name === name)) continue;
    const next = sections.find((section) => rankOf(section.name) > rank) ?? rows.at(-1);
    yield fault(next?.line ?? 1, `The section \`## ${name}\` is missing here.`);
  }
  for (const [at, { name, line, rows, steps }] of sections.entries()) {
    const previous = sections[at - 1]?.name ?? name;
    if (rankOf(previous) > rankOf(name)) yield fault(line, `"${name}" must come before "${previous}".`);
    if (name === "Not covered" || steps.length > 0) continue;
    if (name === "Prerequisites") {
      if (!rows.some(({ text }) => hasWords(text))) yield fault(line, "Say what must be ready before step 1.");
    } else if (name !== "Visual checks") yield fault(line, `"${name}" has no numbered step.`);
    else if (!rows.some(({ text }) => /^\W*none\b.*\p{L}/iu.test(text)))
      yield fault(line, "Add a visual check, or write `None:` and why there is nothing to see.");
  }
}

const saysNothing =
  /^((that )?(it|this|everything|all|the (feature|page|result|output)) )?(still )?(is |are |works?|looks? |behaves? )? ?(ok(ay)?|fine|good|right|correct(ly)?|properly|as (expected|intended)|success(ful)?|passes|done|n\/a)?\W*$/i;

function* stepFaults({ steps }: Plan): Generator<Fault> {
  for (const [at, { line, number, action, verify }] of steps.entries()) {
    // One slip is named once, whether the numbers after it follow it or not.
    if (number !== at + 1 && number !== (steps[at - 1]?.number ?? 0) + 1) {
      const message = `Step ${number} should be ${at + 1}: the numbers run on through all sections.`;
      yield { line, rule: "numbering", message };
    }
    if (!hasWords(action) || /^\W*verify\W*:/i.test(action))
      yield { line, rule: "verify", message: `Step ${number} has no action.` };
    if (verify.length === 0)
      yield { line, rule: "verify", message: `Step ${number} has no \`Verify:\` line below it.` };
    for (const { line, text } of verify)
      if (saysNothing.test(text) && !text.includes("`"))
        yield { line, rule: "verify", message: "Say what the tester should see." };
  }
}

/** What is wrong with a plan by itself, whatever the branch holds. */
export const formFaults = (plan: Plan): Fault[] => [...plan.faults, ...sectionFaults(plan), ...stepFaults(plan)];

const span = /(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/g;

const tidy = (name: string): string => name.trim().normalize("NFC").replace(/^\.\//, "");

function namesIn(text: string): string[] {
  const quoted = [...text.matchAll(span)].map(([, , name = ""]) => name);
  return [...quoted, ...text.replace(span, ",").split(/[,;]| and | - /)].map(tidy).filter((name) => hasWords(name));
}

function excuseIn({ text }: Entry): { names: string[]; reason: string } {
  const [list = ""] =
    /^(?:`[^`]+`(?:\s*,\s*(?:and )?| and )?)+/.exec(text) ?? /^.*?(?=:\s|:$|\s[-–—]\s|$)/.exec(text) ?? [];
  return { names: namesIn(list), reason: text.slice(list.length) };
}

export interface Coverage {
  covered: string[];
  excused: string[];
  faults: Fault[];
}

/** A step names each file that it covers. An excuse may also name a folder. `optional` files need neither. */
export function coverageOf(plan: Plan, required: string[], optional: string[]): Coverage {
  const faults: Fault[] = [];
  const refuse = (line: number, message: string): number => faults.push({ line, rule: "coverage", message });
  const known = new Map([...required, ...optional].map((path) => [tidy(path), path]));
  const fileOf = (name: string): string | undefined =>
    known.get(name) ?? known.get(name.replaceAll("\\", "/").replace(/\.$/, ""));
  const stranger = (name: string): string => `\`${name}\` is not a changed file. Spell it as \`test-plan\` lists it.`;
  const named = new Set<string>();
  for (const { line, text } of plan.steps.flatMap(({ covers }) => covers)) {
    for (const name of namesIn(text)) {
      const path = fileOf(name);
      if (path) named.add(path);
      else refuse(line, stranger(name));
    }
  }
  const spared = new Set<string>();
  for (const entry of plan.excuses.filter(({ text }) => !/^(none|nothing)([.:]|$)/i.test(text))) {
    const { names, reason } = excuseIn(entry);
    if (!hasWords(reason) || /^\W*(n\/a|none|skip(ped)?)\W*$/i.test(reason))
      refuse(entry.line, "Give the file, a colon, and why no step covers it.");
    for (const name of names) {
      const path = fileOf(name);
      const folder = name.replace(/\/?$/, "/");
      const paths = path ? [path] : [...known].flatMap(([key, each]) => (key.startsWith(folder) ? [each] : []));
      if (paths.length === 0) refuse(entry.line, stranger(name));
      if (path && named.has(path)) refuse(entry.line, `\`${name}\` is excused, but a step covers it.`);
      for (const each of paths) spared.add(each);
    }
  }
  const covered = required.filter((path) => named.has(path));
  const excused = required.filter((path) => !named.has(path) && spared.has(path));
  const end = (plan.sections.find(({ name }) => name === "Not covered") ?? plan.rows.at(-1))?.line ?? 1;
  for (const path of required.filter((each) => !named.has(each) && !spared.has(each)))
    refuse(end, `\`${path}\` is in no step's \`Covers:\` line, and not under "Not covered".`);
  if (excused.length === required.length)
    refuse(end, "Every file is excused, so the plan tests nothing of the change.");
  return { covered, excused, faults };
}
