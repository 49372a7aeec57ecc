// What SQLAlchemy and the database drivers give for each name and call.

/** `driver` is anything of a DB-API library, `other` is something known to be none of these, and `mixed` may be several. */
export type Value =
  | { is: "sqlalchemy" | "engine" | "connection" | "session" | "flask" | "alembic" | "driver" | "other" | "mixed" }
  | { is: "callable"; gives: Value | undefined }
  | { is: "string"; text: string }
  | { is: "module"; members: Map<string, Value> };

export const giving = (gives: Value | undefined): Value => ({ is: "callable", gives });

export const sqlAlchemyPackages = /sqlalchemy|sqlmodel|flask_sqlalchemy/;
const drivers =
  /^(sqlite3|aiosqlite|apsw|psycopg\w*|asyncpg|aiopg|pg8000|pymysql|MySQLdb|mysql|mariadb|aiomysql|asyncmy|pyodbc|pymssql|cx_Oracle|oracledb|duckdb|databases|django|peewee|cassandra)$/;

const session: Value = { is: "session" };
const connection: Value = { is: "connection" };
const engine: Value = { is: "engine" };

const names: [RegExp, Value][] = [
  [/^(create_(async_)?engine|(async_)?engine_from_config|(Async)?Engine)$/, giving(engine)],
  [/^((Async)?Session|(async_)?scoped_session|object_session)$/, giving(session)],
  [/^(async_)?sessionmaker$/, giving(giving(session))],
  [/^(Async)?Connection$/, giving(connection)],
  [/^SQLAlchemy$/, giving({ is: "flask" })],
  [/^(orm|ext|asyncio|engine|future|session|scoping|base)$/, { is: "sqlalchemy" }],
];

export function libraryValue(path: string): Value | undefined {
  const [top = "", ...rest] = path.split(".");
  if (drivers.test(top)) return { is: "driver" };
  if (path === "alembic.op") return { is: "alembic" };
  if (sqlAlchemyPackages.exec(top)?.[0] !== top) return undefined;
  return rest.reduce<Value | undefined>(memberOf, { is: "sqlalchemy" });
}

export function memberOf(owner: Value | undefined, name: string): Value | undefined {
  if (/^(cursor|raw_connection|get_raw_connection|(dbapi|driver)_connection)$/.test(name)) return { is: "driver" };
  switch (owner?.is) {
    case "driver":
      return owner;
    case "module":
      return owner.members.get(name);
    case "sqlalchemy":
      return names.find(([pattern]) => pattern.test(name))?.[1] ?? { is: "other" };
    case "alembic":
      return name === "get_bind" ? giving(connection) : undefined;
    case "flask":
      return name === "session" ? session : name === "engine" ? engine : undefined;
    case "engine":
      if (/^(connect|begin)$/.test(name)) return giving(connection);
      return name === "execution_options" ? giving(engine) : undefined;
    case "connection":
      if (name === "connection") return { is: "driver" };
      return name === "execution_options" ? giving(connection) : name === "engine" ? engine : undefined;
    case "session":
      return name === "connection" ? giving(connection) : undefined;
    case "callable":
      return name === "begin" && owner.gives?.is === "session" ? owner : undefined;
    default:
      return undefined;
  }
}

/** A scoped session is called to get a session, and also acts as one. */
export function resultOf(callee: Value | undefined): Value | undefined {
  if (callee?.is === "callable") return callee.gives;
  return /^(driver|session|other)$/.test(callee?.is ?? "") ? callee : undefined;
}
