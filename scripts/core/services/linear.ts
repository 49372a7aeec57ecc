import type { Reply } from "../http.ts";
import { spellAddress } from "./address.ts";
import type { Provider } from "./site.ts";

function hasError({ body }: Reply, code: string): boolean {
  const errors = (body as { errors?: unknown } | null | undefined)?.errors;
  return Array.isArray(errors) && errors.some((error) => error?.extensions?.code === code);
}

export const linear: Provider = {
  name: "Linear",
  hostVariables: ["LINEAR_API_URL", "LINEAR_BASE_URL"],
  publicBase: "https://api.linear.app",
  apiPath: /\/graphql$/,
  tokenVariables: ["LINEAR_API_KEY", "LINEAR_ACCESS_TOKEN"],
  describe: (base, { value, variable }) => ({
    api: spellAddress(base),
    // An API key goes bare. Only an OAuth token is a bearer.
    headers: {
      authorization: variable === "LINEAR_ACCESS_TOKEN" || value.startsWith("lin_oauth_") ? `Bearer ${value}` : value,
    },
    refusesToken: (reply) => hasError(reply, "AUTHENTICATION_ERROR"),
    isLimited: (reply) => hasError(reply, "RATELIMITED"),
    limitEnds({ headers }, now) {
      const spent = headers["x-ratelimit-complexity-remaining"] === "0" ? "complexity" : "requests";
      return Number(headers[`x-ratelimit-${spent}-reset`]) / 1000 - now;
    },
  }),
};
