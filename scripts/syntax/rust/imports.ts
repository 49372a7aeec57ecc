/** One name that a `use` brings in. For a glob it is `*`, and `path` is the module. */
export interface Import {
  name: string;
  path: string[];
}

/** The names in a `use` declaration that has no comments in it. */
export function importsIn(declaration: string): Import[] {
  const tokens = declaration.replace(/^.*?\buse\b/s, "").match(/[\p{L}\d_#]+|[{},*]/gu) ?? [];
  const imports: Import[] = [];
  const lists: string[][] = [[]];
  let own: string[] = [];
  for (const token of [...tokens, ","]) {
    if (!/[{},]/.test(token)) {
      own.push(token);
      continue;
    }
    const whole = [...(lists.at(-1) ?? []), ...own];
    if (token === "{") lists.push(whole);
    else if (own.length > 0) {
      const isRenamed = whole.at(-2) === "as";
      const path = (isRenamed ? whole.slice(0, -2) : whole).filter((each, at) => at === 0 || each !== "self");
      const name = (isRenamed ? whole : path).at(-1) ?? "";
      imports.push({ name, path: path.filter((each) => each !== "*") });
    }
    if (token === "}") lists.pop();
    own = [];
  }
  return imports;
}

/** Names and paths such as `cart::Cart::new`, but no field or method. */
export const paths = /(?<![\p{L}\d_'$]|[^.]\.\s*|::)[\p{L}_][\p{L}\d_]*(?:::[\p{L}_][\p{L}\d_]*)*/gu;

/** A path that is written inside these inline modules, as it would be written at the top of the file. */
export function fromTop(path: string[], modules: string[]): string[] {
  const ups = path.filter((each) => each === "super").length;
  if (ups === 0 && path[0] !== "self") return path;
  const rest = path.filter((each) => each !== "super" && each !== "self");
  if (ups > modules.length) return [...Array<string>(ups - modules.length).fill("super"), ...rest];
  return ["self", ...modules.slice(0, modules.length - ups), ...rest];
}
