import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { configPath, hookInput } from "../repo/checks.ts";
import { builtFolder } from "../support/helper.ts";
import { makeRepository } from "../support/repository.ts";
import { type Measure, node } from "./measure.ts";

export default function hook(): Measure {
  const root = makeRepository({
    "a.js": "",
    [configPath]: "checks:\n  mine: {extensions: [.js], run: [cat, $FILE]}\n",
  });
  const options = { cwd: root, env: { PATH: process.env.PATH }, input: hookInput(root, "a.js") };
  return {
    name: "the inert hook against a bare start of Node",
    target: 1.6,
    samples: 101,
    subject() {
      const { status, stdout } = spawnSync(process.execPath, [join(builtFolder("repo"), "dist", "hook.mjs")], options);
      if (status !== 0 || stdout.length > 0) throw new Error("The hook was not inert.");
    },
    baseline: () => node(root, "-e", "0"),
  };
}
