import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { wordsIn } from "../../codebase.ts";
import type { Declaration } from "../../languages/language.ts";
import { isTestCode, languageOf } from "../../languages/languages.ts";
import { installedPackage } from "../../runners/installed.ts";
import { loadedFrom } from "../../sources.ts";
import { meantBy, mentions, productAt, type Scene } from "../scene.ts";
import { type Missing, notOwn, type Reader, unrelatedImport } from "./missing.ts";

const noModule =
  /(?:Cannot find (?:module|package)|Failed to resolve import|Failed to load url|Could not locate module) ["']?(.+?)(?:["']| \(resolved| mapped as)/;
const importer = /(?:imported from |["'] from |\) in |Require stack:\s+- )["']?(.+?)(?:["']|\. Does|$)/m;
const noExport = /(?:does not provide an export named|Named export|has no exported member(?: named)?) '([\w$]+)'/;
const noMember = /Property '([\w$]+)' does not exist on type '(?:typeof )?([\w$]+)/;
const notCallable = /^TypeError: (.+?) is not (?:a function|a constructor|iterable)/;
const noValue = /^TypeError: Cannot read properties of undefined \(reading '(.+?)'\)/;
/** What vitest, babel, tsc and tsx call a module whose export is used. */
const rewritten = /^(__vi\w*import_\d+__|_[\w$]+|[\w$]+_\d+|import_[\w$]+)$/;

const stemOf = (path: string): string => posix.basename(path).replace(/\.[cm]?[jt]sx?$/, "");
const literally = (word: string): string => word.replace(/[^\w]/g, "\\$&");
const specifiersOf = (path: string, text: string): string[] => languageOf(path).specifiers(text);

/** A path or an alias into the repository that leads to no file, and would not be test code if it did. */
function isUnwritten({ codebase, sheet }: Scene, specifier: string): boolean {
  if (codebase.resolve(sheet.path, specifier).length > 0) return false;
  const isRelative = specifier.startsWith(".");
  const path = isRelative ? posix.join(posix.dirname(sheet.path), specifier) : specifier;
  if (isTestCode(/\.\w+$/.test(path) ? path : `${path}.js`) || path.includes("node_modules/")) return false;
  if (isRelative || /^([@~]\/|#)/.test(specifier)) return !path.startsWith("../");
  const folder = posix.dirname(specifier);
  return (
    !/^(\.|@[^/]+)$/.test(folder) &&
    [...codebase.texts.keys()].some((each) => codebase.resolve(sheet.path, `${folder}/${stemOf(each)}`).length > 0)
  );
}

function missingModule(scene: Scene, named: string, message: string): Missing | string {
  const { codebase, sheet } = scene;
  const from = importer.exec(message)?.[1];
  const specifier = specifiersOf(sheet.path, sheet.text).find(
    (each) => stemOf(each) === stemOf(named) && isUnwritten(scene, each),
  );
  if (!specifier || (from && stemOf(from) !== stemOf(sheet.path))) return unrelatedImport;
  const names = sheet.declarations
    .flatMap(({ uses }) => uses.imports)
    .filter((each) => each.specifier === specifier && !/^(\*|default)$/.test(each.name));
  for (const [path, text] of names.length > 0 ? codebase.texts : []) {
    const isAlike = stemOf(path) === stemOf(specifier) || meantBy(scene, stemOf(specifier), [stemOf(path)]);
    if (isAlike && path !== sheet.path && names.every(({ name }) => wordsIn(text).has(name)))
      return `the import's path looks wrong, as ${path} has what it names`;
  }
  return { name: specifier, isUsedBy: ({ uses }) => uses.imports.some((each) => each.specifier === specifier) };
}

/** An export that the file takes from product code, by the name that either side has for it. */
function missingExport(scene: Scene, local: string): Missing | string {
  const name = new RegExp(`([\\w$]+) as ${literally(local)}\\b`).exec(scene.sheet.text)?.[1] ?? local;
  const isDefault = new RegExp(`\\bimport ${literally(local)}\\b`).test(scene.sheet.text);
  const isUsedBy = ({ uses }: Declaration): boolean =>
    uses.imports.some(
      (each) => each.name === (isDefault ? "default" : name) && productAt(scene, each.specifier).length > 0,
    );
  return scene.sheet.declarations.some(isUsedBy) ? { name, isUsedBy } : notOwn(name);
}

/** Follows a variable through its assignments and the file's helpers, to something that product code exports. */
function comesFromProduct(scene: Scene, test: Declaration, variable: string): boolean {
  const { codebase, sheet } = scene;
  const own = test.uses.imports.filter(({ specifier }) => productAt(scene, specifier).length > 0);
  const imports = [
    ...sheet.text.matchAll(/\b(?:import|const|let|var)\s([^;"']*?)(?:from|=\s*require\()\s*["'](.+?)["']/g),
  ];
  const seen = new Set([variable]);
  for (const name of seen) {
    const specifier = imports.find(([, names = ""]) =>
      wordsIn(names.replace(/.*\b(const|let|var)\b/s, "")).has(name),
    )?.[2];
    if (specifier !== undefined) {
      // A helper from another file may hand out the product's objects, but is none itself.
      const loaded = codebase.resolve(sheet.path, specifier);
      const reached = name === variable ? loaded : loadedFrom(codebase, loaded);
      if (reached.some((path) => !isTestCode(path))) return true;
      continue;
    }
    const given = new RegExp(
      `(?<![\\w$.])${literally(name)}\\b(?:[\\w$, ]*\\})?(?::[^=\\n]+)?\\s*=(?![=>])\\s*(.*)`,
      "g",
    );
    const values = [
      ...[...sheet.text.matchAll(given)].map(([, value = ""]) => value).filter((value) => !/^[["'`\d]/.test(value)),
      ...sheet.setUp
        .map(({ fingerprint }) => fingerprint)
        .filter((code) => new RegExp(`^(async )?(function|const) ${literally(name)} (?!= [["\\d])`).test(code)),
    ];
    if (values.some((value) => /\bimport\(/.test(value)) && own.length > 0) return true;
    for (const word of wordsIn(values.map((value) => value.replace(/;.*/, "")).join(" "))) seen.add(word);
  }
  return false;
}

function missingCallee(scene: Scene, callee: string): Missing | string {
  const parts = callee.replace(/\(\.\.\.\)|\(intermediate value\)|\[.*?\]|^\(0 ?, |[()?]/g, "").split(".");
  const name = parts.at(-1) ?? "";
  if (rewritten.test(parts[0] ?? "") && !wordsIn(scene.sheet.text).has(parts[0] ?? "")) parts.shift();
  if (parts.length === 1) return missingExport(scene, name);
  const direct = new RegExp(`new ([\\w$]+)(?:(?! new ).)* \\. ${literally(name)}\\b`);
  const isUsedBy = (test: Declaration): boolean => {
    const receiver = (parts[0] === "default" ? "" : parts[0]) || direct.exec(test.fingerprint)?.[1];
    const isOwn = receiver
      ? comesFromProduct(scene, test, receiver)
      : test.uses.imports.some(({ specifier }) => productAt(scene, specifier).length > 0);
    return isOwn && mentions(scene, test, name);
  };
  return scene.sheet.declarations.some(isUsedBy) ? { name, isUsedBy } : notOwn(parts.join("."));
}

/** Whether a word stands anywhere in these files, or in those that they load. */
const isWrittenIn = ({ codebase }: Scene, paths: string[], word: string): boolean =>
  loadedFrom(codebase, paths).some((path) => !isTestCode(path) && wordsIn(codebase.texts.get(path) ?? "").has(word));

/** The message names only the property that was read, so the text says what it was read from. */
function missingValue(scene: Scene, property: string): Missing | undefined {
  const read = new RegExp(
    `(?:([\\w$]+)\\.)?([\\w$]+)(?:\\.${literally(property)}\\b|\\[["']?${literally(property)}\\b)`,
    "g",
  );
  for (const [, receiver, name = ""] of scene.sheet.text.matchAll(read)) {
    if (isWrittenIn(scene, [scene.sheet.path], name)) continue;
    const found = missingCallee(scene, receiver ? `${receiver}.${name}` : name);
    if (typeof found !== "string") return found;
  }
  return undefined;
}

export const javascript: Reader = {
  read(scene, message) {
    const module = noModule.exec(message)?.[1];
    if (module) return missingModule(scene, module, message);
    const exported = noExport.exec(message)?.[1];
    if (exported) return missingExport(scene, exported);
    const [, member, type = ""] = noMember.exec(message) ?? [];
    if (member && !scene.defined.has(type) && type !== "import") return notOwn(`${type}.${member}`);
    if (member) return { name: member, isUsedBy: (test) => mentions(scene, test, member) };
    const callee = notCallable.exec(message)?.[1];
    if (callee) return missingCallee(scene, callee);
    const property = noValue.exec(message)?.[1];
    return property === undefined ? undefined : missingValue(scene, property);
  },
  alsoMissing(scene, { uses }) {
    const found = uses.imports.find(({ specifier, name }) => {
      const paths = productAt(scene, specifier);
      if (paths.length === 0) return isUnwritten(scene, specifier);
      return !/^(\*|default)$/.test(name) && !isWrittenIn(scene, paths, name);
    });
    return found && (/^(\*|default)$/.test(found.name) ? found.specifier : found.name);
  },
  hiddenError(scene) {
    const { codebase, sheet } = scene;
    const isAbsent = (specifier: string): boolean => {
      if (isBuiltin(specifier) || codebase.resolve(sheet.path, specifier).length > 0 || isUnwritten(scene, specifier))
        return false;
      const name = /^(@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0];
      const isUsual = [...codebase.texts].some(([path, text]) => path !== sheet.path && text.includes(specifier));
      if (isUsual || name === undefined) return !isUsual && specifier.startsWith(".");
      return !installedPackage(join(codebase.root, posix.dirname(sheet.path)), name);
    };
    const imported = sheet.text.match(/(?<=^(import |\} from |const .*require\()[^"'\n]*["'])[^"'\n]+(?=["']\)?;?$)/gm);
    const absent = imported?.find(isAbsent);
    return absent && `${unrelatedImport}: \`${absent}\` is not to be found`;
  },
};
