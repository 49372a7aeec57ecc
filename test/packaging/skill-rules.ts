import { parse } from "yaml";
import type { Plugin } from "../../scripts/core/cli/command.ts";
import { commonFlags } from "../../scripts/core/cli/parse.ts";
import { findCommand } from "../../scripts/core/cli/run.ts";
import { helperCalls, helperSpelling } from "../support/skills.ts";

/** What follows `Bash(` in each rule, which is a list or one string. A bare `Bash` allows everything. */
function bashRules(allowed: string | string[] = []) {
  const rules = [allowed].flat().flatMap((each) => each.match(/\w+(\([^)]*\))?/g) ?? []);
  return rules.filter((rule) => /^Bash\b/.test(rule)).map((rule) => rule.slice("Bash(".length, -1) || "*");
}

function covers(rule: string, call: string) {
  const literal = rule.replace(/[ :]\*$/, "").replace(/[.+?^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${literal.replaceAll("*", ".*")}${/[ :]\*$/.test(rule) ? "( .*)?" : ""}$`).test(call);
}

const needsAsking = ({ effects }: Plugin["commands"][number]) => effects.includes("needs-consent");

function* callFaults(body: string, rules: string[], plugin: Plugin) {
  const calls = helperCalls(body);
  if (calls.length === 0) yield "spells no helper call";
  if (body.split("groundwork.mjs").length !== body.split(helperSpelling).length) yield "spells the helper another way";
  for (const { words } of calls) {
    const command = findCommand(plugin, words);
    if (!command) {
      yield `calls "${words[0] ?? ""}", which ${plugin.name} lacks`;
      continue;
    }
    const flags = { ...command.syntax.flags, ...commonFlags };
    for (const flag of words.flatMap((word) => /^\[?--([\w-]+)/.exec(word)?.[1] ?? [])) {
      if (!Object.hasOwn(flags, flag)) yield `passes --${flag}, which ${command.name} lacks`;
    }
    const isCovered = rules.some((rule) => covers(rule, [helperSpelling, ...words].join(" ")));
    if (!isCovered && !needsAsking(command)) yield `does not pre-approve ${command.name}`;
  }
}

function* approvalFaults(rules: string[], plugin: Plugin) {
  for (const rule of rules) {
    const named = findCommand(plugin, helperCalls(rule)[0]?.words ?? []);
    if (!named || !rule.startsWith(helperSpelling)) yield `pre-approves ${rule}, which is not one of its commands`;
    for (const command of plugin.commands.filter(needsAsking)) {
      if (command === named || covers(rule, `${helperSpelling} ${command.name}`)) {
        yield `pre-approves ${command.name}, which needs asking`;
      }
    }
  }
}

/** Every packaging rule that a skill's text breaks. */
export function* skillFaults(folder: string, text: string, plugin: Plugin) {
  const [, frontMatter = "", body = ""] = /^---\n(.*?)\n---\n(.*)$/s.exec(text) ?? [];
  const { name, description, "allowed-tools": allowed } = parse(frontMatter) ?? {};
  if (Buffer.byteLength(text) > 4096) yield "is over 4 KB";
  if (name !== folder) yield "is not named after its folder";
  if (!description || description.length >= 200) yield "needs a description under 200 characters";
  for (const inline of body.match(/!`[^`]*`|```!.*?```/gs) ?? []) {
    if (/\$\{?(ARGUMENTS|\d)/.test(inline)) yield "puts arguments in an inline command";
  }
  yield* callFaults(body, bashRules(allowed), plugin);
  yield* approvalFaults(bashRules(allowed), plugin);
}
