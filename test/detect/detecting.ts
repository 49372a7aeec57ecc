import { detect } from "../../scripts/detect/detect.ts";
import { makeContext } from "../support/helper.ts";
import { type Files, makeFolder } from "../support/repository.ts";

export const detectAt = (root: string) => detect(makeContext("repo", root), root);
export const detectIn = (files: Files) => detectAt(makeFolder(files));
export const scripted = (scripts: object, more = {}) => ({ "package.json": JSON.stringify({ scripts, ...more }) });
