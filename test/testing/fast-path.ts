// Speed never changes a verdict: the fast path must find what one new process for each fault finds.
import { expect } from "vitest";
import { result } from "./project.ts";

/** Module state, a cache that one test fills for the next, a timer, and a dependency to mock. */
export const stateful = {
  "send.js": "export function send() {\n  throw new Error('no network');\n}\n",
  "a.js": `import { send } from "./send.js";
let last = 0;
let rate;
export const nextId = () => ++last;
export function currentRate() {
  rate ??= 4;
  return rate;
}
export function later() {
  setTimeout(send, 500);
}
`,
};

/** `rest` has the tests that need the runner's own mocks and timers. The first tests need `it`, `beforeEach` and `assert`. */
export const statefulTests = (rest = "") => `
let id;
beforeEach(() => { id = nextId(); });
it("fills the cache", () => { currentRate(); });
it("reads the cache", () => assert.equal(currentRate(), 4));
it("gives rising ids", () => assert.equal(nextId(), id + 1));
${rest}
`;

export async function checkFastPath(root: string, source: string) {
  const fates = async (...flags: string[]) => {
    const { files } = await result(root, "mutate", source, ...flags);
    return files[0].faults.map(({ line, change, fate }) => `${line}: ${change}: ${fate}`);
  };
  const fast = await fates();
  expect(fast).toEqual(await fates("--isolate"));
  expect(fast.filter((fate) => fate.endsWith("caught")).length).toBeGreaterThan(3);
  return fast as string[];
}
