import type { Table } from "./data.ts";

class NotPlain extends Error {}
function refuse(): never {
  throw new NotPlain();
}

const quoted = String.raw`'(?:[^']|'')*'|"(?:[^"\\]|\\["\\nt])*"`;
const entry = new RegExp(String.raw`^(${quoted}|[\w.$/][\w.$/@+ -]*?) *:(?: +(.*))?$`);
const quotedLine = new RegExp(`^(${quoted})(?: +#.*)?$`);
const flowWord = String.raw`${quoted}|[\w./][\w./*@+ -]*?`;
const flowItem = new RegExp(`^ *(?:(${flowWord}): +)?(${flowWord}) *(?:,|$)`);
const isBlank = (line: string): boolean => /^ *(#|$)/.test(line);
const depthOf = (line: string): number => line.search(/[^ ]/);

function scalar(text: string): unknown {
  if (text[0] === "'") return text.slice(1, -1).replaceAll("''", "'");
  if (text[0] === '"') return JSON.parse(text);
  if (/^([-?:]( |$)|[,[\]{}#&*!|>%@`]|0[xo]|[-+]?\.(inf|nan)$)|:( |$)/i.test(text)) refuse();
  if (/^(true|True|TRUE|false|False|FALSE)$/.test(text)) return /^t/i.test(text);
  if (/^(null|Null|NULL|~)$/.test(text)) return null;
  return /^[-+]?(\.\d+|\d+(\.\d*)?)(e[-+]?\d+)?$/i.test(text) ? Number(text) : text;
}

function newKey(map: Table, spelled: string): string {
  const key = scalar(spelled);
  return typeof key === "string" && !(key in map) ? key : refuse();
}

function oneLine(text: string): unknown {
  if (/^["']/.test(text)) return scalar(quotedLine.exec(text)?.[1] ?? refuse());
  const bare = text.replace(/ +#.*/, "");
  if (!/^[[{]/.test(bare)) return scalar(bare);
  const items: unknown[] = [];
  const map: Table = {};
  for (let rest = /^(\[.*\]|\{.*\})$/.exec(bare)?.[0].slice(1, -1) ?? refuse(); rest.trim(); ) {
    const [whole, key, item = ""] = flowItem.exec(rest) ?? refuse();
    if ((key === undefined) !== (bare[0] === "[")) refuse();
    if (key === undefined) items.push(scalar(item));
    else map[newKey(map, key)] = scalar(item);
    rest = rest.slice(whole.length);
  }
  return bare[0] === "[" ? items : map;
}

/**
 * YAML as most workflows and settings are written, read in a tenth of the time that loading the library takes.
 * Undefined for anything else, such as anchors, nested brackets and every error: the library decides those.
 */
export function plainYaml(text: string): unknown {
  const lines = text.replace(/^((?: *#.*\n|\n)*)--- *\n/, "$1").split("\n");
  let at = 0;
  const nextDepth = (): number => {
    while (at < lines.length && isBlank(lines[at] ?? "")) at++;
    return depthOf(lines[at] ?? "");
  };
  const isItem = (depth: number): boolean => /^-( |$)/.test(lines[at]?.slice(depth) ?? "");

  function blockText(header: string, parent: number): string {
    const start = at;
    const depth = depthOf(lines[at] ?? "");
    if (depth <= parent) refuse();
    while (lines[at] === "" || depthOf(lines[at] ?? "") >= depth) at++;
    if (/^ +$/.test(lines[at] ?? "")) refuse();
    const body = lines.slice(start, at).map((line) => line.slice(depth));
    const literal = body.join("\n").replace(/\n+$/, "");
    if (header[0] === ">" && /\n\s|^ | \n/m.test(literal)) refuse();
    return (header[0] === ">" ? literal.replaceAll("\n", " ") : literal) + (header[1] === "-" ? "" : "\n");
  }

  function value(rest: string, parent: number, isInMap: boolean): unknown {
    at++;
    if (/^[|>]-?$/.test(rest)) return blockText(rest, parent);
    if (!isBlank(rest)) return oneLine(rest);
    const depth = nextDepth();
    return depth > parent || (isInMap && depth === parent && isItem(depth)) ? block(depth) : null;
  }

  function block(depth: number): unknown {
    if (depth > 200) refuse();
    if (isItem(depth)) {
      const list: unknown[] = [];
      while (nextDepth() === depth && isItem(depth)) {
        const line = (lines[at] ?? "").replace("-", " ");
        const isMap = entry.test(line.trim());
        if (isMap) lines[at] = line;
        list.push(isMap ? block(depthOf(line)) : value(line.trim(), depth, false));
      }
      return list;
    }
    const map: Table = {};
    while (nextDepth() === depth) {
      const [, spelled = "", rest = ""] = entry.exec(lines[at]?.trim() ?? "") ?? refuse();
      map[newKey(map, spelled)] = value(rest, depth, true);
    }
    return map;
  }

  try {
    // Tabs, controls and unusual spaces each have rules of their own.
    if (/[^\S \n]|[^\n -\uffff]/.test(text) || nextDepth() !== 0) return undefined;
    const data = block(0);
    return nextDepth() < 0 ? data : undefined;
  } catch (error) {
    if (error instanceof NotPlain) return undefined;
    throw error;
  }
}
