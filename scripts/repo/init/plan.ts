import { join } from "node:path";
import { withIgnoreLines } from "../../core/changes/ignore.ts";
import { type Change, readOriginal, rewrite } from "../../core/changes/plan.ts";
import { configOf, configPath, configuredCommands, readConfig } from "../../core/config.ts";
import { parseConfigFile } from "../../core/config-file.ts";
import { type Context, readAsset } from "../../core/context.ts";
import { readText } from "../../core/text.ts";
import { type Detection, detectTree } from "../../detect/detect.ts";
import { type Commands, eachRole, roles } from "../../detect/ecosystem.ts";
import { readTree } from "../../detect/files.ts";
import { blockBody, hasBlock, planBlock } from "./block.ts";
import { findGuides } from "./guide.ts";
import type { Kept } from "./kept.ts";
import { planSettings, type Settings } from "./settings.ts";

export interface InitPlan {
  /** The file that holds the block. */
  guide: string;
  /** As the committed config will have them. */
  commands: Commands;
  kept: Kept[];
  warnings: string[];
  changes: Change[];
}

function settingsOf({ commands, warnings }: Detection): Settings {
  // A manifest that cannot be read is no sign that its commands are gone.
  const known = roles.filter((role) => commands[role] !== null || warnings.length === 0);
  return Object.fromEntries(known.map((role) => [`commands.${role}`, commands[role]]));
}

export async function planInit(context: Context, root: string, replace: string[]): Promise<InitPlan> {
  // Both config files are refused as they stand, so that the line that is named is the user's own.
  const shared = readConfig(root).files.filter(({ path }) => path === configPath);
  configuredCommands(configOf(shared));

  const tree = await readTree(context, root);
  const detection = await detectTree(tree);
  const config = readOriginal(root, configPath);
  const start = config.text?.trim() ? config.text : readAsset(context, "templates/config.yaml");
  const settings = planSettings(start, settingsOf(detection), replace);

  const { chosen, existing, notes } = findGuides(root, tree.files);
  const holder = [chosen, ...existing].find((path) => hasBlock(path, readText(join(root, path), path)?.text ?? ""));
  const guide = readOriginal(root, holder ?? chosen);
  // The block is committed, so it shows the committed commands and nobody's personal ones.
  const commands = configuredCommands(configOf([parseConfigFile(configPath, settings.text)]));
  const block = planBlock(guide, blockBody(commands), replace);

  const ignore = readOriginal(root, ".groundwork/.gitignore");
  return {
    guide: guide.path,
    commands: eachRole((role) => commands[role]),
    kept: [...settings.kept, ...block.kept],
    warnings: [...detection.warnings, ...notes],
    changes: [
      rewrite(config, settings.text),
      rewrite(ignore, withIgnoreLines(ignore.text ?? "", ["local.yaml", "state/"])),
      rewrite(guide, block.text),
    ],
  };
}
