import { configOf, readConfig } from "../../core/config.ts";
import type { Context } from "../../core/context.ts";
import { findRepository } from "../../core/repository.ts";
import { detectTree } from "../../detect/detect.ts";
import type { Detection } from "../../detect/detection.ts";
import { readTree } from "../../detect/files.ts";
import { type Definitions, findDefinitions, kinds } from "./definitions.ts";
import { openHost } from "./host.ts";
import { enabledPlugins } from "./plugins.ts";
import { type LanguageServer, languageServers, type McpServer, mcpServers } from "./servers.ts";
import { endToEnd, type QualityCommand, qualityCommands, type Sourced, verifyScripts } from "./testing.ts";

export { render } from "./render.ts";

export interface Capabilities extends Definitions {
  stack: Pick<Detection, "languages" | "packageManager" | "testFramework" | "frameworks">;
  qualityCommands: QualityCommand[];
  endToEnd: Sourced[];
  verifyScripts: Sourced[];
  mcpServers: McpServer[];
  languageServers: LanguageServer[];
  warnings: string[];
}

export async function run({ word }: { word: string | undefined }, context: Context): Promise<Capabilities> {
  const { root } = findRepository(context.cwd);
  const host = openHost(context, root);
  const plugins = enabledPlugins(host);
  const definitions = findDefinitions(host, plugins);
  const wanted = word?.toLowerCase() ?? "";
  for (const kind of kinds) {
    definitions[kind] = definitions[kind].filter(({ name, description, source }) =>
      [name, description, source].some((each) => each?.toLowerCase().includes(wanted)),
    );
  }

  const tree = await readTree(context, root);
  const detection = await detectTree(tree);
  const { languages, packageManager, testFramework, frameworks, packages } = detection;
  return {
    ...definitions,
    stack: { languages, packageManager, testFramework, frameworks },
    // This runs as the skill loads, where an exit code of 2 would cost the model all the rest.
    qualityCommands:
      host.attempt(() => qualityCommands(detection, readConfig(root))) ?? qualityCommands(detection, configOf([])),
    endToEnd: await endToEnd(tree),
    verifyScripts: await verifyScripts(
      tree,
      packages.map(({ path }) => path),
    ),
    mcpServers: mcpServers(host, plugins),
    languageServers: languageServers(host, plugins, context.env, root),
    warnings: [...new Set([...host.warnings, ...detection.warnings, ...tree.warnings])],
  };
}
