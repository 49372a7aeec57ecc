// Finds the functions of some files on another core, while the main thread reads a large report.
import { parentPort, workerData } from "node:worker_threads";
import type { FunctionSpan } from "../../../syntax/functions.ts";
import { openSources } from "./sources.ts";

const { root, paths } = workerData as { root: string; paths: string[] };
const sources = openSources(root);
const found = new Map<string, FunctionSpan[]>();
for (const path of paths) found.set(path, await sources.functions(path));
parentPort?.postMessage(found);
