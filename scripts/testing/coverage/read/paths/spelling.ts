import { posix } from "node:path";

export const isAbsolute = (path: string) => /^(\/|[A-Za-z]:\/)/.test(path);
export const isFromWindows = (path: string) => /\\|^[A-Za-z]:\//.test(path);
export const nameOf = (path: string) => path.slice(path.lastIndexOf("/") + 1);
export const folderOf = (path: string) => path.slice(0, Math.max(path.lastIndexOf("/"), 0));
export const isWithin = (folder: string, path: string) => folder === "" || path.startsWith(`${folder}/`);

function fromUrl(url: string): string {
  const path = url.replace(/^file:(\/\/(localhost)?)?/, "").replace(/^\/(?=[A-Za-z]:)/, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** With forward slashes, and without `.`, inner `..` or the schemes that URLs and webpack put in front. */
export function tidy(spelled: string): string {
  if (!/[\\:]|\/\/|(^|\/)\.\.?(\/|$)/.test(spelled)) return spelled;
  const path = (spelled.startsWith("file:/") ? fromUrl(spelled) : spelled)
    .replaceAll("\\", "/")
    .replace(/^\/\/\?\/|^webpack:\/\/[^/]*\//, "")
    .replace(/^[a-z]:\//, (drive) => drive.toUpperCase());
  const normal = posix.normalize(path);
  return normal === "." ? "" : normal;
}

/** Both already tidy. */
export const under = (folder: string, path: string) =>
  folder === "" || isAbsolute(path) ? path : tidy(`${folder.replace(/\/$/, "")}/${path}`);

const dependencyFolders = [
  "node_modules|bower_components|site-packages|dist-packages|vendor|third_party|_deps|Pods|gems/[^/]+-\\d[^/]*|rustc",
  "\\.cargo/(registry|git)|\\.rustup|\\.conan2?|\\.nuget|\\.m2|\\.gradle|\\.pub-cache|\\.yarn|\\.build/checkouts",
  "pkg/mod|vcpkg_installed|lib/python[\\d.]+|Program Files[^/]*|Xcode[^/]*\\.app",
];
const dependency = new RegExp(
  `(^|/)(${dependencyFolders.join("|")})/|^/(usr/(local/)?(include|lib|lib64|share|go)|opt/homebrew|nix/store|Library)/`,
);

/** Whether a path leads through a folder where other people's code is installed. */
export const isInDependency = (path: string) => dependency.test(path);
