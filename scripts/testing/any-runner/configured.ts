import picomatch from "picomatch";
import { configSection, readConfig } from "../../core/config.ts";
import { sections } from "../config.ts";

/** One entry of `runners` in the config. */
export interface Configured {
  glob: string;
  command: string;
  report?: string | undefined;
}

export function readRunners(root: string): Configured[] {
  const runners = configSection(readConfig(root), "runners", sections.runners);
  return Object.entries(runners).map(([glob, runner]) => ({ glob, ...runner }));
}

/** A glob as people type it: with `./`, with Windows' slashes, or as just a folder. */
export const plainGlob = (glob: string): string => glob.replaceAll("\\", "/").replace(/^\.\/|\/$/g, "");

export function runnerOf(runners: Configured[], path: string): Configured | undefined {
  return runners.findLast(({ glob }) =>
    picomatch.isMatch(path, [plainGlob(glob) || ".", `${plainGlob(glob)}/**`], { dot: true }),
  );
}
