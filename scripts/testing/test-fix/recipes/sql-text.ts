import { field, firstErrorLine, lineOf, type Node, parentsOf, partsOf, withTree } from "../../../syntax/parser.ts";
import { argumentsOf, namesIn } from "../../../syntax/python/nodes.ts";
import type { Codebase } from "../../codebase.ts";
import type { SourceFile } from "../../languages/language.ts";
import { sqlAlchemyPackages } from "./library.ts";
import { type Edit, edited, type Mended, type Remark } from "./recipe.ts";
import { spellText } from "./text-import.ts";
import { surroundingsReader, Values } from "./values.ts";

const methods = /^(execute|scalars?|stream|stream_scalars)$/;
const sql =
  /^(\s|\\n|\(|--.*\n)*(select|insert|update|delete|with|create|drop|alter|truncate|set|pragma|show|call|grant|revoke|vacuum|analyze|explain|refresh|lock|merge|begin|commit|savepoint)\b/i;

export const mayRunSql = ({ path, text }: SourceFile): boolean =>
  path.endsWith(".py") && /\.\s*(execute|scalars?|stream|stream_scalars)\s*\(/.test(text);

function importsAny({ texts }: Codebase, packages: RegExp): boolean {
  const statement = new RegExp(`^[ \\t]*(from|import) (.*, *)?(${packages.source})\\b`, "m");
  return [...texts].some(([path, text]) => path.endsWith(".py") && statement.test(text));
}

export const usesSqlAlchemy = (codebase: Codebase): boolean => importsAny(codebase, sqlAlchemyPackages);

/** Why the call would fail or mean something else under `text()`. */
function parameterFlaw(statement: string, rest: Node[]): string | undefined {
  const keywords = rest.filter(({ type }) => type === "keyword_argument");
  const keywordOf = (keyword: Node): string => field(keyword, "name")?.text ?? "";
  const [first, second] = rest.filter(({ type }) => type !== "keyword_argument");
  const given =
    first ??
    field(
      keywords.find((each) => /^param(eter)?s$/.test(keywordOf(each))),
      "value",
    );
  const code = statement.replace(/'[^']*'/g, "''");
  const bind = /(?<![:\w\\]):\w+/;
  const row = given && /^(list|tuple)$/.test(given.type) ? partsOf(given)[0] : given;
  if (second || keywords.some((each) => !/^(param(eter)?s|execution_options|bind_arguments)$/.test(keywordOf(each))))
    return "text() takes its parameters as one dictionary";
  if (given && /%s|%\(\w+\)s|\?(?![|&]|\s*'')|\$\d|(?<![:\w]):\d/.test(code))
    return "its placeholders are the driver's: write them as :name, or call exec_driver_sql";
  if (given && !bind.test(code) && !code.includes("_")) return "it has parameters, but no :name for them";
  if (row && /^(tuple|list|string|integer|float|\w+_splat)$/.test(row.type))
    return "text() takes its parameters as one dictionary";
  if (/(?<![:\w\\]):\w+::/.test(code)) return "text() does not see a parameter before ::, so write CAST(:name AS type)";
  if ((given ? (statement.match(/'[^']*'/g) ?? []) : [statement]).some((part) => bind.test(part)))
    return "text() would take a colon in it for a parameter: escape it as \\:";
  return statement.includes("%%") ? "text() escapes % itself, so %% would stay doubled" : undefined;
}

/** The statement to wrap, or the reason to leave it, or nothing where the call is in order. */
function judge(call: Node, values: Values, hasOtherSessions: boolean): Node | string | undefined {
  const callee = field(call, "function");
  if (!methods.test(field(callee, "attribute")?.text ?? "")) return undefined;
  const all = argumentsOf(call);
  const first = all.find((each) => each.type !== "keyword_argument" || field(each, "name")?.text === "statement");
  const statement = first?.type === "keyword_argument" ? field(first, "value") : first;
  const given = values.of(statement);
  if (!statement || (given?.is !== "string" && given?.is !== "mixed")) return undefined;

  const owner = field(callee, "object");
  const name = namesIn(owner).at(-1) ?? "";
  const known = values.of(owner)?.is;
  if (known && !/^(session|connection|engine|mixed)$/.test(known)) return undefined;
  if (given.is !== "string") {
    const isWrapped = values.bindings.at(statement, statement.text).some(({ node }) => /^[\w.]*text\(/.test(node.text));
    return known && !isWrapped ? `\`${statement.text}\` may not always hold a string` : undefined;
  }
  if (known === "engine") return "an engine has no execute in SQLAlchemy 2: use `with engine.begin() as connection`";
  if (known !== "session" && known !== "connection") {
    if (!sql.test(given.text) || /^(c|cur|curs|\w*cursor|dbapi\w*|raw_\w+|op|batch_op)$/.test(name)) return undefined;
    const user = parentsOf(call).find(({ type }) => !/^(await|parenthesized_expression)$/.test(type));
    const hasItsResult = /^(scalar\w*|mappings)$/.test(field(user, "attribute")?.text ?? "");
    const isSession = /(^|_)session$/i.test(name) && !hasOtherSessions;
    if (known || !(hasItsResult || isSession))
      return `nothing shows whether \`${name || owner?.text}\` is SQLAlchemy's or a driver's`;
  }
  if (
    parentsOf(call).some(
      ({ type, text }) => type === "with_statement" && /^.*raises.*(Argument|NotExecutable)Error/i.test(text),
    )
  )
    return "the test expects SQLAlchemy to refuse it";
  const rest = all.filter(({ id }) => id !== first?.id);
  return parameterFlaw(given.text, rest) ?? statement;
}

export function textWrapper(codebase: Codebase): (file: SourceFile) => Promise<Mended> {
  const surroundingsOf = surroundingsReader(codebase);
  const hasOtherSessions = importsAny(codebase, /cassandra|dse|scylla\w*|acsylla|mysqlx|ydb|nebula\d?|iotdb|pynamodb/);
  return async ({ path, text }) => {
    const around = await surroundingsOf({ path, text });
    return withTree(path, text, (root) => {
      const broken = firstErrorLine(root);
      if (broken !== null) return { text, left: [{ path, line: broken, reason: "the file cannot be parsed here" }] };
      const values = new Values(root, around);
      const left: Remark[] = [];
      const statements: Node[] = [];
      for (const call of root.descendantsOfType("call")) {
        const verdict = judge(call, values, hasOtherSessions);
        if (typeof verdict === "string") left.push({ path, line: lineOf(call), reason: verdict });
        else if (verdict) statements.push(verdict);
      }
      if (statements.length === 0) return { text, left };
      const { name, edits } = spellText(root, text, values.bindings, statements);
      const wraps = statements.flatMap(({ startIndex: start, endIndex: end }): Edit[] => [
        [start, start, `${name}(`],
        [end, end, ")"],
      ]);
      return { text: edited(text, [...edits, ...wraps]), left };
    });
  };
}
