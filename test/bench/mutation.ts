// A module of our own with about a hundred faults, and its tests, for the measures of `mutate` and the gate.
import { write } from "../support/repository.ts";
import { makeProject } from "../testing/project.ts";
import { installed } from "../toolchains/packages.ts";

const source = `export interface Line { price: number; quantity: number }

export function subtotal(lines: Line[]): number {
  let sum = 0;
  for (const { price, quantity } of lines) {
    if (quantity <= 0) throw new RangeError("A quantity must be positive");
    sum += price * quantity;
  }
  return sum;
}

export function discount(amount: number, code: string): number {
  const name = code.trim().toUpperCase();
  if (name === "TENTH" && amount >= 50) return Math.round(amount / 10);
  if (name === "FIVE" || name === "FIVER") return Math.min(5, amount);
  return 0;
}

export function shipping(amount: number, grams: number, abroad: boolean): number {
  if (amount >= 100 && !abroad) return 0;
  const base = grams > 2000 ? 9 : 4;
  return abroad ? base * 2 + 3 : base;
}

export function instalments(amount: number, most: number): number[] {
  const parts: number[] = [];
  let left = amount;
  while (left > most) {
    parts.push(most);
    left -= most;
  }
  if (left > 0) parts.push(left);
  return parts;
}

export function points(amount: number, years: number): number {
  const bonus = years >= 3 ? 2 : 1;
  return amount < 10 ? 0 : amount * bonus;
}
`;

const cases = [
  ["adds lines", "subtotal([{ price: 3, quantity: 2 }, { price: 4, quantity: 1 }])", "10"],
  ["is nothing for no lines", "subtotal([])", "0"],
  ["takes a tenth from 50", 'discount(50, "TENTH")', "5"],
  ["takes no tenth below 50", 'discount(49, "TENTH")', "0"],
  ["rounds a tenth", 'discount(56, "TENTH")', "6"],
  ["ignores case", 'discount(20, "five")', "5"],
  ["ignores spaces", 'discount(20, " FIVER ")', "5"],
  ["never exceeds the amount", 'discount(3, "FIVE")', "3"],
  ["knows no other code", 'discount(80, "HALF")', "0"],
  ["is free from 100", "shipping(100, 10, false)", "0"],
  ["costs 4 below 100", "shipping(99, 2000, false)", "4"],
  ["costs 9 when heavy", "shipping(99, 2001, false)", "9"],
  ["is never free abroad", "shipping(500, 10, true)", "11"],
  ["doubles a heavy parcel abroad", "shipping(5, 3000, true)", "21"],
  ["splits evenly", "instalments(20, 10)", "[10, 10]"],
  ["puts the rest last", "instalments(21, 10)", "[10, 10, 1]"],
  ["leaves a small amount whole", "instalments(3, 10)", "[3]"],
  ["has none for nothing", "instalments(0, 10)", "[]"],
  ["gives no points below 10", "points(9, 0)", "0"],
  ["doubles points from the third year", "points(10, 3) - points(10, 2)", "10"],
];

export const testFile = "test/order.test.ts";
export const target = "src/order.ts";

/** `price` is used by one test alone, so that a measure can edit that test. */
export const tests = (price = 1) => `import { expect, it } from "vitest";
import { discount, instalments, points, shipping, subtotal } from "../src/order.ts";

it("multiplies and refuses", () => {
  expect(subtotal([{ price: ${price}, quantity: 3 }])).toBe(${3 * price});
  expect(() => subtotal([{ price: 1, quantity: 0 }])).toThrow("positive");
});
${cases.map(([name, call, value]) => `it("${name}", () => {\n  expect(${call}).toEqual(${value});\n});`).join("\n")}
`;

/** The tests are not committed, so the gate takes them all as new. */
export function makeOrders() {
  const packages = installed("vitest@4.1.12", "@stryker-mutator/core@9.6.1", "@stryker-mutator/vitest-runner@9.6.1");
  const stryker = {
    testRunner: "vitest",
    mutate: [target],
    reporters: ["json"],
    tsconfigFile: "none",
    plugins: ["@stryker-mutator/vitest-runner"],
  };
  const files = {
    ".gitignore": "node_modules\nreports\n.stryker-tmp\n",
    "stryker.config.json": JSON.stringify(stryker),
    [target]: source,
  };
  const root = makeProject(files, { scripts: { test: "vitest run" } }, packages);
  write(root, { [testFile]: tests() });
  return root;
}
