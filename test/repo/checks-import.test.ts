import { expect, test } from "vitest";
import { importChecks } from "../../scripts/repo/checks/import.ts";
import { savedAs } from "../support/encodings.ts";
import { makeFolder } from "../support/repository.ts";

const from = ".claude/checker.json";
const ruff = { name: "ruff", command: "uv", args: ["run", "ruff", "format", "$FILE"], parser: "ruff", _auto: true };
const own = { name: "No TODO", command: "./todo.sh", args: ["$FILE"] };
const imported = (...environments) => importChecks(makeFolder({ [from]: JSON.stringify({ environments }) }));

test.each(Object.entries(savedAs))("carries checks over from a file in %s", (_, save) => {
  const environments = [
    { name: "api", paths: ["./services/api/"], checks: { ".py, .pyi": [ruff] } },
    { name: "root", paths: ["."], exclude: ["dist/**"], checks: { ".ts": [own] } },
  ];
  const text = save(JSON.stringify({ environments }, null, 2).replaceAll("\n", "\r\n"));
  expect(importChecks(makeFolder({ [from]: text, ".claude/checkmate.json": text }))).toEqual({
    checks: {
      "ruff-api": { kind: "format", extensions: [".py", ".pyi"], run: ["uv", ...ruff.args], paths: ["services/api"] },
      "no-todo": {
        kind: "lint",
        extensions: [".ts"],
        run: ["./todo.sh", "$FILE"],
        exclude: ["dist/**", "services/api"],
        from,
      },
    },
    skipped: [],
  });
});

test("the first environment that matches wins, unless it excludes the place", () => {
  const web = { name: "web", paths: ["web"], checks: { ".ts": [own] } };
  expect(imported({ paths: ["."] }, web)).toEqual({
    checks: {},
    skipped: [expect.stringContaining("environment web")],
  });
  expect(imported({ paths: ["."], exclude: ["web/**"] }, web).checks["no-todo-web"].paths).toEqual(["web"]);
});

test("names what it cannot carry over", () => {
  const tsc = { name: "types", command: "npx", args: ["tsc", "--noEmit"] };
  const { checks, skipped } = imported(
    { paths: ["../other"], checks: { ".js": [own] } },
    {
      paths: ["src"],
      checks: { ".ts": [tsc, { name: "odd", args: ["$FILE"] }, { ...own, parser: { pattern: "x" } }] },
    },
  );
  expect(Object.keys(checks)).toEqual(["no-todo-2"]);
  expect(skipped).toEqual(
    ["paths are not valid", "whole project", "not text", "the parser"].map((each) => expect.stringContaining(each)),
  );
});

test("a malformed file is named with its line, and a missing one is nothing", () => {
  expect(importChecks(makeFolder({ [from]: '{\n"environments": [\n}' })).skipped[0]).toContain(`${from}:3:`);
  expect(importChecks(makeFolder())).toEqual({ checks: {}, skipped: [] });
});
