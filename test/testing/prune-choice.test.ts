import fc from "fast-check";
import { expect, test } from "vitest";
import { choose } from "../../scripts/testing/prune/choose.ts";
import { bugNamedBy, limitsOn } from "../../scripts/testing/prune/protected.ts";

const standing = (items: number[], catches = true) => ({
  name: "a test",
  isTitledAsBoundary: false,
  trace: {},
  merits: [{ catches, own: items.map((item): [string, string] => [`${item}`, `does ${item}`]) }],
});

test("the tests that stay do all that the others did, and none of them could go too", () => {
  const some = fc.array(fc.tuple(fc.uniqueArray(fc.nat(7), { minLength: 1 }), fc.boolean()), { minLength: 1 });
  fc.assert(
    fc.property(some, (tests) => {
      const verdicts = choose(
        tests.map(([items, catches]) => standing(items, catches)),
        [],
      ).map(({ verdict }) => verdict);
      const itemsOf = (wanted: string, but = -1) =>
        tests.flatMap(([items], at) => (verdicts[at] === wanted && at !== but ? items : []));
      expect(itemsOf("keep")).toEqual(expect.arrayContaining(itemsOf("redundant")));
      for (const [at, [items, catches]] of tests.entries()) {
        expect(verdicts[at] === "hollow").toBe(!catches);
        if (verdicts[at] === "keep") expect(items.some((item) => !itemsOf("keep", at).includes(item))).toBe(true);
      }
    }),
    { seed: 6 },
  );
});

test.each([
  ["rounds (#412)", "", "#412"],
  ["test_issue_88", "", "issue 88"],
  ["TestPAY_12", "", undefined],
  ["test_PAY_12_rounds", "", "PAY_12"],
  ["TestRoundingRegression", "", "Regression"],
  ["rounds", "// See SHOP-7.", "SHOP-7"],
  ["rounds", "# https://example.com/shop/issues/5", "a link"],
  ["reads UTF-8", "", undefined],
  ["debugs", 'color("#123");', undefined],
])("%s %s names %s", (name, line, bug) => {
  const declaration = { line: 1, lastLine: 1 };
  expect(bugNamedBy({ path: [name], declaration } as never, [line])).toBe(bug);
});

test("a comparison's limit may be a constant of its file", () => {
  expect(limitsOn("return total >= FREE_FROM || n < 3 ? 0 : 5;", "const FREE_FROM: number = 5_000;")).toEqual([
    3, 5000,
  ]);
});
