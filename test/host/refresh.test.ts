import { expect, test } from "vitest";
import { init, project } from "../repo/setup.ts";
import { makeRepository, read, write } from "../support/repository.ts";
import { bash } from "./harness/model.ts";
import { session } from "./harness/session.ts";

test("/repo:refresh reports stale guidance and follows a switch of package manager, with no prompt", async () => {
  const root = makeRepository({ ...project, "CLAUDE.md": "Run `npm run e2e`.\n" });
  await init(root);
  write(root, { "pnpm-lock.yaml": "" });
  const { results, denials } = await session(root, "/repo:refresh", function* (skill) {
    yield bash(skill.command("refresh"));
    return (yield bash(skill.command("refresh --apply"))).text;
  });
  expect(denials).toEqual([]);
  expect(results[0].text).toMatch(/CLAUDE.md:1: script e2e.*Proposed changes:.*npm test -> pnpm test/s);
  expect(read(root, "CLAUDE.md")).toMatch(/^Run `npm run e2e`.*`pnpm test`/s);
});
