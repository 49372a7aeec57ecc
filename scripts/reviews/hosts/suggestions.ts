const fence = /^ {0,3}(`{3,}|~{3,})suggestion(?::[-+\d]*)?[ \t]*\n(.*?)^ {0,3}\1[`~]*[ \t]*$/gms;

/** The patches in a comment's `suggestion` fences. An empty one deletes the lines. */
export const patchesIn = (body: string): string[] =>
  [...body.replaceAll("\r\n", "\n").matchAll(fence)].map(([, , patch = ""]) => patch.replace(/\n$/, ""));
