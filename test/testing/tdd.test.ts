import { expect, test } from "vitest";
import { git, makeRepository, write } from "../support/repository.ts";
import { result, testing } from "./project.ts";

const tdd = (root: string, ...argv: string[]) => testing(root, ["tdd", ...argv]);
const refusal = (cause: string) => ({ code: 1, stdout: expect.stringContaining(cause) });

test("a step is refused until the one before it has held", async () => {
  const root = makeRepository();
  expect(await tdd(root, "red")).toMatchObject(refusal("no ticket was started on main"));
  await tdd(root, "start", "Totals are off", "--kind", "bug");
  expect(await tdd(root, "green")).toMatchObject(refusal("the bug has not been reproduced"));
  expect(await tdd(root, "baseline", "a.js")).toMatchObject(refusal("starts from a failing test"));
  await tdd(root, "start", "Split the cart", "--kind", "refactor", "--restart");
  expect(await tdd(root, "red")).toMatchObject(refusal("it has no red"));
  expect(await tdd(root, "finish")).toMatchObject(refusal("no baseline has held"));
});

test("each branch has its own ticket, which only --restart gives up", async () => {
  const root = makeRepository();
  await tdd(root, "start", "Add a tax");
  await tdd(root, "criteria", "It is a fifth");
  git(root, "switch", "-qc", "other");
  expect(await result(root, "tdd")).toMatchObject({ branch: "other", phase: null });
  git(root, "switch", "-q", "main");
  expect(await tdd(root, "start", "Add a fee")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--restart"),
  });
  expect((await result(root, "tdd", "start", "Add a tax")).criteria).toEqual([{ id: "AC-1", text: "It is a fifth" }]);
});

test("after the last attempt red waits for the user", async () => {
  const root = makeRepository({ ".groundwork/config.yaml": "tdd:\n  maxRedAttempts: 2\n" });
  await tdd(root, "start", "Add a tax");
  expect(await tdd(root, "red")).toMatchObject(refusal("attempt 1 of 2"));
  expect(await tdd(root, "red")).toMatchObject(refusal("Stop and ask the user"));
  expect(await tdd(root, "red")).toMatchObject(refusal("no attempt is left"));
  expect(await tdd(root, "red", "--again")).toMatchObject(refusal("no new test was found"));
});

test("the dev server is named only where the config asks, and a bad setting is a problem", async () => {
  const root = makeRepository({ "package.json": '{"scripts":{"dev":"vite"}}' });
  expect((await result(root, "tdd", "start", "Add a tax")).devServer).toBeNull();
  write(root, { ".groundwork/config.yaml": "tdd:\n  autoStartServer: true\n" });
  expect((await tdd(root)).stdout).toContain("start `npm run dev` in the background");
  write(root, { ".groundwork/config.yaml": "tdd:\n  maxRedAttempts: 0\n" });
  expect(await tdd(root)).toMatchObject({ code: 2, stderr: expect.stringContaining(":2: tdd.maxRedAttempts") });
});

test("a ticket that needs a token names the variable, and starts nothing", async () => {
  const root = makeRepository();
  const outcome = await tdd(root, "start", "ENG-7");
  expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining("LINEAR_API_KEY") });
  expect((await result(root, "tdd")).phase).toBeNull();
});
