import { resolve } from "node:path";
import { buildPlugins } from "./build/plugins.ts";

const root = resolve(import.meta.dirname, "..");
console.log(`Built ${(await buildPlugins(root, root)).join(", ")}.`);
