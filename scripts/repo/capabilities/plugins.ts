import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Values } from "../../core/config-file.ts";
import { isInside } from "../../core/repository.ts";
import { strings, valueAt } from "../../detect/data.ts";
import { tableOf } from "../checks/json.ts";
import { type Host, settingsOf } from "./host.ts";

export interface InstalledPlugin {
  /** `name@marketplace` */
  id: string;
  name: string;
  folder: string;
  /** Its `plugin.json`, and what its marketplace declared for it. */
  manifests: Values[];
}

/** A marketplace that was added by path is read in place, and its copy in the cache may be stale. */
function folderOf(install: Values, marketplace: unknown): string | undefined {
  const [location] = strings(valueAt(marketplace, "installLocation"));
  const [source] = strings(valueAt(install, "entryDeclarations.relativeSource"));
  const isInPlace = location && source && valueAt(marketplace, "source.source") === "directory";
  return [...(isInPlace ? [resolve(location, source)] : []), ...strings(install.installPath)].find(existsSync);
}

/** The plugins that the settings enable for this project. */
export function enabledPlugins(host: Host): InstalledPlugin[] {
  if (!host.user) return [];
  const enabled: Values = Object.assign({}, ...settingsOf(host).map(({ enabledPlugins }) => tableOf(enabledPlugins)));
  const installs = tableOf(host.json(join(host.user.folder, "plugins", "installed_plugins.json")).plugins);
  const marketplaces = host.json(join(host.user.folder, "plugins", "known_marketplaces.json"));

  return Object.keys(enabled)
    .filter((id) => enabled[id] && !id.endsWith("@builtin"))
    .sort()
    .flatMap((id) => {
      const [given = id, marketplace = ""] = id.split("@");
      const all = [installs[id] ?? []].flat().map(tableOf);
      const install =
        all.find((each) => host.isProject(each.projectPath)) ?? all.find((each) => !each.projectPath) ?? all[0];
      const folder = install && folderOf(install, marketplaces[marketplace]);
      if (!folder) {
        host.warnings.add(`The plugin ${id} is enabled but not installed.`);
        return [];
      }
      const manifest = host.json(join(folder, ".claude-plugin", "plugin.json"));
      const name = strings(manifest.name)[0] ?? given;
      return [{ id, name, folder, manifests: [manifest, tableOf(install.entryDeclarations)] }];
    });
}

/** The paths that a plugin's manifests give under a key. The host loads none from outside the plugin. */
export function declaredPaths({ folder, manifests }: InstalledPlugin, key: string): string[] {
  const paths = manifests.flatMap((manifest) => strings(manifest[key])).map((path) => resolve(folder, path));
  return paths.filter((path) => isInside(folder, path));
}
