import { expect, test } from "vitest";
import { citationsIn } from "../../scripts/testing/clauses/citations.ts";
import { readDocument } from "../../scripts/testing/clauses/document.ts";
import { languageOf } from "../../scripts/testing/languages/languages.ts";
import { makeRepository, read, write } from "../support/repository.ts";
import { heads, makeProject, result, testing } from "./project.ts";

const clausesIn = (text: string, path = "rules.md") => readDocument(path, text).clauses;
const idsIn = (text: string) => clausesIn(text).map(({ id }) => id);
const made = expect.stringMatching(/^rules-[\da-f]{6}$/);

const rules = `---
title: Rules
---
# Orders

A total is never negative. Tax is added last, e.g. After a discount. These apply:

- **BR-1**: An order needs an item.
- A coupon:
  1. works once
  2. BR-2.1 Expires after 30 days

### INV-7: Stock
It never falls
below zero.

## Errors

| Code | Meaning |
|---|---|
| \`E_EMPTY\` | No item |
| 404 | No such order |

<!-- Not a rule. -->
\`\`\`js
const example = 1;
\`\`\`
`;

test("sentences, list items, labelled headings and table rows are clauses", () => {
  expect(clausesIn(rules).map(({ id, text, line }) => [id, text, line])).toEqual([
    [made, "A total is never negative.", 6],
    [made, "Tax is added last, e.g. After a discount.", 6],
    ["BR-1", "An order needs an item.", 8],
    [made, "A coupon: works once", 10],
    ["BR-2.1", "A coupon: Expires after 30 days", 11],
    ["INV-7", "Stock: It never falls below zero.", 13],
    ["E_EMPTY", "Meaning: No item", 21],
    ["404", "Meaning: No such order", 22],
  ]);
  const plain = "R1: No debt\nR2: No fee,\n    ever\n\n    Refunds take a day\n    UTF-8 is the encoding\n";
  expect(clausesIn(plain, "rules.txt").map(({ id, text }) => [id, text])).toEqual([
    ["R1", "No debt"],
    ["R2", "No fee, ever"],
    [made, "Refunds take a day"],
    [made, "UTF-8 is the encoding"],
  ]);
});

test("an id survives other edits and layout, but not a change of meaning", () => {
  const [first, second] = idsIn("1. Age is over 18.\n2. Names are unique.");
  expect(idsIn("# New\n\n* Added\n* Names are\n  **unique**\n* Age is over 18.").slice(1)).toEqual([second, first]);
  expect(idsIn("-\u00a0BR\u20111:\u00a0Pasted")).toEqual(["BR-1"]);
  expect(idsIn("1. Age is over 19.")).not.toContain(first);
  expect(new Set(idsIn("- R1: One\n- R1: Another")).size).toBe(2);
});

test.each([
  ["a list", "| From | To |\n|-|-|\n| new | paid, void |\n| paid | void |\n| void | — |"],
  ["a list with any state", "| State | Next states |\n|-|-|\n| new | paid |\n| * | void |"],
  ["a list with verdicts", "|From|To|Allowed|\n|-|-|-|\n|new|paid|yes|\n|new|void|✓|\n|paid|void|Y|\n|paid|new|no|"],
  ["a matrix", "| | new | paid | void |\n|-|-|-|-|\n| new | ✗ | ✓ | ✓ |\n| paid | x | | yes |\n| void | - | no | |"],
  ["a matrix of crosses", "| to \\ from | new | paid |\n|-|-|-|\n| new | | |\n| paid | x | |\n| void | x | x |"],
  [
    "a diagram",
    `\`\`\`mermaid
stateDiagram-v2
  direction LR
  [*] --> open
  state open {
    [*] --> new
    new --> check : the card is sent
    state check <<choice>>
    check --> paid:::good
  }
  note right of open
    void --> new
  end note
  open-->void %% paid --> new
  void --> [*]
\`\`\``,
  ],
])("%s gives the allowed and the forbidden pairs", (_, text) => {
  expect(idsIn(text).sort().join(" ")).toBe(
    "new!>new new->paid new->void paid!>new paid!>paid paid->void void!>new void!>paid void!>void",
  );
});

test.each([
  "| From | Event | To |\n|-|-|-|\n| off | start | on |\n| on | stop | off |",
  "| State | start | stop |\n|-|-|-|\n| off | on | - |\n| on | error | off |",
  "stateDiagram\noff --> on: start [has fuel]\non --> off: stop",
])("a machine with events forbids the events that a state lacks: %j", (text) => {
  expect(idsIn(text).sort()).toEqual(["off!stop", "off+start->on", "on!start", "on+stop->off"]);
  expect(readDocument("a.md", text).machines[0]?.forbidden).toHaveLength(2);
});

test.each([
  "| From | To | Rate |\n|-|-|-|\n| 0 | 100 | 5% |\n| 101 | 500 | 7% |",
  "| Role | Read | Write |\n|-|-|-|\n| guest | yes | no |\n| admin | yes | yes |",
])("another table is no machine: %j", (text) => {
  expect(readDocument("a.md", text)).toMatchObject({ machines: [], clauses: [{}, {}] });
});

test.each([
  [
    "test_a.py",
    `# Clause: A-1, rules.md#a->b (both, really)\n@mark\ndef test_a():\n    """Clauses: A-2."""\n    f()\n\n# Clause: A-3\n\nx = 1`,
  ],
  [
    "a_test.go",
    "package a\n// Clause: A-1, a->b\nfunc TestA(t *testing.T) {\n\tf() // Clause: A-2\n}\n\n// Clause: A-3\n",
  ],
  ["tests/a.rs", "/// Clause: A-1, a->b\n#[test]\nfn a() {\n    // Clause: A-2\n    f();\n}\n\n// Clause: A-3\n"],
  [
    "ATest.java",
    "class ATest {\n  /** Clause: A-1, a->b */\n  @Test\n  void a() {\n    // Clause: A-2\n  }\n\n  // Clause: A-3\n}",
  ],
])("in %s, a citation is a comment in a test or right above it", async (path, text) => {
  const { declarations } = await languageOf(path).readTests({ path, text });
  expect(citationsIn({ path, text }, declarations).map(({ id, test }) => [id, test !== undefined])).toEqual([
    ["A-1", true],
    ["a->b", true],
    ["A-2", true],
    ["A-3", false],
  ]);
});

test("a clause's only test survives the gate if it is redundant, and is never counted if it is to go", async () => {
  const root = makeProject({
    "age.js": "export const isAdult = (age) => age >= 18;\n",
    "rules.md": [1, 2, 3, 4, 5, 6].map((number) => `- R${number}: Rule ${number}`).join("\n"),
  });
  const check = "assert.deepEqual([isAdult(17), isAdult(18)], [false, true])";
  write(root, {
    "age.test.js": `${heads["node:test"]}
import { isAdult } from "./age.js";
it("votes [R1]", () => ${check});
it("drives", () => {
  // Clause: R2, R9
  ${check};
});
it("drives too [R2] at [17, 18]", () => ${check});
it("runs [R3]", () => void isAdult(1));
it.skip("waits [R4]", () => ${check});
it("is strict [R5] [other.md#R6] [slow]", () => assert.equal(isAdult(18), false));
`,
  });
  const tested = async () =>
    (await result(root, "clauses", "rules.md")).clauses.filter((each) => each.tested).map(({ id }) => id);
  await result(root, "gate", "age.test.js", "--target", "age.js");
  expect(await tested()).toEqual(["R1", "R2", "R5"]);
  const { tests } = await result(root, "gate", "age.test.js", "--target", "age.js", "--apply", "--no-suite");
  expect(tests[1]).toMatchObject({ verdict: "redundant", stays: "it is this file's only test of clause R2" });
  expect(read(root, "age.test.js")).not.toMatch(/drives too|R3/);
  expect((await testing(root, ["clauses", "rules.md"])).stdout).toBe(`rules.md has 6 clauses: 3 with a test, 3 without.
Its test failed when last judged, so the code may break the rule:
  R5  age.test.js:10
Cited, but not in the document, which may have been reworded:
  R9  age.test.js:6
Without a test:
  R3  Rule 3 (line 3)
  R4  Rule 4 (line 4) (age.test.js:9 cites it, but it is skipped or still to be written)
  R6  Rule 6 (line 6)
With a test:
  R1  age.test.js:4
  R2  age.test.js:5
  R5  age.test.js:10
`);
});

test("a document that is missing or says nothing is refused, and one from Windows reads the same", async () => {
  const root = makeRepository({
    "empty.md": "# Title\n",
    "rules.md": Buffer.from(`\ufeff${rules.replaceAll("\n", "\r\n")}`, "utf16le"),
  });
  for (const name of ["empty.md", "lost.md"]) expect((await testing(root, ["clauses", name])).code).toBe(2);
  expect((await result(root, "clauses", "rules.md")).clauses).toMatchObject(clausesIn(rules));
});
