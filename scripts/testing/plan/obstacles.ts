// Only what is certain from the text. The model judges the rest, and records it with `set-aside`.
import type { Definition } from "../../syntax/facts.ts";
import type { SourceFile } from "../languages/language.ts";

const takesOver =
  /^(?:(?:const |let |var )?\w+ = )?((?:process|sys)\.exit|input|\w+\.(?:parse_args|serve_forever|mainloop)|(?:app|uvicorn)\.run)\((?!\[)/m;

/** Why no unit test can get at a file's logic as it is written. */
export function obstacleIn({ path, text }: SourceFile, definitions: Definition[]): string | undefined {
  const logical = definitions.filter(({ logic, kind }) => logic > 0 && kind !== "type");
  if (/\.(go|rs)$/.test(path)) {
    const isAllInMain = logical.length > 0 && logical.every(({ name }) => name === "main");
    return isAllInMain ? "all of its logic is in `main`, which takes no input and returns no result" : undefined;
  }
  const isPython = path.endsWith(".py");
  // An example in a docstring or a template does not run.
  const code = text.replace(/("""|'''|`)[\s\S]*?\1|\/\*[\s\S]*?\*\//g, "");
  const call = takesOver.exec(code)?.[1];
  if (call && (isPython || call === "process.exit")) return `it calls \`${call}\` as soon as it is imported`;
  const hasLogic = logical.length > 0 || /^(if|for|while|switch)\b/m.test(code);
  const offersNothing = !/\b(exports?|globalThis|window|global|prototype|define)\b/.test(text);
  return /\.[cm]?[jt]sx?$/.test(path) && hasLogic && offersNothing
    ? "it exports nothing, so a test cannot call its logic"
    : undefined;
}
