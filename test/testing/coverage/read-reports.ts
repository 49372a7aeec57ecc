import { join } from "node:path";
import { readReports } from "../../../scripts/testing/coverage/read/read.ts";
import { makeContext } from "../../support/helper.ts";
import { type Files, makeFolder, write } from "../../support/repository.ts";

export const lcovOf = (...paths: string[]) => paths.map((path) => `SF:${path}\nDA:1,1\nend_of_record\n`).join("");

/** Writes reports into a folder that holds `sources`, and reads them. */
export function readIn(sources: Files, reports: Files | ((root: string) => Files), base?: string) {
  const root = makeFolder(sources);
  const saved = typeof reports === "function" ? reports(root) : reports;
  write(root, saved);
  const files = Object.keys(saved).map((path) => ({ path: join(root, path), base }));
  return readReports(makeContext("testing", root), { root, files: Object.keys(sources) }, files);
}

/** Reads reports that are about no file of the repository. */
export const readAll = (...reports: (string | Buffer)[]) =>
  readIn({}, Object.fromEntries(reports.map((report, at) => [`report${at}`, report])));

/** What every format can say of one file. A line has no branches, or `total` of which the first `covered` were taken. */
export interface Measured {
  path: string;
  lines: { line: number; hits: number; covered: number; total: number }[];
}

type Line = Measured["lines"][number];
const each = <Item>(items: Item[], text: (item: Item, at: number) => string) => items.map(text).join("\n");
const ways = ({ covered, total }: Line) => Array.from({ length: total }, (_, way) => (way < covered ? 1 : 0));
const byPath = (files: Measured[], value: (lines: Line[]) => unknown) =>
  Object.fromEntries(files.map(({ path, lines }) => [path, value(lines)]));
const place = (line: number) => ({ start: { line, column: 0 }, end: { line, column: 9 } });
const xml = (body: string) => `<?xml version="1.0"?>\n${body}\n`;

export const writers: Record<string, (files: Measured[]) => string> = {
  lcov: (files) =>
    each(files, ({ path, lines }) => {
      const records = lines.flatMap((one) => [
        `DA:${one.line},${one.hits}`,
        ...ways(one).map((hits, way) => `BRDA:${one.line},0,${way},${one.hits ? hits : "-"}`),
      ]);
      return ["TN:", `SF:${path}`, "FN:1,total", ...records, "LF:99", "LH:99", "BRF:9", "end_of_record\n"].join("\n");
    }),
  go: (files) =>
    `mode: count\n${each(files, ({ path, lines }) => each(lines, ({ line, hits }) => `${path}:${line}.2,${line}.9 1 ${hits}`))}\n`,
  cobertura(files) {
    const lineOf = ({ line, hits, covered, total }: Line) =>
      `<line number="${line}" hits="${hits}" ${total ? `condition-coverage="0% (${covered}/${total})"` : ""}/>`;
    const classes = each(
      files,
      ({ path, lines }) => `<class filename="${path}"><lines>${each(lines, lineOf)}</lines></class>`,
    );
    return xml(
      `<coverage lines-valid="99"><packages><package><classes>${classes}</classes></package></packages></coverage>`,
    );
  },
  jacoco(files) {
    const lineOf = ({ line, hits, covered, total }: Line) =>
      `<line nr="${line}" mi="1" ci="${hits}" mb="${total - covered}" cb="${covered}"/>`;
    const sources = each(files, ({ path, lines }) => `<sourcefile name="${path}">${each(lines, lineOf)}</sourcefile>`);
    const doctype = '<!DOCTYPE report PUBLIC "-//JACOCO//DTD Report 1.1//EN" "report.dtd">';
    return xml(`${doctype}<report><package name="">${sources}</package></report>`);
  },
  clover(files) {
    const lineOf = ({ line, hits, covered, total }: Line) =>
      `<line num="${line}" count="${hits}" type="${total ? "cond" : "stmt"}" truecount="${covered}" falsecount="${total - covered}"/>`;
    const sources = each(files, ({ path, lines }) => `<file name="short" path="${path}">${each(lines, lineOf)}</file>`);
    return xml(`<coverage><project>${sources}</project></coverage>`);
  },
  opencover(files) {
    const pointsOf = (one: Line) =>
      `<SequencePoint vc="${one.hits}" sl="${one.line}"/>` +
      each(ways(one), (hits, way) => `<BranchPoint vc="${hits}" sl="${one.line}" offset="1" path="${way}"/>`);
    const modules = each(
      files,
      ({ path, lines }) =>
        `<Module><Files><File uid="1" fullPath="${path}"/></Files><Method><FileRef uid="1"/>${each(lines, pointsOf)}</Method></Module>`,
    );
    return xml(`<CoverageSession><Modules>${modules}</Modules></CoverageSession>`);
  },
  istanbul: (files) =>
    JSON.stringify(
      byPath(files, (lines) => ({
        statementMap: { ...lines.map(({ line }) => place(line)) },
        s: { ...lines.map(({ hits }) => hits) },
        branchMap: { ...lines.map(({ line }) => ({ loc: place(line) })) },
        b: { ...lines.map(ways) },
      })),
    ),
  "coveragepy-json"(files) {
    const arcs = (lines: Line[], taken: number) =>
      lines.flatMap((one) => ways(one).flatMap((hits, way) => (hits === taken ? [[one.line, way - 1]] : [])));
    const value = (lines: Line[]) => ({
      executed_lines: lines.filter(({ hits }) => hits).map(({ line }) => line),
      missing_lines: lines.filter(({ hits }) => !hits).map(({ line }) => line),
      executed_branches: arcs(lines, 1),
      missing_branches: arcs(lines, 0),
    });
    return JSON.stringify({ meta: {}, files: byPath(files, value) });
  },
  simplecov(files) {
    const value = (lines: Line[]) => ({
      lines: Array.from(
        { length: lines.at(-1)?.line ?? 0 },
        (_, at) => lines.find(({ line }) => line === at + 1)?.hits ?? null,
      ),
      branches: Object.fromEntries(
        lines.map((one) => [
          `[:case, 0, ${one.line}, 0, ${one.line}, 9]`,
          Object.fromEntries(ways(one).map((hits, way) => [`[:when, ${way}, ${one.line}, 2, ${one.line}, 9]`, hits])),
        ]),
      ),
    });
    return JSON.stringify({ RSpec: { coverage: byPath(files, value) } });
  },
  "llvm-cov-json"(files) {
    const fileOf = ({ path, lines }: Measured) => ({
      filename: path,
      segments: lines.flatMap(({ line, hits }) => [
        [line, 1, hits, true, true, false],
        [line, 9, 0, false, false, false],
      ]),
      branches: lines.filter(({ total }) => total).map((one) => [one.line, 1, one.line, 5, ...ways(one), 0, 0, 4]),
    });
    return JSON.stringify({ data: [{ files: files.map(fileOf) }] });
  },
};
