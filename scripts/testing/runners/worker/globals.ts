import { createRequire } from "node:module";
import { sep } from "node:path";

const { cache } = createRequire(import.meta.url);

/** Notes the state that outlives a module reset. The function that it returns puts that state back. */
export function rememberGlobals(root: string): () => void {
  const globals = globalThis as Record<string, unknown> & { document?: { body?: { innerHTML: string } } };
  const descriptors = Object.getOwnPropertyDescriptors(globals);
  const env = { ...process.env };
  const cwd = process.cwd();
  const body = globals.document?.body?.innerHTML;

  return () => {
    for (const name of Object.keys(globals)) {
      if (/^__(vitest|groundwork)/i.test(name)) continue;
      const descriptor = descriptors[name];
      if (descriptor) Reflect.defineProperty(globals, name, descriptor);
      else Reflect.deleteProperty(globals, name);
    }
    for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
    for (const [name, value] of Object.entries(env)) if (process.env[name] !== value) process.env[name] = value;
    process.chdir(cwd);
    if (body !== undefined && globals.document?.body) globals.document.body.innerHTML = body;
    // CommonJS files that were loaded with `require` are beyond the runner's own reset.
    for (const path of Object.keys(cache)) {
      if (path.startsWith(root + sep) && !path.includes(`${sep}node_modules${sep}`)) delete cache[path];
    }
  };
}
