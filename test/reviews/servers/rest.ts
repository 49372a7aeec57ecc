import { openClient } from "../../../scripts/core/http.ts";
import { parseAddress } from "../../../scripts/core/services/address.ts";
import { findHosted } from "../../../scripts/core/services/remote.ts";
import { signIn } from "../../../scripts/core/services/site.ts";
import { makeContext } from "../../support/helper.ts";
import { withServer } from "../../support/server.ts";

export const token = "made-up-token-0123456789";
export const day = (number: number) => new Date(Date.UTC(2026, 0, number)).toISOString();

/** Serves what `answer` gives for each request: a string as a page, anything else as JSON. */
export function withAnswers(answer, work) {
  const seen: URL[] = [];
  return withServer(
    (request, response) => {
      const url = new URL(request.url, `http://${request.headers.host}`);
      seen.push(url);
      const { status = 200, headers = {}, body = {} } = answer(url, request.headers);
      const isPage = typeof body === "string";
      response.writeHead(status, { "content-type": isPage ? "text/html" : "application/json", ...headers });
      response.end(isPage ? body : JSON.stringify(body));
    },
    (origin) => work(origin, seen),
  );
}

/** The host for a remote, with a client that notes its pauses instead of making them. */
export async function hostAt(open, remote: string, env) {
  const context = makeContext("reviews", ".", { env });
  const hosted = findHosted(env, parseAddress(remote));
  const waits: number[] = [];
  const client = openClient(context, await signIn(context, hosted.site), async (ms) => waits.push(ms / 1000));
  return { ...open(context, hosted, client), waits };
}

export async function numbersOf(host, filter = {}, most = Infinity) {
  const numbers: number[] = [];
  for await (const { number } of host.list({ reviewer: null, since: null, ...filter })) {
    if (numbers.push(number) === most) break;
  }
  return numbers;
}
