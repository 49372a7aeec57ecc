import { fingerprint } from "../../core/changes/fingerprint.ts";
import { withYamlValue } from "../../core/changes/yaml.ts";
import { configOf, configPath, configSection } from "../../core/config.ts";
import { configVersion, isValues, parseConfigFile } from "../../core/config-file.ts";
import { valueAt } from "../../detect/data.ts";
import { sections } from "../config.ts";
import type { Kept } from "./kept.ts";

/** What init would write, by dotted key. Null takes a generated value out, and a key that is absent is left alone. */
export type Settings = Record<string, string | null>;

const recordNote = "# Fingerprints of what init wrote. A value that no longer matches is yours, and init leaves it.";

/** Brings the config's generated values up to date. Those that the user wrote, changed or deleted stay as they are. */
export function planSettings(original: string, wanted: Settings, replace: string[]): { text: string; kept: Kept[] } {
  const file = parseConfigFile(configPath, original);
  const prints = configSection(configOf([file]), "generated", sections.generated);
  const kept: Kept[] = [];
  const record: [string, string | undefined][] = [];
  let text = original;
  const set = (keys: string[], value: unknown): void => {
    text = withYamlValue(configPath, text, keys, value);
  };
  if (!file.values.version) set(["version"], configVersion);

  for (const [name, value] of Object.entries(wanted)) {
    const keys = name.split(".");
    const present = valueAt(file.values, name);
    if (present === (value ?? undefined)) continue;
    const isOurs = (typeof present === "string" ? fingerprint(present) : present) === prints[name] && present !== null;
    if (isOurs || replace.includes(name)) {
      set(keys, value ?? undefined);
      record.push([name, value === null ? undefined : fingerprint(value)]);
    } else if (value !== null) {
      const spell = (each: unknown): string[] => (each === undefined ? [] : [`${keys.at(-1)}: ${each}`]);
      kept.push({
        name,
        path: configPath,
        line: file.locate(keys).line,
        yours: spell(present),
        generated: spell(value),
      });
    }
  }

  for (const [name, print] of record) set(["generated", name], print);
  if (!isValues(file.values.generated) && !text.includes(recordNote)) {
    text = text.replace(/^generated:$/m, `\n${recordNote}\n$&`);
  }
  return { text, kept };
}
