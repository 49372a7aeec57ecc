import { fileURLToPath } from "node:url";
import { afterEdit } from "./checks/after-edit.ts";

async function readInput(): Promise<string> {
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

try {
  const output = await afterEdit(await readInput(), process.env, fileURLToPath(new URL("..", import.meta.url)));
  if (output) process.stdout.on("error", () => {}).write(output);
} catch {
  // The host would show any other exit as a fault of the edit.
}
