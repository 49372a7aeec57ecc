import { boost } from "../../churn.ts";
import type { CoverageResult, Risk } from "../result.ts";
import { weights } from "./risk.ts";
import { codeLines, isCode, isTestPath, type Sources } from "./sources.ts";

/** `cart.ts`, `cart/index.ts`, `test_cart.py` and `CartTest.java` are all about "cart", as is `carts.rb`. */
function subjectOf(path: string): string {
  const [folder = "", file = ""] = `/${path}`.split("/").slice(-2);
  const stem = file.replace(/([._-](tests?|spec)|Tests?|IT|Spec)?\.\w+$|^test[-_]/g, "");
  return (/^(index|mod|__init__)$/.test(stem) ? folder : stem).toLowerCase().replace(/s$/, "");
}

/** Source files with no test file of their name. It says nothing of which lines run. */
export function estimate(
  candidates: { path: string; risk: Risk }[],
  files: string[],
  sources: Sources,
  churns: Map<string, number>,
): CoverageResult["estimate"] {
  const tested = new Set(
    files
      .filter((path) => isCode(path) && isTestPath(path))
      .map(subjectOf)
      .flatMap((name) => [name, ...name.split(/[-_.]/)]),
  );
  const score = (file: { risk: Risk; churn: number; codeLines: number }): number =>
    weights[file.risk.class] * boost(file.churn) * boost(file.codeLines);
  return candidates
    .filter(({ path }) => !tested.has(subjectOf(path)) && !sources.lines(path).includes("#[cfg(test)]"))
    .map(({ path, risk }) => ({
      path,
      codeLines: codeLines(path, sources.lines(path)).length,
      risk,
      churn: churns.get(path) ?? 0,
    }))
    .sort((one, other) => score(other) - score(one));
}
