import { join } from "node:path";
import { isValues, type Values } from "../../core/config-file.ts";
import type { Environment } from "../../core/context.ts";
import { strings } from "../../detect/data.ts";
import { tableOf } from "../checks/json.ts";
import { findOnPath } from "../checks/programs.ts";
import { type Host, settingsOf } from "./host.ts";
import { declaredPaths, type InstalledPlugin } from "./plugins.ts";

/** Only the name leaves this file: a server's address, arguments, headers and environment may all hold secrets. */
export interface McpServer {
  name: string;
  /** `project`, `local`, `user`, or a plugin's `name@marketplace`. */
  source: string;
  disabled: boolean;
}

export interface LanguageServer {
  name: string;
  /** The plugin that configures it, or null for one that is only on the PATH. The LSP tool uses only the former. */
  source: string | null;
  extensions: string[];
  installed: boolean;
}

const knownServers = {
  "typescript-language-server": ".ts .tsx .js .jsx",
  vtsls: ".ts .tsx .js .jsx",
  "vue-language-server": ".vue",
  svelteserver: ".svelte",
  "pyright-langserver": ".py",
  "basedpyright-langserver": ".py",
  pylsp: ".py",
  "jedi-language-server": ".py",
  gopls: ".go",
  "rust-analyzer": ".rs",
  jdtls: ".java",
  "kotlin-language-server": ".kt .kts",
  "kotlin-lsp": ".kt .kts",
  "csharp-ls": ".cs",
  omnisharp: ".cs",
  "ruby-lsp": ".rb",
  solargraph: ".rb",
  "elixir-ls": ".ex .exs",
  "sourcekit-lsp": ".swift",
  intelephense: ".php",
  phpactor: ".php",
  clangd: ".c .h .cc .cpp .hpp",
  qmlls: ".qml",
  "lua-language-server": ".lua",
  "bash-language-server": ".sh",
};

/** A plugin's servers of one kind: from its usual file, from files that it names, and from the manifest itself. */
function serversOf(host: Host, plugin: InstalledPlugin, key: string, usual: string): [string, Values][] {
  const files = [join(plugin.folder, usual), ...declaredPaths(plugin, key).filter((path) => path.endsWith(".json"))];
  const tables = [
    ...files.map(host.json).map((data) => data[key] ?? data),
    ...plugin.manifests.flatMap((manifest) => manifest[key]),
  ];
  const merged: Values = Object.assign({}, ...tables.map(tableOf));
  return Object.entries(merged).flatMap(([name, server]) => (isValues(server) ? [[name, server]] : []));
}

export function mcpServers(host: Host, plugins: InstalledPlugin[]): McpServer[] {
  const state = host.user ? host.json(host.user.state) : {};
  const local = Object.entries(tableOf(state.projects)).flatMap(([path, each]) =>
    host.isProject(path) ? [tableOf(each)] : [],
  );
  const refused = [...local, ...settingsOf(host)].flatMap((each) => strings(each.disabledMcpjsonServers));
  const off = local.flatMap((each) => strings(each.disabledMcpServers));
  const namesIn = (files: Values[]): string[] => files.flatMap((each) => Object.keys(tableOf(each.mcpServers)));
  const listed = (source: string, names: string[], also: string[] = []): McpServer[] =>
    [...new Set(names)].map((name) => ({ name, source, disabled: off.includes(name) || also.includes(name) }));
  return [
    ...listed("project", namesIn(host.projects.map((folder) => host.json(join(folder, ".mcp.json")))), refused),
    ...listed("local", namesIn(local)),
    ...listed("user", namesIn([state])),
    ...plugins.flatMap((plugin) => {
      const servers = serversOf(host, plugin, "mcpServers", ".mcp.json");
      return listed(
        plugin.id,
        servers.map(([name]) => `plugin:${plugin.name}:${name}`),
      );
    }),
  ];
}

export function languageServers(
  host: Host,
  plugins: InstalledPlugin[],
  env: Environment,
  root: string,
): LanguageServer[] {
  const configured = plugins.flatMap((plugin) =>
    serversOf(host, plugin, "lspServers", ".lsp.json").map(([name, { command, extensionToLanguage }]) => ({
      name,
      source: plugin.id,
      extensions: Object.keys(tableOf(extensionToLanguage)),
      program: (strings(command)[0] ?? name).replace(/\$\{CLAUDE_PLUGIN_ROOT\}/g, () => plugin.folder),
    })),
  );
  const others = Object.entries(knownServers)
    .filter(([name]) => !configured.some(({ program }) => program === name))
    .map(([name, extensions]) => ({ name, source: null, extensions: extensions.split(" "), program: name }));
  return [...configured, ...others]
    .map(({ program, ...server }) => ({ ...server, installed: findOnPath(env, root, program) !== undefined }))
    .filter(({ source, installed }) => source || installed);
}
