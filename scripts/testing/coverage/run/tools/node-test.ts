import { isAbsolute, join } from "node:path";
import { isAside } from "../../../../detect/aside.ts";
import { isTestFile } from "../../../languages/javascript/paths.ts";
import { junitTests } from "../results.ts";
import type { Package, Tool } from "../tool.ts";
import { callOf, expand, javascript, scriptEnv, withoutFlags } from "./node.ts";
import { isInstalled, isNode, lacking } from "./node-installs.ts";

const switches = /^--(test|watch|experimental-test-coverage|test-update-snapshots)$/;
const valued = /^--(watch-path|test-reporter(-destination)?|test-coverage-(lines|branches|functions))$/;

/** Node counts a file without tests as one passing test, named by its path. */
const withoutEmptyFiles = (xml: string): string =>
  xml.replace(/<testcase name="([^"]*\.[cm]?[jt]sx?)"[^>]*\/>/g, (tag, name: string) =>
    isAbsolute(name) || !name.includes(" ") ? "" : tag,
  );

/** No manifest names node:test, so without a script only the tests show it. */
const importsIt = ({ files, folder }: Package): boolean =>
  files
    .filter((file) => isTestFile(file) && !isAside(file))
    .slice(0, 20)
    .some((file) => /["']node:test["']/.test(folder.text(file)));

export const nodeTest: Tool = {
  id: "node:test",
  ...javascript,
  fits: (each) =>
    each.framework === "node-test" ||
    (isNode(each) && !each.framework && !each.folder.has("deno.json", "deno.jsonc") && importsIt(each)),
  async plan(job, machine) {
    const call = callOf(job, /^(node|tsx)$/, ({ args }) => args.includes("--test"));
    const needsTsx = call?.program === "tsx";
    if (needsTsx && !isInstalled(job, "tsx")) return lacking(job, ["tsx"]);
    const given = withoutFlags(call?.args ?? [], switches, valued).flatMap((word, at, all) =>
      /^--test-[\w-]+(pattern|include|exclude)$/.test(all[at - 1] ?? "") ? [word] : expand(job, word),
    );
    // Left to itself, Node runs the inner packages' tests too, and Node 20 finds no TypeScript file.
    const namesNone = given.every(
      (word, at) => word.startsWith("-") || /^(-r|--(import|require|loader))$/.test(given[at - 1] ?? ""),
    );
    const own = job.files.filter((file) => !job.apart.some((folder) => file.startsWith(`${folder}/`)));
    const tests = own.filter((file) => isTestFile(file) || /(^|\/)test\/.*\.[cm]?js$/.test(file));
    const listsThem = namesNone && (job.apart.length > 0 || tests.every((file) => /tsx?$/.test(file)));
    const report = join(job.output, "lcov.info");
    const results = join(job.output, "results.xml");
    const reporters = Object.entries({ spec: "stdout", lcov: report, junit: results });
    const args = [
      "--test",
      "--experimental-test-coverage",
      ...reporters.flatMap(([name, to]) => [`--test-reporter=${name}`, `--test-reporter-destination=${to}`]),
      ...(needsTsx ? ["--import=tsx"] : []),
      ...(tests.some((file) => /tsx?$/.test(file)) ? ["--enable-source-maps"] : []),
      ...given,
      ...(listsThem ? tests.map((file) => `./${file}`) : []),
    ];
    return {
      // Under another run of node:test, Node would report to that one.
      env: { NODE_TEST_CONTEXT: undefined, NODE_NO_WARNINGS: "1", ...scriptEnv(job, machine, call) },
      run: { command: process.execPath, args },
      reports: () => [report],
      results: () => [results],
      tests: (texts) => junitTests(texts.map(withoutEmptyFiles)),
    };
  },
};
