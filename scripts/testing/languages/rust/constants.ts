import { field, type Node, partsOf } from "../../../syntax/parser.ts";

export const defaultValue = "Default::default()";

/**
 * Constants of a type, going by how it is spelled. For a type that is only a name, the compiler decides whether it has
 * a default. Text is never emptied, because a path that is joined with nothing is the folder above.
 */
export function constantsOf(type: Node | null | undefined): string[] {
  if (!type || type.type === "unit_type") return ["()"];
  const name = (field(type, "type") ?? type).text.split("::").at(-1) ?? "";
  if (type.type === "reference_type") {
    if (/^&('\w+)?\s*mut\b/.test(type.text)) return [];
    return name === "str" ? ['"mutant"'] : /^\[[^;]*\]$/.test(name) ? ["&[]"] : [];
  }
  if (/^(never|pointer)_type$/.test(type.type) || /\bimpl\b/.test(type.text)) return [];
  if (type.type === "tuple_type") {
    const parts = partsOf(type).map((part) => constantsOf(part)[0]);
    return parts.includes(undefined) ? [] : [`(${parts.join(", ")}${parts.length === 1 ? "," : ""})`];
  }
  const inner = partsOf(field(type, "type_arguments")).find((each) => each.type !== "lifetime");
  if (name === "bool") return ["true", "false"];
  if (/^[iu](\d+|size)$/.test(name)) return ["0", "1"];
  if (/^f(32|64)$/.test(name)) return ["0.0", "1.0"];
  if (name === "char") return ["'x'"];
  if (/^(String|PathBuf|OsString)$/.test(name) || inner?.text === "str") {
    if (!/Option|Result|Vec/.test(name)) return ['"mutant".into()'];
  }
  if (name === "Option") return ["None", ...constantsOf(inner).map((value) => `Some(${value})`)].slice(0, 2);
  if (name.endsWith("Result") && name !== "Result" && !inner) return [`Ok(${defaultValue})`];
  if (name.endsWith("Result")) return constantsOf(inner).map((value) => `Ok(${value})`);
  return [defaultValue];
}
