import { resolve } from "node:path";
import { asProblem } from "../core/problem.ts";
import { previewRepository, tourShop } from "./tour.ts";

const project = resolve(import.meta.dirname, "../..");
const stage = { project, plugins: resolve(project, "plugins"), env: process.env, print: console.log };
const [folder] = process.argv.slice(2);
try {
  // npm runs scripts in the project's root, and INIT_CWD is where the user typed the command.
  await (folder ? previewRepository(stage, resolve(process.env.INIT_CWD ?? ".", folder)) : tourShop(stage));
} catch (error) {
  const { message, remedy } = asProblem(error);
  console.error(`${message}\n${remedy}`);
  process.exitCode = 2;
}
