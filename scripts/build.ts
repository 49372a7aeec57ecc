import { resolve } from "node:path";
import { buildPlugins } from "./build/plugins.ts";
import { buildSchema } from "./build/schema.ts";

const root = resolve(import.meta.dirname, "..");
await buildSchema(root, root);
console.log(`Built ${(await buildPlugins(root, root)).join(", ")}.`);
