import type { Files } from "../../support/repository.ts";
import type { Candidate, Dialect } from "./table.ts";

const source = `def fee(amount):
    return 0 if amount >= 100 else 5


def label(name):
    return name.strip()
`;

/** A pair is a value and what it must equal. */
const bodies: Record<Candidate, (string | [string, string])[]> = {
  atLimit: [["fee(100)", "0"]],
  farBelow: [["fee(1)", "5"]],
  noAssertion: ["fee(100)"],
  agreesWithItself: [["fee(7)", "fee(7)"]],
  twin: [["fee(100)", "0"]],
  expectsBug: [["fee(99)", "4"]],
  trims: ['seen.append("trimmed")', ['label(" a ")', '"a"']],
  needsTrims: [["fee(len(seen) * 100)", "0"]],
  everyThirdRun: [
    'with open(os.path.join(gettempdir(), "counter"), "a") as counter:',
    '    counter.write("x")',
    ["fee(1 if os.path.getsize(counter.name) % 3 == 0 else 100)", "0"],
  ],
  nothingOfOurs: [["1 + 1", "2"]],
  otherSource: [["twice(2)", "4"]],
  skipped: ["pass"],
};

const names = Object.fromEntries(
  Object.keys(bodies).map((id) => [id, `test_${id.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}`]),
) as Dialect["names"];

const indent = (code: string) => code.replace(/^(?=.)/gm, "    ");

export function python(style: "pytest" | "unittest", makeProject: (files: Files) => string): Dialect {
  const isPlain = style === "pytest";
  const define = (name: string, lines: (typeof bodies)[Candidate]) => {
    const equal = ([got, wanted]) => (isPlain ? `assert ${got} == ${wanted}` : `self.assertEqual(${got}, ${wanted})`);
    const body = lines.map((line) => (typeof line === "string" ? line : equal(line))).join("\n");
    const skip = name === names.skipped ? `@${isPlain ? "pytest.mark.skip" : 'unittest.skip("later")'}\n` : "";
    return `${skip}def ${name}(${isPlain ? "" : "self"}):\n${indent(body)}\n`;
  };
  const textWith = (ids: Candidate[]) => {
    const tests = [define("test_costs_5", [["fee(50)", "5"]]), ...ids.map((id) => define(names[id], bodies[id]))];
    return [
      ids.includes("everyThirdRun") ? "import os\nfrom tempfile import gettempdir\n\n" : "",
      `import ${style}\n\nfrom shop.fee import fee, label\nfrom shop.twice import twice\n\nseen = []\n\n\n`,
      isPlain ? tests.join("\n\n") : `class FeeTest(unittest.TestCase):\n${indent(tests.join("\n"))}`,
    ].join("");
  };
  const [file, target] = ["tests/test_fee.py", "src/shop/fee.py"];
  const root = makeProject({
    "src/shop/__init__.py": "",
    [target]: source,
    "src/shop/twice.py": "def twice(n):\n    return n * 2\n",
    [file]: textWith([]),
  });
  return { root, file, target, names, textWith };
}
