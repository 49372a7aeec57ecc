import { fromTop, type Import, importsIn, paths } from "../../../syntax/rust/imports.ts";
import { type Item, isTest, mask } from "../../../syntax/rust/items.ts";
import type { Uses } from "../language.ts";

const standard = /^(std|core|alloc)$/;
const frameworks = /^(rstest\w*|test_case|tokio|\w*assert\w*|insta|approx|proptest|quickcheck|serial_test|anyhow)$/;
const prelude =
  /^(Some|None|Ok|Err|Option|Result|Vec|String|Box|Default|Self|From|Into|TryFrom|Iterator|Clone|Copy|Send|Sync|Debug|PartialEq|drop|[iuf](\d+|size)|str|char|bool|if|in|let|mut|for|while|match|return|fn|move|pub)$/;

const startsWith = (path: string[], start: string[]): boolean => start.every((name, at) => path[at] === name);

/** Reads names as Rust would, as far as one file shows it. `isAllTests`: every item in the file is test code. */
export function usesFinder(text: string, items: Item[], isAllTests: boolean): (test: Item) => Uses {
  const masked = mask(text);
  const visible = (item: Item, from: Item): boolean => startsWith(from.modules, item.modules);
  const codeOf = ({ start, end }: Item): string => masked.slice(start, end);
  const helpers = items.filter(
    (item) => (isAllTests || item.isTestCode) && !isTest(item) && !/^(mod|use|impl|extern)/.test(item.kind),
  );
  const importsOf = (code: string, { modules }: Item): Import[] =>
    importsIn(code).map(({ name, path }) => ({ name, path: fromTop(path, modules) }));

  return (test) => {
    const reached = new Set([test]);
    for (const item of reached) {
      const words = new Set(codeOf(item).match(/[\p{L}\d_]+/gu));
      for (const helper of helpers) if (words.has(helper.name)) reached.add(helper);
    }
    const code = [...reached].map(codeOf).join("\n");
    const imported = [
      ...items
        .filter((item) => item.kind === "use" && visible(item, test))
        .flatMap((item) => importsOf(item.head, item)),
      ...(code.match(/\buse\s[^;]*/g) ?? []).flatMap((each) => importsOf(each, test)),
    ];
    const globs = imported.filter(({ name, path }) => name === "*" && !standard.test(path[0] ?? ""));
    const lookUp = (written: string[], isItem: boolean): string[][] => {
      const [first = "", ...rest] = written;
      const named = imported.findLast(({ name }) => name === first);
      if (named) return [[...named.path, ...rest]];
      if (prelude.test(first) || [...reached].some(({ name }) => name === first)) return [];
      if (rest.length > 0 && /^[a-z]/.test(first)) return [fromTop(written, test.modules)];
      if (!isItem) return [];
      if (items.some(({ name, isTestCode }) => name === first && !isTestCode)) return [["self", ...written]];
      return globs.map(({ path }) => [...path, ...written]);
    };

    const body = code.replace(/\buse\s[^;]*|#\[[\w:]+/g, "");
    const found = [...body.matchAll(paths)].flatMap(({ 0: path, index }) => {
      const isCalled = /^(\(|::<)/.test(body.slice(index + path.length, index + path.length + 3));
      return lookUp(path.split("::"), /^[A-Z]/.test(path) || (isCalled && !body.includes(`let ${path} `)));
    });
    const imports = found
      .filter(([first = ""]) => !standard.test(first) && !frameworks.test(first))
      .flatMap((path) => {
        const owner = path.slice(0, -1).filter((name) => /^[A-Z]/.test(name));
        return [...owner, path.at(-1) ?? ""].map((name) => ({ specifier: path.join("::"), name }));
      });
    const expectsError = /should_panic|\b(is_err|unwrap_err|expect_err|catch_unwind)\b|\bErr\(/.test(code);
    const checks = /assert|\bpanic!|=>/.test(code);
    const unwraps = /\.(unwrap|expect)\(|\?/.test(code);
    return {
      imports: [...new Map(imports.map((each) => [JSON.stringify(each), each])).values()],
      surroundings: found.some(
        ([first = "", second = ""]) => standard.test(first) && /^(fs|process|net)$/.test(second),
      ),
      asserts: checks || unwraps || expectsError,
      assertsTypes:
        /\b(assert_\w*impl\w*|(assert|is|require)s?_(send|sync|copy|unpin)\w*|size_of|align_of)\b|\bfn\s+\w+<[^>]*:[^{]*\{\s*\}/.test(
          code,
        ),
      expectsError,
      onlyExpectsNoError: unwraps && !checks && !expectsError,
      waits: /\.(recv|wait)\w*\(/.test(code),
      savedSnapshot: /\bassert_\w*snapshot!/.test(code) && !/@\s*[r"]/.test(code),
    };
  };
}
