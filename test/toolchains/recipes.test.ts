import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { openCodebase } from "../../scripts/testing/codebase.ts";
import { adviceFor } from "../../scripts/testing/test-fix/recipes/advice.ts";
import { makeContext, start } from "../support/helper.ts";
import { cleanEnv, read, snapshot } from "../support/repository.ts";
import { testing } from "../testing/project.ts";
import { recipe } from "../testing/recipe.ts";
import { startPostgres } from "./postgres.ts";
import { makePythonProject, pytest } from "./python-project.ts";

const packages = [pytest, "SQLAlchemy==2.1.10", "greenlet==3.5.6", "psycopg==3.3.9", "psycopg-binary==3.3.9"];

let postgres: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres?.stop());

const models = `import os

from sqlalchemy import Column, ForeignKey, Integer, create_engine
from sqlalchemy.orm import declarative_base, sessionmaker

url = os.environ["DATABASE_URL"]
engine = create_engine(url)
Session = sessionmaker(engine)
Base = declarative_base()


class User(Base):
    __tablename__ = "users"
    id = Column(Integer, primary_key=True)


class Order(Base):
    __tablename__ = "orders"
    id = Column(Integer, primary_key=True)
    user_id = Column(ForeignKey("users.id"))
`;

const makeShop = (files) =>
  makePythonProject(
    { "src/shop/__init__.py": "", "src/shop/db.py": models, "requirements.txt": "psycopg\n", ...files },
    packages,
  );

async function runTests(root: string) {
  const env = { DATABASE_URL: postgres.newDatabase(), PYTHONDONTWRITEBYTECODE: "1" };
  const argv = ["-m", "pytest", "-q", "--tb=short", "-p", "no:cacheprovider"];
  return start(join(root, ".venv/bin/python"), root, argv, { env }).finished;
}

async function adviceAfterFailure(root: string, message: string) {
  const { code, stdout } = await runTests(root);
  expect(stdout).toContain(message);
  expect(code).toBe(1);
  const failure = { file: "tests/test_shop.py", name: "test", message: "", details: stdout };
  return adviceFor(await openCodebase(makeContext("testing", root)), [failure]);
}

async function followAdvice(root: string, command: string) {
  const before = snapshot(root);
  await recipe(root, ...command.split(" "));
  expect(snapshot(root)).toEqual(before);
  expect((await recipe(root, ...command.split(" "), "--apply")).left).toEqual([]);
  const { code, stdout } = await runTests(root);
  expect(code, stdout).toBe(0);
  expect((await recipe(root, ...command.split(" "))).changes).toEqual([]);
}

it("wraps the strings that SQLAlchemy refuses, and none that the driver takes", async () => {
  const root = makeShop({
    "src/shop/report.py": `from sqlalchemy.ext.asyncio import create_async_engine

from shop import db

DOUBLE = "SELECT CAST(:n AS int) * 2"


def double(n):
    with db.Session() as work:
        return work.execute(DOUBLE, {"n": n}).one()[0]


def echo(text):
    with db.engine.connect() as link:
        return link.scalar(f"SELECT '{text}'")


async def three():
    engine = create_async_engine(db.url)
    async with engine.begin() as link:
        rows = await link.execute("SELECT 1 " "+ 2")
    await engine.dispose()
    return rows.one()[0]


def by_driver():
    raw = db.engine.raw_connection()
    raw.execute("SELECT 1")
    reader = raw.cursor()
    reader.execute("SELECT %s", (4,))
    with db.engine.connect() as link:
        return reader.fetchone()[0] + link.exec_driver_sql("SELECT 1").scalar()
`,
    "tests/test_shop.py": `import asyncio
from shop import report

def test_session(): assert report.double(4) == 8
def test_connection(): assert report.echo("a") == "a"
def test_async(): assert asyncio.run(report.three()) == 3
def test_driver(): assert report.by_driver() == 5
`,
  });
  const advice = await adviceAfterFailure(root, "3 failed, 1 passed");
  expect(advice).toMatchObject([{ kind: "sql-text", command: "test-fix sql-text" }]);
  await followAdvice(root, advice[0].command);
});

const withTeardown = (teardown: string) => ({
  "tests/conftest.py": `import asyncio

import pytest
from sqlalchemy import text
from sqlalchemy.ext.asyncio import create_async_engine

from shop.db import Base, engine, url


@pytest.fixture
def filled():
    Base.metadata.create_all(engine)
    with engine.begin() as link:
        link.execute(text("CREATE OR REPLACE VIEW buyers AS SELECT id FROM users"))
        link.execute(text("INSERT INTO users VALUES (1); INSERT INTO orders VALUES (1, 1)"))
    yield engine
    ${teardown}
`,
  "tests/test_shop.py": `import pytest

@pytest.mark.parametrize("round", [1, 2])
def test_buyers(filled, round):
    with filled.connect() as link:
        assert link.exec_driver_sql("SELECT count(*) FROM buyers").scalar() == 1
`,
});
const running = (sql: string) => `with engine.begin() as link:\n        link.execute(text(${sql}))`;
const asyncDrop = `async def drop():
        other = create_async_engine(url)
        async with other.begin() as link:
            await link.run_sync(Base.metadata.drop_all)
        await other.dispose()
    asyncio.run(drop())`;

it.each([
  ["drop_all", "Base.metadata.drop_all(bind=engine)", "other objects depend on it"],
  ["an async drop_all", asyncDrop, "other objects depend on it"],
  ["DROP TABLE", running('"DROP TABLE orders; DROP TABLE IF EXISTS users;"'), "other objects depend on it"],
  ["TRUNCATE", running(`f"TRUNCATE {'users'} RESTART IDENTITY"`), "cannot truncate a table"],
  ["DELETE", running('"delete from users"'), "violates foreign key constraint"],
])("lets %s past what depends on the tables", async (_, teardown, message) => {
  const root = makeShop(withTeardown(teardown));
  const advice = await adviceAfterFailure(root, message);
  expect(advice).toMatchObject([{ kind: "teardown", command: "test-fix teardown tests/conftest.py" }]);
  await followAdvice(root, advice[0].command);
  expect(read(root, "src/shop/db.py")).toBe(models);
});

it("offers no fix where the source's own DELETE is blocked", async () => {
  const root = makeShop({
    ...withTeardown(running('"DELETE FROM orders; DELETE FROM users"')),
    "src/shop/admin.py": `from sqlalchemy import text\nfrom shop.db import engine\n\ndef reset():\n    ${running('"DELETE FROM users"')}\n`,
    "tests/test_shop.py": "from shop.admin import reset\n\ndef test_reset(filled):\n    reset()\n",
  });
  const advice = await adviceAfterFailure(root, "violates foreign key constraint");
  expect(advice).toMatchObject([{ kind: "teardown", command: null, text: expect.stringContaining("may be a bug") }]);
});

it("names the fixture whose rows break the next test", async () => {
  const root = makeShop({
    "tests/test_shop.py": `import pytest
from shop.db import Base, Session, User, engine

@pytest.fixture
def user():
    Base.metadata.create_all(engine)
    with Session() as session:
        session.add(User(id=1))
        session.commit()
    return 1

def test_one(user): assert user == 1
def test_two(user): assert user == 1
`,
  });
  expect(await adviceAfterFailure(root, "duplicate key")).toEqual([
    {
      kind: "no-cleanup",
      text: "tests/test_shop.py:5: user commits rows and creates tables, and nothing undoes it.",
      command: null,
    },
  ]);
});

it("gives its advice in the report of test-fix", async () => {
  const root = makeShop(withTeardown("Base.metadata.drop_all(engine)"));
  const env = { ...cleanEnv, DATABASE_URL: postgres.newDatabase() };
  const { stdout } = await testing(root, ["test-fix"], { env });
  expect(stdout).toContain("test-fix teardown tests/conftest.py");
});
