import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { savedAs } from "../support/encodings.ts";
import { makeRepository, read } from "../support/repository.ts";
import { callRecipe, recipe } from "./recipe.ts";

/** In these samples, «…» is what the recipe adds, and `# left` marks the lines that it lists. */
const before = (sample: string) => sample.replace(/«[^»]*»/g, "");
const after = (sample: string) => sample.replace(/[«»]/g, "");
const marked = (samples, mark: string) =>
  Object.entries<string>(samples).flatMap(([path, sample]) =>
    before(sample)
      .split("\n")
      .flatMap((line, at) => (line.endsWith(mark) ? `${path}:${at + 1}` : [])),
  );
const places = (remarks) => remarks.map(({ path, line }) => `${path}:${line}`).sort();

async function expectSamples(name: string, samples: Record<string, string>) {
  const root = makeRepository(Object.fromEntries(Object.entries(samples).map(([path, each]) => [path, before(each)])));
  const { left, neverCleanUp = [] } = await recipe(root, "test-fix", name, "--apply");
  for (const [path, sample] of Object.entries(samples)) expect(read(root, path)).toBe(after(sample));
  expect(places(left)).toEqual(marked(samples, " left").sort());
  expect(places(neverCleanUp)).toEqual(marked(samples, " leaks").sort());
}

describe("test-fix sql-text", () => {
  const db = `from sqlalchemy import create_engine
from sqlalchemy.orm import sessionmaker
engine = create_engine("postgresql://")
Maker = sessionmaker(engine)
COUNT = "SELECT count(*) FROM users"
`;

  it("follows a receiver and a string to where they come from", () =>
    expectSamples("sql-text", {
      "app/db.py": db,
      "app/use.py": `from typing import Annotated
«from sqlalchemy import text
»from sqlalchemy.ext.asyncio import AsyncSession
from app.db import COUNT, Maker, engine
Dep = Annotated[AsyncSession, 1]

async def typed(a: AsyncSession, b: "AsyncSession | None", c: Dep, sql: str):
    await a.execute(«text(»f"SELECT é FROM {sql}"«)»)
    await b.scalars(statement=«text(»COUNT«)»)
    await c.execute(«text(»sql«)»)

class Store:
    def __init__(self):
        self.link = engine.connect()

    def find(self, table, session):
        query = "SELECT * FROM %s" % table
        query += " WHERE id = :id AND at > '12:30'::time"
        self.link.execute(«text(»query«)», {"id": 1})
        session.execute(«text(»"SELECT {}".format(table)«)»)
        for each in ["SELECT 1", "SELECT 2"]:
            Maker().execute(«text(»each«)»)
        self.link.execute(table.select())
`,
      "tests/conftest.py": `import pytest, sqlite3
from app.db import Maker
@pytest.fixture
def work():
    with Maker.begin() as each:
        yield each
@pytest.fixture
def session():
    return sqlite3.connect(":memory:")
`,
      "tests/test_use.py": `«from sqlalchemy import text


»def test_it(work, session):
    work.execute(«text(»"SELECT 1"«)»)
    session.execute("SELECT 1")
`,
    }));

  it("leaves drivers alone, and lists what is unclear or would not work", () =>
    expectSamples("sql-text", {
      "app/db.py": db,
      "app/use.py": `import asyncpg, psycopg
import sqlalchemy as sa
from alembic import op
from app.db import engine

async def drivers(cursor):
    cursor.execute("SELECT 1")
    session = await asyncpg.connect()
    await session.execute("SELECT 1")
    with psycopg.connect() as conn:
        conn.execute("SELECT 1")
    op.execute("SELECT 1")
    op.get_bind().execute(«sa.text(»"SELECT 1"«)»)
    engine.raw_connection().execute("SELECT 1")
    engine.connect().connection.execute("SELECT 1")

def unclear(conn, link: sa.Connection, values):
    conn.execute("SELECT 1")  # left
    engine.execute("SELECT 1")  # left
    link.execute("SELECT %s", values)  # left
    link.execute("SELECT %(a)s", {"a": 1})  # left
    link.execute("SELECT ?", [1])  # left
    link.execute("SELECT :a", a=1)  # left
    link.execute("SELECT :a::int", values)  # left
    link.execute("SELECT 'at :noon'")  # left
    link.execute("SELECT 1 WHERE a LIKE 'b%%'")  # left
    sql = "SELECT 1" if values else sa.select(1)
    link.execute(sql)  # left
    link.execute(sa.text("SELECT 1"))
`,
    }));

  it("adds the import without a clash", () => {
    const use = (name: string, more = "") => `\ndef f(session${more}):\n    session.execute(«${name}(»"SELECT 1"«)»)\n`;
    return expectSamples("sql-text", {
      "joined.py": `from sqlalchemy import select«, text»\n${use("text")}`,
      "listed.py": `from sqlalchemy import (\n    select,\n    «text,\n    »update,\n)\n${use("text")}`,
      "renamed.py": `from sqlalchemy import text as raw\n${use("raw")}`,
      "shadowed.py": `from sqlalchemy import text\n«from sqlalchemy import text as sql_text\n»${use("sql_text", ", text")}`,
      "starred.py": `from words import *  # all\n«from sqlalchemy import text as sql_text\n»${use("sql_text")}`,
      "future.py": `"""Doc."""\nfrom __future__ import annotations\n«from sqlalchemy import text\n»${use("text")}`,
    });
  });

  it("keeps each file's encoding and line ends", async () => {
    const sample = `import sqlalchemy\r\n# café\r\ndef f(session):\r\n    session.execute(«sqlalchemy.text(»"SELECT 'é'"«)»)\r\n`;
    const forms = Object.values(savedAs);
    const root = makeRepository(Object.fromEntries(forms.map((save, at) => [`m${at}.py`, save(before(sample))])));
    await recipe(root, "test-fix", "sql-text", "--apply");
    expect(forms.map((_, at) => readFileSync(join(root, `m${at}.py`)))).toEqual(
      forms.map((save) => save(after(sample))),
    );
  });

  it("keeps to the paths that it is given", async () => {
    const text = 'import sqlalchemy\ndef f(session):\n    session.execute("SELECT 1")\n';
    const root = makeRepository({ "a/one.py": text, "b/two.py": text });
    expect((await recipe(root, "test-fix", "sql-text", "a")).changes.map(({ path }) => path)).toEqual(["a/one.py"]);
    expect((await recipe(root, "test-fix", "sql-text", ".")).changes).toHaveLength(2);
    expect(await callRecipe(root, "test-fix", "sql-text", "c")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("c does not exist"),
    });
  });
});

describe("test-fix teardown", () => {
  const reset = 'import psycopg\ndef reset(link):\n    link.execute("DROP TABLE users")\n';

  it("changes teardown, and neither tests, data, the source nor another database's SQL", () =>
    expectSamples("teardown", {
      "app/admin.py": `from app.fixtures import load\n${reset}`,
      "app/fixtures/load.py": reset,
      "tests/test_lite.py": reset.replace("psycopg", "sqlite3"),
      "tests/test_both.py": `import sqlite3\n${reset.trimEnd()}  # left\n`,
      "tests/test_db.py": `import psycopg, pytest

@pytest.fixture
def link(raw):
    yield "DROP TABLE users"
    for sql in ["DROP VIEW a« CASCADE»", "TRUNCATE b, c« CASCADE»;"]:
        raw.execute(sql)
    raw.execute("DROP TABLE d CASCADE")
    raw.execute("DROP TABLE e " "CASCADE")
    raw.execute("DELETE FROM users WHERE id = 1")  # left
    raw.execute("DELETE FROM users " + raw.where)  # left

def test_refusal(link):
    link.execute("DROP TABLE users")
`,
      "tests/db.test.js": `import pg from "pg";
afterEach(() => pool.query(\`truncate table \${name}« cascade»\`));
it("refuses", () => pool.query("DROP TABLE users"));
`,
    }));

  it("refuses a path in the source", async () => {
    const outcome = await callRecipe(
      makeRepository({ "app/admin.py": reset }),
      "test-fix",
      "teardown",
      "app",
      "--apply",
    );
    expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining("never changes the source") });
  });

  it("points out set-up that never cleans up, and no other", () =>
    expectSamples("teardown", {
      "tests/test_a.py": `import os, pytest, tempfile, unittest
from unittest.mock import patch

@pytest.fixture
def folder():  # leaks
    yield tempfile.mkdtemp()

@pytest.fixture
def tidy():
    path = tempfile.mkdtemp()
    yield path
    remove_all(path)

@pytest.fixture
def finalized(request):
    os.environ["A"] = "1"
    request.addfinalizer(forget)

@pytest.fixture
def plain(tmp_path):
    return tempfile.mkdtemp(dir=tmp_path)

class Leaky(unittest.TestCase):
    def setUp(self):  # leaks
        patch("a.b").start()

class Tidy(unittest.TestCase):
    def setUp(self):
        os.environ["A"] = "1"
    def tearDown(self):
        forget()

class Inherits(Tidy):
    def setUp(self):
        os.environ["B"] = "1"
`,
      "tests/a.test.js": `describe("leaky", () => {
  beforeEach(() => { server.listen(0); }); // leaks
});
describe("tidy", () => {
  afterEach(shutDown);
  describe("inner", () => { beforeEach(() => { server.listen(0); }); });
});
beforeEach(() => { const id = setInterval(tick); return () => forget(id); });
`,
    }));
});
