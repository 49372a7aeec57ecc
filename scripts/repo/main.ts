import { createRequire } from "node:module";

// For `detect`, loading a dozen chunks would cost more than the work does, so it is also built as one file.
const { start }: { start(entryUrl: string): Promise<void> } =
  process.argv[2] === "detect" ? createRequire(import.meta.url)("./detect.cjs") : await import("./start.ts");

await start(import.meta.url);
