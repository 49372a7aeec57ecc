import { messageIn, type Reply } from "../http.ts";
import { spellAddress } from "./address.ts";
import type { Provider } from "./site.ts";

const isSpent = ({ headers }: Reply): boolean => headers["x-ratelimit-remaining"] === "0";

export const github: Provider = {
  name: "GitHub",
  hostVariables: ["GH_HOST"],
  publicBase: "https://github.com",
  apiPath: /\/api\/v3$/,
  tokenVariables: ["GH_TOKEN", "GITHUB_TOKEN"],
  selfHostedTokenVariables: ["GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN"],
  login: { program: "gh", hint: "gh auth login", args: (host) => ["auth", "token", "--hostname", host] },
  describe: (base, token) => ({
    api: /^github\.com$|\.ghe\.com$/.test(base.hostname)
      ? `https://api.${base.hostname}`
      : `${spellAddress(base)}/api/v3`,
    headers: { authorization: `Bearer ${token.value}`, accept: "application/vnd.github+json" },
    // GraphQL reports its limit with a 200.
    isLimited: (reply) =>
      ([200, 403].includes(reply.status) && /rate limit/i.test(messageIn(reply))) ||
      (reply.status === 403 && (isSpent(reply) || "retry-after" in reply.headers)),
    limitEnds: (reply, now) => (isSpent(reply) ? Number(reply.headers["x-ratelimit-reset"]) - now : 60),
  }),
};
