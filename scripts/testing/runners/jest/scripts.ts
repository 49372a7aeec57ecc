import { syncBuiltinESMExports } from "node:module";
import vm from "node:vm";

const inPackage = /[\\/]node_modules[\\/]/;

/**
 * Every round loads jest's own matchers, and the repository's packages, into a new context, and compiling them again would
 * take most of its time. A script belongs to no context, so each is compiled once and still runs afresh.
 */
export function compilePackagesOnce(): void {
  const { Script, compileFunction } = vm;
  const scripts = new Map<string, { code: string; script: vm.Script }>();
  // A dynamic import calls back into the round that compiled it.
  const isShareable = (code: string, filename = ""): boolean =>
    inPackage.test(filename) &&
    (scripts.get(filename)?.code === code || !/(?<![.\w])import\s*\(/.test(code.replace(/^\s*(\/[/*]|\*).*/gm, "")));
  const once = (code: string, filename: string, compile: () => vm.Script): vm.Script => {
    const known = scripts.get(filename);
    const script = known?.code === code ? known.script : compile();
    scripts.set(filename, { code, script });
    return script;
  };

  // Jest 29 makes scripts.
  vm.Script = new Proxy(Script, {
    construct(_, [code, options]: [string, vm.ScriptOptions | undefined], newTarget) {
      const filename = options?.filename ?? "";
      if (newTarget !== vm.Script || !isShareable(code, filename))
        return Reflect.construct(Script, [code, options], newTarget);
      return once(code, filename, () => new Script(code, { ...options, importModuleDynamically: undefined }));
    },
  });
  // Jest 30 makes functions.
  vm.compileFunction = (code, parameters = [], options = {}) => {
    const { filename = "", parsingContext } = options;
    if (!parsingContext || !isShareable(code, filename)) return compileFunction(code, parameters, options);
    try {
      const wrapped = (): vm.Script =>
        new Script(`(function (${parameters}) {\n${code}\n})`, { filename, lineOffset: -1 });
      return once(code, filename, wrapped).runInContext(parsingContext);
    } catch {
      // Jest recognises a syntax error only as Node's own function throws it.
      return compileFunction(code, parameters, options);
    }
  };
  syncBuiltinESMExports();
}

const packageSources = new Map<string, string>();

/** Jest keeps the files that it has read in a new map for each round. Those of packages do not change, so they carry over. */
export function shareSources(sources: Map<string, string>): void {
  for (const [path, text] of packageSources) sources.set(path, text);
  sources.set = (path, text) => {
    if (inPackage.test(path)) packageSources.set(path, text);
    return Map.prototype.set.call(sources, path, text);
  };
}
