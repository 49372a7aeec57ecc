/** The one way that a skill starts a helper. Claude Code matches `allowed-tools` letter by letter. */
export const helperSpelling = 'node "${CLAUDE_PLUGIN_ROOT}/dist/groundwork.mjs"';

/** Each helper call in a skill's text, before or after the host has put the plugin's folder in. */
export function helperCalls(text: string) {
  const call = /node "[^"\n]*\/dist\/groundwork\.mjs"((?:\\\n|[^`\n])*)/g;
  return [...text.matchAll(call)].map(({ 0: line, 1: rest = "", index }) => {
    const [args = "", terminator] = rest.replaceAll("\\\n", " ").split(/<<'(\w+)'/);
    const heredocEnd = terminator && new RegExp(`\\n *${terminator}$`, "m").exec(text.slice(index));
    return {
      /** As the model would run it, with its heredoc. */
      command: heredocEnd ? text.slice(index, index + heredocEnd.index + heredocEnd[0].length) : line.trimEnd(),
      words: [...(args.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [])],
    };
  });
}
