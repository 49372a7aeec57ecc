import { spellAddress } from "./address.ts";
import type { Provider } from "./site.ts";

export const gitlab: Provider = {
  name: "GitLab",
  hostVariables: ["GITLAB_HOST", "GITLAB_URI", "GL_HOST"],
  publicBase: "https://gitlab.com",
  apiPath: /\/api\/v4$/,
  tokenVariables: ["GITLAB_TOKEN", "GITLAB_ACCESS_TOKEN"],
  login: {
    program: "glab",
    hint: "glab auth login",
    // `glab config get token` could fall back on a token that is meant for another host.
    args: (host) => ["auth", "status", "--hostname", host, "--show-token"],
    tokenIn: /\bToken(?: found[^:\n]*)?: +([\w.-]+)/,
  },
  describe: (base, { value, variable }) => ({
    api: `${spellAddress(base)}/api/v4`,
    // A login may hold an OAuth token, which works only as a bearer.
    headers: { [variable ? "private-token" : "authorization"]: variable ? value : `Bearer ${value}` },
    limitEnds: ({ headers }, now) => Date.parse(headers["ratelimit-resettime"] ?? "") / 1000 - now,
  }),
};
