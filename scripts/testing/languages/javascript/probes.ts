import { createHash } from "node:crypto";
import { lineOf, type Node } from "../../../syntax/parser.ts";
import type { Instrumented, Mutant } from "../language.ts";

/** Hands out the calls that the instrumented text makes, and keeps what each number means. */
export interface Probes extends Pick<Instrumented, "mutants" | "probeLines"> {
  /** The call that records a visit. */
  visit(node: Node): string;
  /** The call that is true while this fault is switched on. */
  fault(node: Node, place: Pick<Mutant, "within" | "tier">, fault: Pick<Mutant, "operator" | "change">): string;
}

export function numberProbes(lines: string[]): Probes {
  const mutants: Mutant[] = [];
  const probeLines: number[] = [];
  const repeats = new Map<string, number>();
  const visit = (node: Node): string => `__gw(${probeLines.push(lineOf(node)) - 1})`;
  const fault: Probes["fault"] = (node, { within, tier }, { operator, change }) => {
    const line = lineOf(node);
    const identity = [within, operator, change, lines[line - 1]?.replace(/\s+/g, "")].join("\n");
    repeats.set(identity, (repeats.get(identity) ?? 0) + 1);
    const id = createHash("sha256")
      .update(`${identity}${repeats.get(identity)}`)
      .digest("hex")
      .slice(0, 10);
    mutants.push({ id, probe: probeLines.length, line, operator, change, within, tier });
    return visit(node);
  };
  return { mutants, probeLines, visit, fault };
}
