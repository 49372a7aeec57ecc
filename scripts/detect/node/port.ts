import type { Folder, Shown } from "../folder.ts";

/** Each dev server with the port that it takes by default, and the file that may name another. */
const servers: [call: RegExp, port: number, settings?: RegExp][] = [
  [/\bnext( dev\b| -|$)/, 3000],
  [/\bnux[ti]( dev\b|$)/, 3000, /^nuxt\.config\./],
  [/\bastro dev\b/, 4321, /^astro\.config\./],
  [/\bng serve\b/, 4200, /^angular\.json$/],
  [/\breact-scripts start\b/, 3000, /^\.env(\.development)?$/],
  [/\bvue-cli-service serve\b/, 8080, /^vue\.config\./],
  [/(^|\s)vite( dev\b| serve\b| -|$)/, 5173, /^vite\.config\./],
];

/** The port that a dev script's steps listen on. Null where settings compute it. */
export function devPortOf(folder: Folder, steps: string[]): Shown<number | string> | null {
  const [call, port, settings] = servers.find(([each]) => steps.some((step) => each.test(step))) ?? [];
  const line = steps.filter((step) => !call || call.test(step)).join(" ");
  const given = /(?:--port[= ]|\bPORT=|(?<=next.*) -p )(\S+)/.exec(line)?.[1];
  if (given) return /^\d+$/.test(given) ? folder.shows("package.json", given) : null;
  const file = settings && folder.names.find((name) => settings.test(name));
  if (!file || !/\bport\b/i.test(folder.text(file))) return folder.shows("package.json", port);
  return folder.match(file, /(?:(?:server|serve"|devServer)\s*:\s*\{[^}]*?\bport"?\s*:\s*|^PORT=)(\d+)/m);
}
