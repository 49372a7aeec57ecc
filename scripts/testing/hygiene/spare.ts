import { extname } from "node:path";
import { firstErrorLine, type Node, withTree } from "../../syntax/parser.ts";
import { type Codebase, holdsTests } from "../codebase.ts";
import type { SourceFile } from "../languages/language.ts";
import { goPieces, javaPieces, rustPieces } from "./compiled.ts";
import { javascriptPieces } from "./javascript.ts";
import type { Piece } from "./piece.ts";
import { pythonPieces } from "./python.ts";
import { isOnlyForTests, withSharedCode } from "./test-code.ts";
import { unusedTeller } from "./unused.ts";

/** A fixture, helper or mock that no test needs as it stands. */
export interface Spare {
  kind: "unused" | "duplicated";
  what: "fixture" | "helper" | "mock";
  name: string;
  /** One place for an unused one, and every copy's for a duplicated one. */
  places: { path: string; line: number }[];
}

type Reader = (root: Node, file: SourceFile) => Piece[];
const readers: Record<string, Reader> = {
  ".py": pythonPieces,
  ".go": goPieces,
  ".rs": rustPieces,
  ".java": javaPieces,
};
const readerOf = (path: string): Reader => readers[extname(path)] ?? javascriptPieces;

/** Such a file is the material of a test, or is loaded by the runner, so its names need no user. */
const isMaterial = (path: string): boolean =>
  /(^|\/)(testdata|__mocks__|data|samples?|examples?|\w*apps?|type_?check\w*|typing|types|ui)\/|settings[^/]*\.py$|\.(d|test-d)\.ts$/.test(
    path.replace(/^.*?(^|\/)(tests?|specs?|__tests__)\//, ""),
  );

const piecesOf = (file: SourceFile): Promise<Piece[]> =>
  withTree(file.path, file.text, (root) => (firstErrorLine(root) === null ? readerOf(file.path)(root, file) : []));

/** What is worked out once for a codebase, however many files are asked about. */
interface Survey {
  isUnused: ReturnType<typeof unusedTeller>;
  pieces: Map<string, Piece[]>;
}
const surveys = new WeakMap<Codebase, Promise<Survey>>();

async function survey(codebase: Codebase): Promise<Survey> {
  const pieces = new Map<string, Piece[]>();
  for (const [path, text] of codebase.texts) {
    const mayRepeat = !/\.(go|rs|java)$/.test(path) && isOnlyForTests(codebase, path) && !isMaterial(path);
    if (mayRepeat) pieces.set(path, await piecesOf({ path, text }));
  }
  return { isUnused: unusedTeller(codebase), pieces };
}

/** Those of a test file, and of the shared test code that it loads. */
export async function findSpares(codebase: Codebase, file: SourceFile): Promise<Spare[]> {
  const surveyed = surveys.get(codebase) ?? survey(codebase);
  surveys.set(codebase, surveyed);
  const { isUnused, pieces: known } = await surveyed;
  const pieces = new Map([...known, [file.path, await piecesOf(file)]]);
  const keyOf = (path: string, { what, mocks, fingerprint }: Piece): string | null =>
    fingerprint && [what === "fixture", mocks && (codebase.resolve(path, mocks)[0] ?? mocks), fingerprint].join();
  const copies = new Map<string | null, Spare["places"]>();
  for (const [path, list] of pieces) {
    for (const piece of list) {
      const key = keyOf(path, piece);
      if (key) copies.set(key, [...(copies.get(key) ?? []), { path, line: piece.line }]);
    }
  }

  const spares: Spare[] = [];
  for (const path of new Set([file.path, ...withSharedCode(codebase, file.path)])) {
    if (path !== file.path && (isMaterial(path) || holdsTests(codebase, path))) continue;
    const source = path === file.path ? file : { path, text: codebase.texts.get(path) ?? "" };
    const own = pieces.get(path) ?? (await piecesOf(source));
    if (path !== file.path) known.set(path, own);
    for (const piece of own) {
      const { what, name, line } = piece;
      if (isUnused(source, piece)) {
        spares.push({ kind: "unused", what, name, places: [{ path, line }] });
        continue;
      }
      const key = keyOf(path, piece);
      const places = copies.get(key) ?? [];
      copies.delete(key);
      // Hooks of one file that are alike belong to different suites.
      const isHook = /^(before|after)(Each|All)?$/.test(name);
      if (isHook ? places.some((place) => place.path !== path) : places.length > 1)
        spares.push({ kind: "duplicated", what, name, places });
    }
  }
  return spares;
}
