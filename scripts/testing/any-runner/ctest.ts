import { posix } from "node:path";

/** The names that `add_test` gives to the program that is built from a file, or to the file as a script. */
export function registeredTests(cmake: string, path: string): string[] {
  const calls = (name: string): string[][] =>
    [...cmake.replace(/^\s*#.*/gm, "").matchAll(new RegExp(`\\b${name}\\s*\\(([^)]*)\\)`, "gi"))].map(([, list = ""]) =>
      [...list.matchAll(/"([^"]*)"|\S+/g)].map(([word, inner]) => inner ?? word),
    );
  const isFile = (word: string): boolean => posix.basename(word) === posix.basename(path);
  const programs = calls("(?:qt\\d?_)?add_executable").flatMap(([name, ...sources]) =>
    sources.some(isFile) ? [name] : [],
  );
  return calls("add_test").flatMap((list) => {
    const [name = "", ...command] = list.filter((word) => word !== "NAME");
    return command.some((word) => isFile(word) || programs.includes(word.replace(/^\$<TARGET_FILE:|>$/g, "")))
      ? [name]
      : [];
  });
}
