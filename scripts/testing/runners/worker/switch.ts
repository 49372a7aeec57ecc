import { canary, type Request } from "../protocol.ts";

/** What the probes have seen since the count began. */
export interface Tally {
  probes: Set<number>;
  steps: number;
}

const protocolNames = /^(then|toJSON|asymmetricMatch|\$\$typeof|nodeType|inspect|_isMockFunction|@@.*)$/;

/** One constant on which every property and every call works, and gives the same constant. */
const anything: unknown = new Proxy(function unrelated() {}, {
  apply: () => anything,
  set: () => true,
  get: (own, name) =>
    typeof name === "symbol" || name in Object.prototype || protocolNames.test(name)
      ? Reflect.get(own, name)
      : anything,
});

/** Connects the target's probes to this round. `current` gives the tally that a visit counts towards. */
export function setSwitch({ mutant, limits }: Request, current: () => Tally): void {
  const mostSteps = limits?.steps ?? Number.POSITIVE_INFINITY;
  const hit = (probe: number): boolean => {
    const tally = current();
    if (mutant === canary) throw new Error("Groundwork's canary: this run must fail");
    // It throws at every probe from here on, so a loop that catches errors still ends.
    if (++tally.steps > mostSteps) throw new RangeError("Groundwork stopped an endless loop");
    tally.probes.add(probe);
    return probe === mutant;
  };
  Object.defineProperty(globalThis, "__groundwork", { value: { hit, anything }, configurable: true });
}
