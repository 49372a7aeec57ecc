import { execFileSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { python as language } from "../../scripts/testing/languages/python/python.ts";
import { start } from "../support/helper.ts";
import { cleanEnv, makeFolder, makeRepository, read, snapshot, write } from "../support/repository.ts";
import { result, testing, verdicts } from "../testing/project.ts";
import { python } from "../testing/table/python.ts";
import { checkVerdictTable } from "../testing/table/table.ts";
import { virtualEnvironment } from "./packages.ts";
import { makePythonProject, pytest } from "./python-project.ts";
import { awkwardPython } from "./python-sample.ts";

test("the verdict table under pytest", () => checkVerdictTable(python("pytest", makePythonProject), result));

test("the verdict table as unittest cases, under pytest 7", async () => {
  const { tests } = await checkVerdictTable(
    python("unittest", (files) => makePythonProject(files, ["pytest==7.4.4"])),
    result,
  );
  expect(tests[0].suites).toEqual(["FeeTest"]);
});

const gateOn = (root: string, target = "src/a.py", ...flags: string[]) =>
  result(root, "gate", "tests/test_a.py", "--target", target, ...flags);
const isOne = "def is_one(n):\n    return n == 1\n";
const knowsOne = "def test_one():\n    assert is_one(1) is True\n";

test("with every switch off, the instrumented text is the same program", async () => {
  const [path, text] = [join(makeFolder({ "a.py": awkwardPython }), "a.py"), awkwardPython];
  const instrumented = await language.instrument({ path, text });
  expect(instrumented.mutants.length).toBeGreaterThan(100);
  const input = JSON.stringify([{ path, text: instrumented.text }]);
  const check = start("python3", import.meta.dirname, ["switch_off.py"], { input });
  expect(await check.finished).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("rows and subtests get their own verdicts, and a declaration goes only with all of them", async () => {
  const root = makePythonProject({ "src/a.py": "def sign(n):\n    return '-' if n < 0 else '+'\n" });
  const kept = `import unittest

import pytest

from a import sign


@pytest.mark.parametrize("n", [0, 1])
def test_plus(n):
    assert sign(n) == "+"


class Signs(unittest.TestCase):
    def test_minus(self):
        for n in (0, -1, -2):
            with self.subTest(n=n):
                self.assertEqual(sign(n), "-")
`;
  const hollow = "\n\ndef test_runs(subtests):\n    with subtests.test('once'):\n        sign(1)\n";
  write(root, { "tests/test_a.py": kept + hollow });
  expect(verdicts(await gateOn(root, "src/a.py", "--apply"))).toEqual([
    ["test_plus[0]", "keep"],
    ["test_plus[1]", "redundant"],
    ["test_minus (n=0)", "failing"],
    ["test_minus (n=-1)", "keep"],
    ["test_minus (n=-2)", "redundant"],
    ["test_runs [once]", "hollow"],
  ]);
  expect(read(root, "tests/test_a.py")).toBe(kept);
});

test("a monorepo's editable installs, by path and by finder, load the copy, and nothing is written to the original", async () => {
  const root = makeRepository({
    ".gitignore": ".venv\n",
    "libs/one/src/one/__init__.py": "def number():\n    return 1\n",
    "libs/two/code/__init__.py": "def number():\n    return 2\n",
    "app/pyproject.toml": "",
    "app/conftest.py":
      "import one, pytest, two\n\n@pytest.fixture\ndef total():\n    return one.number() + two.number()\n",
    "app/tests/test_total.py": "def test_total(total):\n    assert total == 3\n",
  });
  execFileSync("python3", ["-m", "venv", "--without-pip", join(root, ".venv")]);
  const packagesIn = (venv: string) => join(venv, "lib", readdirSync(join(venv, "lib"))[0], "site-packages");
  write(packagesIn(join(root, ".venv")), {
    "tools.pth": packagesIn(virtualEnvironment(pytest)),
    "one.pth": `import sys; sys.path.append(${JSON.stringify(join(root, "libs/one/src")).replace("é", "\\xe9")})`,
    "two.pth": "import two_finder",
    "two_finder.py": `import sys, importlib.util
class Finder:
    def find_spec(name, *_):
        return importlib.util.spec_from_file_location(name, ${JSON.stringify(join(root, "libs/two/code/__init__.py"))}) if name == "two" else None
sys.meta_path.append(Finder)`,
  });
  const before = snapshot(root);
  expect(await result(root, "mutate", "libs/one/src/one/__init__.py")).toMatchObject({ total: 2, caught: 2 });
  write(root, { "app/tests/test_two.py": "import two\n\ndef test_two():\n    assert two.number() == 2\n" });
  const ruling = await result(root, "gate", "app/tests/test_two.py", "--target", "libs/two/code/__init__.py");
  expect(verdicts(ruling)).toEqual([["test_two", "keep"]]);
  rmSync(join(root, "app/tests/test_two.py"));
  expect(snapshot(root)).toEqual(before);
});

test("parallel runs, coverage, shuffles and reruns in addopts are switched off", async () => {
  const root = makePythonProject(
    {
      "src/a.py": isOne,
      "pytest.ini": `[pytest]
filterwarnings = error
addopts = -x -n 2 --cov=src --cov-fail-under=100 --reruns 3 -p randomly --strict-markers --junitxml=out.xml`,
    },
    [pytest, "pytest-xdist==3.9.0", "pytest-cov==7.1.0", "pytest-randomly==5.1.0", "pytest-rerunfailures==16.7"],
  );
  write(root, {
    "tests/test_a.py": `import pytest\nfrom a import is_one\ntries = []
@pytest.mark.flaky(reruns=2)
def test_second_try():
    tries.append(1)
    assert len(tries) == 2\n${knowsOne}`,
  });
  const before = snapshot(root);
  expect(verdicts(await gateOn(root))).toEqual([
    ["test_second_try", "failing"],
    ["test_one", "keep"],
  ]);
  expect(snapshot(root)).toEqual(before);
});

test("an endless loop, the target's own assert and an exit are no catches, and hide no other test", async () => {
  const root = makePythonProject({
    "src/a.py": `def drain(n):
    while n != 0:
        try:
            n -= 1
        except BaseException:
            pass
    assert n == 0\n${isOne}`,
  });
  write(root, {
    "tests/test_a.py": `import os\nfrom a import drain, is_one
def test_exits():
    os._exit(3)
def test_ends():
    drain(3)\n${knowsOne}`,
  });
  const { tests } = await gateOn(root);
  expect(tests).toMatchObject([
    { verdict: "failing", evidence: "Python ended early, with exit code 3" },
    { verdict: "hollow", evidence: expect.stringContaining("crash or hang") },
    { verdict: "keep" },
  ]);
});

test("a mutated path cannot make a clean-up delete anything", async () => {
  const outside = makeFolder({ "precious.txt": "mine" });
  const root = makePythonProject({
    "src/a.py": `def work(home):\n    return home + "/" + "work"\n`,
    "tests/test_a.py": `import os, shutil, subprocess\nimport pytest\nfrom a import work
@pytest.mark.parametrize("remove", [shutil.rmtree, lambda path: subprocess.run(["rm", "-r", path], check=True)])
def test_cleans_up(remove):
    folder = work(${JSON.stringify(outside)})
    os.makedirs(folder, exist_ok=True)
    remove(folder)\n`,
  });
  expect((await result(root, "mutate", "src/a.py")).caught).toBeGreaterThan(1);
  expect(read(outside, "precious.txt")).toBe("mine");
});

test("a test that depends on the order of a set is flaky, although forks share that order", async () => {
  const root = makePythonProject({ "src/a.py": "def distinct(words):\n    return list(set(words))\n" });
  // Each row fails for half of all orders, so all six look steady over five runs once in 16 million.
  write(root, {
    "tests/test_a.py": `import pytest\nfrom a import distinct
@pytest.mark.parametrize("word", "abcdef")
def test_keeps_order(word):
    assert distinct([word, word * 2])[0] == word\n`,
  });
  expect((await gateOn(root)).tests.map(({ verdict }) => verdict)).toContain("flaky");
});

test("a file that does not load, a broken conftest.py and a missing pytest are named", async () => {
  const root = makePythonProject({ "src/a.py": isOne });
  const refusal = async () => (await testing(root, ["gate", "tests/test_a.py", "--target", "src/a.py"])).stderr;
  write(root, { "tests/test_a.py": `from a import is_one\n${knowsOne}def test_cut(:\n` });
  expect(await refusal()).toMatch(/does not compile or run.*SyntaxError.*Look at tests\/test_a.py:4/s);
  write(root, { "tests/test_a.py": knowsOne, "conftest.py": "import nowhere\n" });
  expect(await refusal()).toMatch(/a conftest.py failed: ModuleNotFoundError: No module named 'nowhere'/);
  rmSync(join(root, ".venv"));
  execFileSync("python3", ["-m", "venv", "--without-pip", join(root, ".venv")]);
  write(root, { "uv.lock": "" });
  expect(await refusal()).toMatch(/needs pytest, which is not installed in .*\.venv.*`uv sync`/s);
});

test("speed never changes a result, with module state, shared fixtures, mocks and a seed", async () => {
  const root = makePythonProject({
    "src/a.py": `import random, time
START = 10
issued = [START]
def ticket():
    issued.append(issued[-1] + 1)
    return issued[-1]
def is_late(limit):
    return time.time() > limit
def roll():
    return random.randrange(1000)\n`,
    "tests/conftest.py": "import random\nrandom.seed(1)\n",
    "tests/test_a.py": `from unittest import mock\nimport pytest\nimport a
@pytest.fixture(scope="module")
def first():
    return a.ticket()
def test_sets_up(first):
    pass
def test_first(first):
    assert first == 11
@mock.patch("time.time", lambda: 5)
def test_late():
    assert a.is_late(4)
def test_roll():
    assert a.roll() == 137\n`,
  });
  const measure = async (...flags: string[]) => {
    const { total, caught, survivors } = await result(
      root,
      "mutate",
      "src/a.py",
      "--fresh",
      "--budget",
      "500",
      ...flags,
    );
    return { total, caught, survivors };
  };
  const fast = await measure();
  expect(fast.survivors.map(({ change }) => change)).toContain("`>` → `>=`");
  expect(fast).toEqual(await measure("--isolate"));
});

test("a new test that takes an existing one's name is refused", async () => {
  const existing = `from a import is_one\n\n${knowsOne}`;
  const root = makePythonProject({ "src/a.py": isOne, "tests/test_a.py": existing });
  write(root, { "tests/test_a.py": `${existing}\ndef test_one():\n    assert not is_one(2)\n` });
  expect((await testing(root, ["gate", "tests/test_a.py", "--target", "src/a.py"])).stderr).toContain(
    "two tests named test_one, on lines 3 and 6",
  );
});

test("an install into an environment outside the repository starts saved results again", async () => {
  const active = makeFolder();
  execFileSync("python3", ["-m", "venv", "--without-pip", active]);
  const packagesOf = (folder: string) =>
    join(folder, "lib", readdirSync(join(folder, "lib"))[0] ?? "", "site-packages");
  write(packagesOf(active), { "pytest.pth": packagesOf(virtualEnvironment(pytest)) });
  const root = makeRepository({
    "src/a.py": isOne,
    "tests/test_a.py": `import pytest\nfrom a import is_one\n${knowsOne.replace("assert", 'pytest.importorskip("extra"); assert')}`,
  });
  const env = { ...cleanEnv, VIRTUAL_ENV: active };
  const caught = async () => (await testing(root, ["mutate", "src/a.py", "--json"], { env })).json().caught;
  expect(await caught()).toBe(0);
  write(packagesOf(active), { "extra.py": "" });
  expect(await caught()).toBeGreaterThan(0);
});
