import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { builtHelper } from "../support/helper.ts";
import { read } from "../support/repository.ts";
import { makePythonProject, pytest } from "../toolchains/python-project.ts";
import { type Measure, node } from "./measure.ts";

const source = `def subtotal(lines):
    total = 0
    for price, quantity in lines:
        if quantity <= 0:
            raise ValueError("A quantity must be positive")
        total += price * quantity
    return total


def discount(amount, code):
    name = code.strip().upper()
    if name == "TENTH" and amount >= 50:
        return round(amount / 10)
    if name == "FIVE" or name == "FIVER":
        return min(5, amount)
    return 0


def shipping(amount, grams, abroad):
    if amount >= 100 and not abroad:
        return 0
    base = 9 if grams > 2000 else 4
    return base * 2 + 3 if abroad else base


def instalments(amount, most):
    count, rest = divmod(amount, most)
    parts = [most] * count
    if rest > 0:
        parts.append(rest)
    return parts
`;

const cases = [
  ["subtotal([(3, 2), (4, 1)])", "10"],
  ["subtotal([])", "0"],
  ['discount(50, "TENTH")', "5"],
  ['discount(49, "TENTH")', "0"],
  ['discount(56, "TENTH")', "6"],
  ['discount(20, "five")', "5"],
  ['discount(20, " FIVER ")', "5"],
  ['discount(3, "FIVE")', "3"],
  ['discount(80, "HALF")', "0"],
  ["shipping(100, 10, False)", "0"],
  ["shipping(99, 2000, False)", "4"],
  ["shipping(99, 2001, False)", "9"],
  ["shipping(500, 10, True)", "11"],
  ["shipping(5, 3000, True)", "21"],
  ["instalments(20, 10)", "[10, 10]"],
  ["instalments(21, 10)", "[10, 10, 1]"],
  ["instalments(3, 10)", "[3]"],
  ["instalments(0, 10)", "[]"],
];

const tests = `import pytest
from order import discount, instalments, shipping, subtotal

def test_refuses():
    with pytest.raises(ValueError, match="positive"):
        subtotal([(1, 0)])
${cases.map(([call, value], at) => `def test_${at}():\n    assert ${call} == ${value}\n`).join("")}`;

/** The module has no loop that a fault could make endless, so neither side waits for a timeout. */
export default function mutate(): Measure {
  const files = { "src/order.py": source, "tests/test_order.py": tests, "setup.cfg": "[mutmut]\nsource_paths=src\n" };
  const root = makePythonProject(files, [pytest, "mutmut==3.10.0"]);
  const clear = () => rmSync(join(root, "mutants"), { recursive: true, force: true });
  const subject = () => JSON.parse(node(root, builtHelper("testing"), "mutate", "src/order.py", "--fresh", "--json"));
  const baseline = () => {
    execFileSync(".venv/bin/python", ["-m", "mutmut", "run"], { cwd: root, env: { PATH: process.env.PATH } });
    const codes = Object.values(JSON.parse(read(root, "mutants/src/order.py.meta")).exit_code_by_key);
    clear();
    return codes;
  };
  const { total, caught } = subject();
  const codes = baseline();
  const killed = codes.filter((code) => code === 1).length;
  const name = `a cold mutate under pytest (${caught} of ${total} caught) against mutmut (${killed} of ${codes.length})`;
  return { name, target: 1, samples: 5, subject, baseline };
}
