import { field, fills, type Node, partsOf } from "../../../syntax/parser.ts";
import {
  argumentsOf,
  assignmentIn,
  decoratorsOf,
  isDocstring,
  isString,
  namesIn,
} from "../../../syntax/python/nodes.ts";

/** Syntax where no expression can stand, or that only names something. */
const notRun = new Set([
  "ERROR",
  "comment",
  "import_statement",
  "import_from_statement",
  "future_import_statement",
  "global_statement",
  "nonlocal_statement",
  "type_alias_statement",
  "print_statement",
  "exec_statement",
  "case_pattern",
  "as_pattern_target",
  "format_specifier",
]);

const logger = /^_*(log|logging|structlog|\w*logger)$/i;
const level = /^(log|debug|trace|info|success|warn|warning|error|exception|critical|fatal)$/;

function isLogCall(node: Node | undefined): boolean {
  if (node?.type === "await") return isLogCall(partsOf(node)[0]);
  if (node?.type !== "call") return false;
  const [last = "", ...owners] = namesIn(node).toReversed();
  return /^get_?logger$/i.test(last) || (level.test(last) && owners.some((owner) => logger.test(owner)));
}

const isLogging = (node: Node): boolean => node.type === "expression_statement" && isLogCall(partsOf(node)[0]);

/** What a program prints may be its product or its log, so its faults are held in reserve. */
export const prints = (node: Node): boolean => node.type === "expression_statement" && /^print\(/.test(node.text);

/** A branch or body whose only effect is to log. */
export function onlyLogs(node: Node): boolean {
  if (!/^(block|if_statement|elif_clause|else_clause)$/.test(node.type)) return isLogging(node) || prints(node);
  const parts = partsOf(node).filter((part) => !fills(part, "condition") && !isDocstring(part));
  return parts.length > 0 && parts.every(onlyLogs);
}

/** A body that only holds a place, as in a protocol or an abstract method. */
export const isStub = (body: Node): boolean =>
  partsOf(body).every((statement) => isDocstring(statement) || /^(pass|\.\.\.)$/.test(statement.text));

/** Forcing one of these would run a program's `main`, or imports that only a type checker can follow. */
const entryGuard = /^(__name__\s*==\s*["']__main__["']|["']__main__["']\s*==\s*__name__|(\w+\.)?TYPE_CHECKING)$/;
const makesType = /^(TypeVar|TypeVarTuple|ParamSpec|NewType|NamedTuple|TypedDict|namedtuple)$/;
const genericType =
  /^(Literal|Union|Optional|Callable|Generic|Protocol|Type|List|Dict|Tuple|Set|Sequence|Mapping|Iterable|list|dict|tuple|set|type)$/;
/** These compile the function's own code, and know nothing of the switch. */
const compiles = /^@(\w+\.)*(n?jit|script|(gu)?vectorize|kernel|cfunc)\b/;

function declaresOnly(statement: Node): boolean {
  const assignment = assignmentIn(statement);
  if (!assignment) return false;
  const value = field(assignment, "right");
  const isUnion = value?.type === "binary_operator" && /\|\s*(None|str|int|float|bytes|bool)\b(?!\()/.test(value.text);
  return (
    /^__(all|slots|match_args|version|author)__$/.test(field(assignment, "left")?.text ?? "") ||
    /\bTypeAlias$/.test(field(assignment, "type")?.text ?? "") ||
    isUnion
  );
}

/** Code that gets no mutants and no probes at all. */
export function isSpared(node: Node): boolean {
  const { type, parent } = node;
  if (notRun.has(type)) return true;
  if (type === "expression_statement") return isDocstring(node) || isLogging(node) || declaresOnly(node);
  if (type === "if_statement") return entryGuard.test(field(node, "condition")?.text ?? "");
  if (type === "decorated_definition") return decoratorsOf(node).some(({ text }) => compiles.test(text));
  if (type === "call") return isLogCall(node) || makesType.test(namesIn(node).at(-1) ?? "");
  // `f"{a=}"` prints its own code.
  if (type === "interpolation") return node.children.some((child) => child.type === "=");
  if (type === "subscript" && genericType.test(namesIn(field(node, "value")).at(-1) ?? "")) return true;
  if (parent?.type === "delete_statement") return true;
  const call = parent?.type === "argument_list" ? parent.parent : null;
  if (call && namesIn(call).at(-1) === "cast" && argumentsOf(call)[0]?.id === node.id) return true;
  return fills(node, "key") && (isString(node) || type === "integer");
}

/**
 * The grammar binds `*`, `^`, `:=`, `as` and `await` more or less tightly than Python does, so brackets around such a node
 * would change the code's meaning.
 */
export function isMisread(node: Node): boolean {
  const holder = node.parent?.type ?? "";
  if (node.type !== "expression_list" && node.text.startsWith("*")) return true;
  if (node.type === "binary_operator" && holder === "await") return true;
  if (node.type === "binary_operator" && field(node.parent, "operator")?.type === "&") return node.text.includes("^");
  if (node.type === "named_expression") return /^(conditional_expression|\w+_operator)$/.test(holder);
  for (let first = node.firstChild; first; first = first.firstChild) if (first.type === "named_expression") return true;
  for (let last: Node | null = node; last; last = last.lastChild) if (last.type === "as_pattern") return true;
  return false;
}
