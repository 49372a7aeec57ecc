import { delimiter } from "node:path";
import { expect, test } from "vitest";
import { exampleIn } from "../support/references.ts";
import { cleanEnv, type Files, makeFolder, makeRepository, read, write } from "../support/repository.ts";
import { testing, verdicts } from "../testing/project.ts";

const env = { ...cleanEnv, PATH: `${cleanEnv.PATH}${delimiter}/usr/lib/qt6/bin`, LC_ALL: "C.UTF-8" };

/** Adds the files, takes the config from the gate's own advice, and applies the verdicts. */
async function gate(committed: Files, added: Files, file: string) {
  const root = makeRepository({ ".gitignore": "build\n", ...committed });
  write(root, added);
  const { stderr } = await testing(root, ["gate", file], { env });
  write(root, { ".groundwork/config.yaml": `commands: {test: "true"}\n${stderr.slice(stderr.indexOf("runners:"))}` });
  const outcome = await testing(root, ["gate", file, "--apply", "--budget", "170", "--json"], {
    env: { ...env, MARK: `${makeFolder()}/mark` },
  });
  expect(outcome.stderr).toBe("");
  return { root, ...outcome.json() };
}

test("CTest judges the tests that are newly registered for a file", async () => {
  const cmake = (...names: string[]) => `cmake_minimum_required(VERSION 3.21)
project(shop C)
enable_testing()
add_executable(checks cart_test.c)
add_test(NAME elsewhere COMMAND false)
${names.map((name) => `add_test(NAME cart_${name} COMMAND checks ${name})`).join("\n")}
`;
  const code = `#include <stdio.h>
#include <stdlib.h>
int main(int count, char **words) {
  if (words[1][0] == 'b') return puts("wrong sum");
  if (words[1][0] == 's') return remove(getenv("MARK")) != 0 && fopen(getenv("MARK"), "w");
  return 0;
}
`;
  const { tests, changes } = await gate(
    { "CMakeLists.txt": cmake("old"), "cart_test.c": code },
    { "CMakeLists.txt": cmake("old", "good", "bad", "shaky") },
    "cart_test.c",
  );
  expect(tests).toMatchObject([
    { name: "cart_good", verdict: "unproven" },
    { name: "cart_bad", verdict: "failing", evidence: "fails in all 5 runs: wrong sum" },
    { name: "cart_shaky", verdict: "flaky", stays: "it is registered outside this file" },
  ]);
  expect(changes).toEqual([]);
});

test("the QTest guide's example passes, and a flaky slot beside it is removed", async () => {
  const { "tst_alarm.cpp": example = "", ...rest } = exampleIn("qtest");
  const withSlots = (slots: string) => example.replace("};\n", `${slots}};\n`);
  const bad = "\n    void bad() { QCOMPARE(1 + 1, 3); }\n";
  const shaky = `
    void shaky() {
        QFile mark(qEnvironmentVariable("MARK"));
        QVERIFY(mark.remove() || !mark.open(QFile::WriteOnly));
    }
`;
  const ruling = await gate(rest, { "tst_alarm.cpp": withSlots(shaky + bad) }, "tst_alarm.cpp");
  expect(verdicts(ruling)).toEqual([
    ["ringsOnce(at once)", "unproven"],
    ["ringsOnce(later)", "unproven"],
    ["shaky", "flaky"],
    ["bad", "failing"],
  ]);
  for (const { evidence } of ruling.tests.slice(0, 2)) expect(evidence).toContain("passes 5 runs");
  expect(read(ruling.root, "tst_alarm.cpp")).toBe(withSlots(bad));
});

test("the QML guide's example passes, and fails on a broken item", async () => {
  const files = exampleIn("qml");
  const { tests } = await gate({}, files, "tst_counter.qml");
  expect(tests).toMatchObject([
    { name: "Counter::test_countsEachClick", evidence: expect.stringContaining("passes 5 runs") },
  ]);
  const broken = {
    "Counter.qml": files["Counter.qml"]?.replace("+= 1", "+= 2") ?? "",
    "tst_counter.qml": files["tst_counter.qml"]?.replace('"count", 1', '"count", 1, 50') ?? "",
  };
  expect((await gate({}, broken, "tst_counter.qml")).tests).toMatchObject([{ verdict: "failing" }]);
});

test("RSpec tells a new example from an old one of the same title", async () => {
  const spec = (more: string) => `RSpec.describe "Cart" do
  context "when empty" do
    it "has a total" do
      expect([].sum).to eq 0
    end
  end
${more}end
`;
  const bad = '\n  context "when full" do\n    it "has a total" do\n      expect([1].sum).to eq 2\n    end\n  end\n';
  const shaky = `
  it "is shaky" do
    File.write(ENV["MARK"], "x", mode: "a")
    expect(File.size(ENV["MARK"])).to be_even
  end
`;
  const file = "spec/cart_spec.rb";
  const ruling = await gate({ [file]: spec("") }, { [file]: spec(bad + shaky) }, file);
  expect(verdicts(ruling)).toEqual([
    ["Cart when full has a total", "failing"],
    ["Cart is shaky", "flaky"],
  ]);
  expect(read(ruling.root, file)).toBe(spec(bad));
});
