import { describe, expect, test } from "vitest";
import { openCodebase } from "../../scripts/testing/codebase.ts";
import { findLosses } from "../../scripts/testing/strength/lost.ts";
import { makeContext } from "../support/helper.ts";
import { git, read, snapshot, write } from "../support/repository.ts";
import { makeProject, result, testing, verdicts } from "../testing/project.ts";
import { makePythonProject } from "./python-project.ts";

/** Each is a name, a call, what it gives (or nothing, for a test with no assertion), and the verdict. */
const cases = [
  ["small_order", "fee(50)", "5", "redundant"],
  ["nearly_free", "fee(99)", "5", "keep"],
  ["free", "fee(100)", "0", "keep"],
  ["free_again", "fee(100)", "0", "redundant"],
  ["large_order", "fee(500)", "0", "redundant"],
  ["issue_12", "fee(600)", "0", "keep"],
  ["just_runs", "fee(7)", "", "hollow"],
  ["text", 'show("x")', '"x"', "keep"],
  ["dash", 'show("")', '"-"', "keep"],
  ["same_text", 'show("x")', '"x"', "redundant"],
  ["expects_too_much", "fee(8)", "4", "failing"],
] as const;

type Case = readonly [string, string, string, ...string[]];

const stacks = {
  vitest: {
    make: makeProject,
    file: "shop.test.js",
    target: "shop.js",
    prefix: "",
    source: {
      "shop.js":
        'import { pad } from "./pad.js";\nexport const fee = (n) => (n >= 100 ? 0 : 5);\nexport const show = (text) => pad(text);\n',
      "pad.js": 'export const pad = (text) => (text === "" ? "-" : text);\n',
    },
    text: (all: readonly Case[]) =>
      `import { expect, it } from "vitest";\nimport { fee, show } from "./shop.js";\n${all
        .map(
          ([name, call, value]) =>
            `\nit("${name}", () => {\n  ${value ? `expect(${call}).toBe(${value})` : call};\n});\n`,
        )
        .join("")}`,
  },
  pytest: {
    make: makePythonProject,
    file: "tests/test_shop.py",
    target: "src/shop.py",
    prefix: "test_",
    source: {
      "src/shop.py":
        "from pad import pad\n\ndef fee(n):\n    return 0 if n >= 100 else 5\n\ndef show(text):\n    return pad(text)\n",
      "src/pad.py": 'def pad(text):\n    return "-" if text == "" else text\n',
    },
    text: (all: readonly Case[]) =>
      `from shop import fee, show\n${all.map(([name, call, value]) => `\n\ndef test_${name}():\n    ${value ? `assert ${call} == ${value}` : call}\n`).join("")}`,
  },
};

describe.each(Object.entries(stacks))("under %s", (_, { make, file, target, prefix, source, text }) => {
  test("only tests that add nothing in any file go, only with --apply, and undo brings them back", async () => {
    const root = make({ ...source, [file]: text(cases) });
    const before = snapshot(root);
    const preview = await result(root, "prune", file, "--target", target);
    expect(verdicts(preview)).toEqual(cases.map(([name, , , verdict]) => [prefix + name, verdict]));
    expect([preview.sources, snapshot(root)]).toEqual([Object.keys(source), before]);

    await result(root, "prune", file, "--apply");
    const kept = cases.filter(([, , , verdict]) => verdict !== "redundant");
    expect(read(root, file)).toBe(text(kept));

    write(root, { [file]: text(kept.filter(([name]) => name !== "dash")) });
    expect(await testing(root, ["prune", "confirm", file])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/no test catches these now.*pad\.\w+:\d: /s),
    });
    write(root, { [file]: text(kept).replace("fee(600)", "lostFixture(600)") });
    expect(await testing(root, ["prune", "confirm", file])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/no longer do.*issue_12/s),
    });
    write(root, { [file]: text(kept) });
    expect(await result(root, "prune", "confirm", file)).toMatchObject({
      confirmed: true,
      lost: [],
      sources: Object.keys(source),
    });
    expect((await testing(root, ["prune", "confirm", file])).stderr).toContain("no pruning");
    await result(root, "undo");
    expect(read(root, file)).toBe(text(cases));
  });

  test("a failing test that is loosened loses the faults that it caught on the committed source", async () => {
    const tests = (value: string) =>
      text([
        ["small", "fee(50)", value],
        ["text", 'show("x")', '"x"'],
      ]);
    const root = make({ ...source, [file]: tests("5") });
    write(root, { [target]: read(root, target).replace(/(?<=[:e] )5/, "6"), [file]: tests("") });
    const context = makeContext("testing", root);
    const since = { earlier: new Map([[file, tests("5")]]), tree: git(root, "rev-parse", "HEAD^{tree}") };
    const { lost } = await findLosses(context, await openCodebase(context), since, {});
    expect(lost.map(({ path }) => path)).toContain(target);
  });
});

test("a test that another file makes redundant goes, but not the last one, nor one that a later test needs", async () => {
  const { source, file, text } = stacks.vitest;
  const twins = text([
    ["a", "fee(50)", "5"],
    ["b", "fee(60)", "5"],
  ]);
  const root = makeProject({ ...source, [file]: twins, "other.test.js": twins });
  expect((await result(root, "prune", file)).tests).toMatchObject([
    { evidence: "is the file's last test" },
    { evidence: "tests in other files catch and cover all that it does" },
  ]);

  const linked = `${twins.replace("expect(fee(60))", "ready = true;\n  expect(fee(60))")}var ready;\nit("c", () => expect(ready).toBe(true));\n`;
  write(root, { [file]: linked });
  expect(await result(root, "prune", file, "--apply")).toMatchObject({
    changes: [],
    tests: [{}, { stays: expect.stringContaining('"c" would fail') }, { verdict: "flaky" }],
  });
});
