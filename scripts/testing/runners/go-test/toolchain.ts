// How the go command is called, alike for the check of the faults and for the tests, so that both use one build cache.
import { isAbsolute, join, relative } from "node:path";
import type { Environment } from "../../../core/context.ts";
import { constraintOf } from "../../../syntax/go/text.ts";
import type { Place } from "../protocol.ts";

/** What `go list` says of a package. */
export interface Listing {
  ImportPath: string;
  GoFiles?: string[];
  CgoFiles?: string[];
  TestGoFiles?: string[];
  XTestGoFiles?: string[];
  Module?: { GoVersion?: string };
}

/** Go would otherwise download the release that go.mod asks for. */
export const noDownload = (env: Environment): Environment => ({ GOTOOLCHAIN: env.GOTOOLCHAIN || "local" });

export function goEnv(env: Environment, { root, origin }: Place): Environment {
  const workspace = env.GOWORK && isAbsolute(env.GOWORK) ? relative(origin, env.GOWORK) : "..";
  return { ...noDownload(env), ...(workspace.startsWith("..") ? {} : { GOWORK: join(root, workspace) }) };
}

const platform =
  /^(ignore|cgo|gc|gccgo|race|msan|asan|unix|go1\..*|goexperiment\..*|aix|android|darwin|dragonfly|\w+bsd|hurd|illumos|ios|js|linux|nacl|plan9|solaris|wasip1|windows|zos|386|(amd64|arm|loong64|mips|ppc|riscv|s390|sparc|wasm)(64)?(le|be|x|p32)?)$/;

/** The tags that a file's constraint asks for, apart from those that name a platform. */
export function tagsFor(text: string): string[] {
  const wanted = constraintOf(text).replace(/!\s*(\([^)]*\)|[\w.]+)/g, "");
  return (wanted.match(/[\w.]+/g) ?? []).filter((tag) => !platform.test(tag));
}

/** The tags that a command line or GOFLAGS gives. */
export function tagsIn(line = ""): string[] {
  const list = /(?:^|\s)--?tags[= ](?:"([^"]*)"|'([^']*)'|([\w,.]+))/.exec(line)?.slice(1).join("");
  return list?.match(/[\w.]+/g) ?? [];
}

export const flagsFor = (tags: string[]): string[] => [
  "-buildvcs=false",
  ...(tags.length > 0 ? [`-tags=${[...new Set(tags)].join(",")}`] : []),
];

export const listArguments = (tags: string[]): string[] => ["list", "-e", "-json", ...flagsFor(tags), "."];

/** The listing in what `go list` printed, which may begin with notes on downloads. */
export function listingIn(output: string): Listing | undefined {
  const json = /^\{$.*?^\}$/ms.exec(output)?.[0];
  return json === undefined ? undefined : JSON.parse(json);
}

export const includes = (listing: Listing | undefined, name: string): boolean =>
  [listing?.GoFiles, listing?.CgoFiles, listing?.TestGoFiles, listing?.XTestGoFiles].flat().includes(name);

/** The switch uses generics, so the target's package gets Go 1.18 at least. That changes the meaning of no older code. */
export function languageFlags({ Module }: Listing): string[] {
  return Module && Number((Module.GoVersion ?? "1.16").split(/\D/)[1]) < 18 ? ["-lang=go1.18"] : [];
}

/** A file of the runtime, for a package of this name. */
export const inPackage = (text: string, name: string): string =>
  text.replace(/^(\/\/.*\n)*package groundwork$/m, `package ${name}`);
