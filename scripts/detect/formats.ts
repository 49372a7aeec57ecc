import { errorMessage } from "../core/problem.ts";

export type Parsed = { data: unknown } | { line: number; cause: string };

const firstLine = (error: unknown): string => errorMessage(error).split("\n")[0] ?? "";
const lineAt = (text: string, offset: number): number => text.slice(0, offset).trimEnd().split("\n").length;

/** Each parser is loaded when a file needs it, because loading costs more than all the rest of `detect`. */
export const formats = {
  async json(text: string): Promise<Parsed> {
    try {
      return { data: JSON.parse(text) };
    } catch (error) {
      // Node's message does not always give a position.
      const { parse, printParseErrorCode } = await import("jsonc-parser");
      const errors: import("jsonc-parser").ParseError[] = [];
      parse(text, errors, { disallowComments: true });
      const [first] = errors;
      if (!first) return { line: 1, cause: firstLine(error) };
      const cause = printParseErrorCode(first.error).replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
      return { line: lineAt(text, first.offset + 1), cause };
    }
  },
  async toml(text: string): Promise<Parsed> {
    const { parse, TomlError } = await import("smol-toml");
    try {
      return { data: parse(text, { integersAsBigInt: "asNeeded" }) };
    } catch (error) {
      return { line: error instanceof TomlError ? error.line : 1, cause: firstLine(error) };
    }
  },
  async yaml(text: string): Promise<Parsed> {
    const { parse, YAMLError } = await import("yaml");
    try {
      return { data: parse(text, { prettyErrors: false, logLevel: "error" }) ?? {} };
    } catch (error) {
      return { line: error instanceof YAMLError ? lineAt(text, error.pos[0] + 1) : 1, cause: firstLine(error) };
    }
  },
};
