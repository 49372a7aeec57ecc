import { join } from "node:path";
import { plugin } from "../../scripts/testing/commands.ts";
import { call } from "../support/helper.ts";
import { commitAll, type Files, git, makeFolder, write } from "../support/repository.ts";

export const plan = `# Coupon codes

## Prerequisites

- Sign in as \`zoë@example.com\`.

## Happy path

1. Enter the code \`SAVE10\`.
   - Verify: the total is 18.00 €.
   - Covers: \`src/cart.js\`

## Edge and error cases

2. Enter \`SAVE10\` again.
   - Verify: "Already applied" appears.

## Visual checks

3. Narrow the window to 360 pixels.
   - Verify: the code stays on one line.

## Not covered

- \`test/\`: automated tests.
`;

/** A topic branch that `plan` covers. It stands alone, or the other tests' shops would be its companions. */
export function shop(files: Files = {}) {
  const root = join(makeFolder(), "shop");
  write(root, { "src/cart.js": "export function total() {\n  return 20;\n}\n", ...files });
  git(root, "init", "-qb", "main");
  commitAll(root);
  git(root, "switch", "-qc", "feature/SHOP-12-coupon-codes");
  write(root, {
    "src/cart.js": "export function total() {\n  return 18; // usage: shop <coupon>\n}\n",
    "test/cart.test.js": "// none yet\n",
  });
  commitAll(root);
  return root;
}

export const testPlan = (root: string, argv: string[] = [], input: string | Buffer = "") =>
  call(plugin, root, ["test-plan", ...argv], {
    stdin: async () => Buffer.from(input),
    now: () => new Date(2026, 2, 9, 23, 30),
  });
