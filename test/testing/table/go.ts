import { makeRepository } from "../../support/repository.ts";
import type { Candidate, Dialect } from "./table.ts";

const source = `package shop

import "strings"

func Fee(amount int) int {
	if amount >= 100 {
		return 0
	}
	return 5
}

func Label(name string) string {
	return strings.TrimSpace(name)
}
`;

const test = (name: string, ...lines: string[]) =>
  `\nfunc Test${name}(t *testing.T) {\n${lines.join("\n").replace(/^/gm, "\t")}\n}\n`;
const equal = (got: string, want: string | number) =>
  `if got := ${got}; got != ${want} {\n\tt.Errorf("got %v", got)\n}`;

/** `external` puts the tests in the package `shop_test`. */
export function go({ version = "1.19", external = false } = {}): Dialect {
  const shop = external ? "shop." : "";
  const fee = (amount: string | number) => `${shop}Fee(${amount})`;
  const code: Record<Candidate, string> = {
    atLimit: test("AtLimit", equal(fee(100), 0)),
    farBelow: test("FarBelow", equal(fee(1), 5)),
    noAssertion: test("NoAssertion", fee(100)),
    agreesWithItself: test("AgreesWithItself", equal(fee(7), fee(7))),
    twin: test("Twin", equal(fee(100), 0)),
    expectsBug: test("ExpectsBug", equal(fee(99), 4)),
    trims: test("Trims", "seen++", equal(`${shop}Label(" a ")`, '"a"')),
    needsTrims: test("NeedsTrims", equal(fee("seen * 100"), 0)),
    everyThirdRun: test(
      "EveryThirdRun",
      'counter := filepath.Join(os.TempDir(), "counter")',
      "runs, _ := os.ReadFile(counter)",
      "os.WriteFile(counter, append(runs, 'x'), 0o600)",
      equal(fee("100 - len(runs)%3/2"), 0),
    ),
    nothingOfOurs: test("NothingOfOurs", equal("1 + 1", 2)),
    otherSource: test("OtherSource", equal(`${shop}Twice(2)`, 4)),
    skipped: test("Skipped", 't.Skip("later")'),
  };
  const textWith = (ids: Candidate[]) =>
    [
      `package shop${external ? "_test" : ""}\n\nimport (\n`,
      ids.includes("everyThirdRun") ? '\t"os"\n\t"path/filepath"\n' : "",
      `\t"testing"\n${external ? '\n\t"example.com/shop"\n' : ""})\n\nvar seen int\n`,
      test("CostsFive", equal(fee(50), 5)),
      ...ids.map((id) => code[id]),
    ].join("");
  const root = makeRepository({
    "go.mod": `module example.com/shop\n\ngo ${version}\n`,
    "fee.go": source,
    "twice.go": "package shop\n\nfunc Twice(n int) int { return n * 2 }\n",
    "fee_test.go": textWith([]),
  });
  const names = Object.fromEntries(Object.entries(code).map(([id, text]) => [id, /Test\w+/.exec(text)?.[0]]));
  return { root, file: "fee_test.go", target: "fee.go", names: names as Dialect["names"], textWith };
}
