// For each language: which library an import names, and where the installed copy of that library lies.
import { existsSync, readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { delimiter, dirname, extname, join } from "node:path";
import type { Environment } from "../../../core/context.ts";
import { ancestors } from "../../../core/repository.ts";
import { readText } from "../../../core/text.ts";

export interface Ecosystem {
  /** Undefined for an import that can only be the repository's own. */
  libraryOf(specifier: string): string | undefined;
  isStandard(library: string): boolean;
  /** Where it may be installed, for the file that imports it. */
  folders(library: string, file: string, env: Environment): string[];
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    // What is not installed, or not readable, has nothing to show.
    return [];
  }
}

function nearestText(file: string, name: string): string {
  const folder = ancestors(dirname(file)).find((each) => existsSync(join(each, name)));
  return (folder && readText(join(folder, name))?.text) || "";
}

const homeOf = (env: Environment): string => env.HOME ?? env.USERPROFILE ?? "";

const node: Ecosystem = {
  libraryOf: (specifier) => /^(?:node:)?((?:@[\w.-]+\/)?\w[\w.-]*)(\/|$)/.exec(specifier)?.[1],
  isStandard: (library) => isBuiltin(`node:${library}`),
  folders: (library, file) => ancestors(dirname(file)).map((folder) => join(folder, "node_modules", library)),
};

const standardPython = new Set(
  `__future__ abc argparse array ast asyncio base64 bisect builtins calendar codecs collections concurrent configparser
  contextlib contextvars copy csv ctypes dataclasses datetime decimal difflib email enum errno fnmatch fractions
  functools getpass gettext glob gzip hashlib heapq hmac html http importlib inspect io ipaddress itertools json locale
  logging math mimetypes multiprocessing numbers operator os pathlib pickle platform pprint queue random re secrets
  select shlex shutil signal smtplib socket sqlite3 ssl stat statistics string struct subprocess sys tarfile tempfile
  textwrap threading time tomllib traceback types typing unicodedata unittest urllib uuid warnings weakref xml zipfile
  zlib zoneinfo`.split(/\s+/),
);

const python: Ecosystem = {
  libraryOf: (specifier) => /^\w+/.exec(specifier)?.[0],
  isStandard: (library) => standardPython.has(library),
  folders(library, file, env) {
    const beside = ancestors(dirname(file)).flatMap((folder) =>
      [".venv", "venv", "env"].map((name) => join(folder, name)),
    );
    return [env.VIRTUAL_ENV, ...beside, env.CONDA_PREFIX]
      .flatMap((prefix) =>
        prefix ? [join(prefix, "Lib"), ...namesIn(join(prefix, "lib")).map((name) => join(prefix, "lib", name))] : [],
      )
      .map((folder) => join(folder, "site-packages", library));
  },
};

const go: Ecosystem = {
  libraryOf: (specifier) => (/^\w/.test(specifier) ? specifier : undefined),
  isStandard: (library) => !/^[^/]*\./.test(library),
  folders(library, file, env) {
    const cache = env.GOMODCACHE ?? join(env.GOPATH?.split(delimiter)[0] ?? join(homeOf(env), "go"), "pkg", "mod");
    const escaped = (name: string): string => name.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`);
    return [...nearestText(file, "go.mod").matchAll(/^\s*(?:require\s+)?(\S+)\s+(v\d\S*)/gm)]
      .map(([, module = "", version = ""]) => ({ module, version }))
      .filter(({ module }) => `${library}/`.startsWith(`${module}/`))
      .sort((one, other) => other.module.length - one.module.length)
      .map(({ module, version }) => join(cache, escaped(`${module}@${version}`), library.slice(module.length)));
  },
};

const rust: Ecosystem = {
  libraryOf: (specifier) => /^(?:::)?(?!(?:crate|self|super|mod)\b)([a-z_]\w*)/.exec(specifier)?.[1],
  isStandard: (library) => /^(std|core|alloc)$/.test(library),
  folders(library, file, env) {
    const sources = join(env.CARGO_HOME ?? join(homeOf(env), ".cargo"), "registry", "src");
    return [...nearestText(file, "Cargo.lock").matchAll(/^name = "(.+)"\nversion = "(.+)"/gm)]
      .filter(([, name]) => name?.replaceAll("-", "_") === library)
      .flatMap(([, name, version]) =>
        namesIn(sources).map((registry) => join(sources, registry, `${name}-${version}`)),
      );
  },
};

/** A jar holds no tests. */
const java: Ecosystem = {
  libraryOf: (specifier) => /^(?:[a-z]\w*\.)+[A-Z]\w*/.exec(specifier)?.[0],
  isStandard: (library) => /^javax?\./.test(library),
  folders: () => [],
};

const byExtension: Record<string, Ecosystem> = { ".py": python, ".go": go, ".rs": rust, ".java": java };

export const ecosystemOf = (path: string): Ecosystem => byExtension[extname(path)] ?? node;
