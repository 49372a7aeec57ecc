import type { Declaration } from "../../languages/language.ts";
import type { Scene } from "../scene.ts";

/** Something of the repository's own that does not exist yet. */
export interface Missing {
  name: string;
  isUsedBy(test: Declaration): boolean;
  /** What the same message says is missing besides. */
  others?: Missing[];
}

/** How one language's runners say that something does not exist. */
export interface Reader {
  /** A text says why the thing is not the symbol under test. Undefined where the message is about nothing missing. */
  read(scene: Scene, message: string): Missing | string | undefined;
  /** Loading stops at the first error. This finds, in the text, what else a test needs that does not exist. */
  alsoMissing(scene: Scene, test: Declaration): string | undefined;
  /** An error that the first one hides. */
  hiddenError?(scene: Scene): string | undefined;
}

export const unrelatedImport = "an import fails that is not the code under test";
export const notOwn = (name: string): string =>
  `\`${name}\` is not the repository's own code under test (if it is to be, add a stub first)`;
export const slip = (typed: string, meant: string): string => `\`${typed}\` looks like a typo for \`${meant}\``;
