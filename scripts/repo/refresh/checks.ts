import { configOf, configPath, configSection } from "../../core/config.ts";
import { parseConfigFile } from "../../core/config-file.ts";
import type { Environment } from "../../core/context.ts";
import { type Check, type Checks, checkPrint } from "../checks/check.ts";
import { discover } from "../checks/discover.ts";
import { importChecks } from "../checks/import.ts";
import { planChecks } from "../checks/plan.ts";
import { tools } from "../checks/tools.ts";
import { sections } from "../config.ts";
import type { Setup } from "../init/setup.ts";
import type { Lists } from "./entries.ts";

// `refresh --check` runs in CI, where other programs are installed than on the user's machine. So a check comes or
// goes only with a tool that the repository itself asks for, and the finer points are left to `checks`.

const askable = new Set(tools.flatMap(({ run, anywhere }) => (anywhere ? [] : run.split(" ", 1))));
const programOf = ({ run }: Check): string => run[0] ?? "";

function checksIn(text: string): Checks {
  const section = configSection(configOf([parseConfigFile(configPath, text)]), "checks", sections.checks);
  return Object.fromEntries(Object.entries(section).flatMap(([name, check]) => (check ? [[name, check]] : [])));
}

/** The config's text with the checks of tools that came and went. Only `checks` starts that section. */
export function followTools(env: Environment, setup: Setup, original: string): Lists & { text: string } {
  const { root, files, shared, detection } = setup;
  const lists: Lists = { kept: [], proposed: [], unchanged: [] };
  if (!("checks" in shared.saved.values)) return { ...lists, text: original };

  const before = checksIn(original);
  const warnings = new Set(detection.warnings);
  const found = discover(env, { root, files, warnings });
  const asked = new Set([...Object.values(found.checks).map(programOf), ...found.missing.map((each) => each.program)]);
  const used = new Set(Object.values(before).map(programOf));
  const imported = importChecks(root).checks;
  const fresh = Object.entries(found.checks).filter(
    ([, check]) => askable.has(programOf(check)) && !used.has(programOf(check)),
  );
  const staying = Object.entries(before).flatMap(([name, check]) => {
    const program = programOf(check);
    const isGone = askable.has(program) && !asked.has(program) && !imported[name] && warnings.size === 0;
    return isGone ? [] : [{ name, program, source: configPath, declared: true }];
  });
  const { text } = planChecks(original, { checks: Object.fromEntries(fresh), missing: staying }, {});

  const after = checksIn(text);
  for (const key of Object.keys({ ...before, ...after })) {
    const [name, check] = [`checks.${key}`, after[key]];
    const [was = null, value = null] = [before[key], check].map((each) => each?.run.join(" "));
    if (was !== value) lists.proposed.push({ name, action: was ? (value ? "change" : "drop") : "add", was, value });
    else if (check && checkPrint(check) === shared.generated.get(name)) lists.unchanged.push({ name, value });
    else {
      const { line } = shared.saved.locate(["checks", key]);
      lists.kept.push({ name, path: configPath, line, yours: [`run: ${value}`], generated: [] });
    }
  }
  return { ...lists, text };
}
