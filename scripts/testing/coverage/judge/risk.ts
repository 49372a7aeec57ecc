import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Ratio } from "../read/coverage.ts";
import type { Risk, RiskClass } from "../result.ts";
import { whyExcluded } from "./sources.ts";

const targets: Record<RiskClass, number | null> = { critical: 95, business: 85, infrastructure: 70, excluded: null };

/** How much more a gap matters than one in infrastructure. */
export const weights: Record<RiskClass, number> = { critical: 4, business: 2, infrastructure: 1, excluded: 0 };

const words: [RiskClass, RegExp][] = [
  [
    "critical",
    /^(o?auth[nz2]?|authenticat\w+|authori[sz]\w+|login|sessions?|passwords?|credentials?|jwt|permissions?|acl|rbac|security)$/,
  ],
  ["critical", /^(pay|payments?|payouts?|billing|invoices?|checkout|charges?|refunds?|ledger|wallets?|stripe)$/],
  ["critical", /^(crypto|cryptography|(en|de)crypt\w*|ciphers?|signing|secrets?)$/],
  ["critical", /^(db|databases?|persist\w*|repositor(y|ies)|dao|storage|sql|orm|transactions?)$/],
  [
    "infrastructure",
    /^(config|configuration|settings|log|logs|logger|logging|metrics|telemetry|tracing|infra|infrastructure)$/,
  ],
  ["infrastructure", /^(cli|cmd|bin|main|bootstrap|setup|scripts?|tools|tooling|deploy|build|middlewares?|adapters?)$/],
];

export const riskOf = (kind: RiskClass, reason: string, inferred = true): Risk => ({
  class: kind,
  target: targets[kind],
  inferred,
  reason,
});

/** Most paths hold no such word even as a part. One search shows that, which counts in a report of thousands. */
const anyWord = new RegExp(words.map(([, { source }]) => source.slice(1, -1)).join("|"), "i");
const ordinary = riskOf("business", "no word of risk in its path");

/** By the words of the path, so `AuthService.java` is critical and `author.ts` is not. */
function infer(path: string): Risk {
  const excluded = whyExcluded(path);
  if (excluded) return riskOf("excluded", excluded);
  if (!anyWord.test(path)) return ordinary;
  const own = path
    .replace(/(^|\/)src\/main\//, "/")
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3 $2$4")
    .toLowerCase()
    .split(/[^a-z\d]+/);
  for (const [kind, pattern] of words) {
    const word = own.find((each) => pattern.test(each));
    if (word) return riskOf(kind, word);
  }
  return ordinary;
}

/** The config and its parsers are loaded only where there is one, as they cost more than reading a small report. */
export async function riskRater(root: string): Promise<(path: string) => Risk> {
  if (!["config.yaml", "local.yaml"].some((name) => existsSync(join(root, ".groundwork", name)))) return infer;
  const [{ configSection, readConfig }, { sections }, { default: picomatch }] = await Promise.all([
    import("../../../core/config.ts"),
    import("../../config.ts"),
    import("picomatch"),
  ]);
  const rules = Object.entries(configSection(readConfig(root), "coverage", sections.coverage).targets ?? {}).map(
    ([glob, value]) => {
      const tidy = glob.replace(/^\.?\/|\/$/g, "") || "**";
      return {
        glob,
        value,
        matches: picomatch([tidy, ...(tidy.startsWith("!") ? [] : [`${tidy}/**`])], { dot: true }),
      };
    },
  );
  return (path) => {
    const rule = rules.findLast(({ matches }) => matches(path));
    const inferred = infer(path);
    // A broad glob such as `src/**` is not meant for the tests and generated files below it.
    if (
      !rule ||
      (inferred.class === "excluded" && /^(test|generated|vendored)/.test(inferred.reason) && rule.glob !== path)
    )
      return inferred;
    if (typeof rule.value === "string") return riskOf(rule.value, rule.glob, false);
    return {
      class: inferred.class === "excluded" ? "business" : inferred.class,
      target: rule.value,
      inferred: false,
      reason: rule.glob,
    };
  };
}

/** `excused` of the uncovered ones are left out. Whole numbers are compared, so 84.99% is below 85. */
export function isBelow({ target }: Risk, ratio: Ratio | null, excused = 0): boolean {
  return target !== null && ratio !== null && ratio.covered * 100 < target * (ratio.total - excused);
}
