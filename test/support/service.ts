import type { IncomingHttpHeaders } from "node:http";
import { text } from "node:stream/consumers";
import { withServer } from "./server.ts";

export interface Seen {
  method?: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
}

/** A string is sent as a page, anything else as JSON. */
export type Answer = { status?: number; headers?: Record<string, string>; body?: unknown } | "hang up";

/** A stand-in for a service on loopback. It gives these answers in turn, repeats the last, and records each request. */
export function withService<Result>(answers: Answer[], work: (url: string, seen: Seen[]) => Promise<Result>) {
  const seen: Seen[] = [];
  return withServer(
    async (request, response) => {
      const { method, url = "", headers } = request;
      seen.push({ method, url, headers, body: await text(request) });
      const answer = answers[seen.length - 1] ?? answers.at(-1);
      if (answer === "hang up") return response.destroy();
      const { status = 200, body = {} } = answer;
      const isPage = typeof body === "string";
      response.writeHead(status, { "content-type": isPage ? "text/html" : "application/json", ...answer.headers });
      response.end(isPage ? body : JSON.stringify(body));
    },
    (url) => work(url, seen),
  );
}
