import { once } from "node:events";
import { createServer } from "node:http";
import { expect, test } from "vitest";
import { largestReply, openClient, unexpected } from "../../scripts/core/http.ts";
import { proxyFor } from "../../scripts/core/proxy.ts";
import { azure } from "../../scripts/core/services/azure.ts";
import { github } from "../../scripts/core/services/github.ts";
import { gitlab } from "../../scripts/core/services/gitlab.ts";
import { jira } from "../../scripts/core/services/jira.ts";
import { linear } from "../../scripts/core/services/linear.ts";
import { signIn, sitesOf } from "../../scripts/core/services/site.ts";
import { makeContext } from "../support/helper.ts";
import { withService } from "../support/service.ts";

const token = "made-up-token-0123456789";
const start = 1_800_000_000;
const fine = { body: { fine: true } };
const dateIn = (seconds) => new Date((start + seconds) * 1000).toUTCString();
const linearError = (code) => ({ errors: [{ message: "No", extensions: { code } }] });

/** A client whose clock moves only when it waits. */
async function clientOf(provider, url, more = {}) {
  const waits: number[] = [];
  const env = { [provider.hostVariables[0]]: url, [provider.tokenVariables[0]]: token, ...more };
  const now = () => new Date(waits.reduce((sum, each) => sum + each, start) * 1000);
  const context = makeContext("testing", ".", { env, now });
  const service = await signIn(context, sitesOf(env, provider)[0]);
  return { waits, ...openClient(context, service, async (ms) => waits.push(ms / 1000)) };
}

const spent = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": `${start + 9}` };

test.each([
  ["GitHub's 403 with Retry-After", github, { status: 403, headers: { "retry-after": "3", ...spent } }, 3],
  ["GitHub's 403 with nothing left", github, { status: 403, headers: spent }, 9],
  ["GitHub's bare 429", github, { status: 429 }, 60],
  ["GitHub's secondary limit", github, { status: 403, body: { message: "A secondary rate limit was hit" } }, 60],
  ["GraphQL's 200", github, { headers: spent, body: { errors: [{ message: "API rate limit exceeded" }] } }, 9],
  ["GitLab's Retry-After", gitlab, { status: 429, headers: { "retry-after": "4" }, body: "Retry later" }, 4],
  ["GitLab's reset time", gitlab, { status: 429, headers: { "ratelimit-resettime": dateIn(5) } }, 5],
  ["Azure's 429", azure, { status: 429, headers: spent, body: { message: "TF400733" } }, 9],
  ["a date in Retry-After", jira, { status: 429, headers: { "retry-after": dateIn(6) } }, 6],
  [
    "Linear's 400",
    linear,
    {
      status: 400,
      headers: { "x-ratelimit-requests-reset": `${(start + 7) * 1000}` },
      body: linearError("RATELIMITED"),
    },
    7,
  ],
  ["a gateway's page", azure, { status: 502, body: "<html>" }, 0.5],
  ["a dropped connection", gitlab, "hang up", 0.5],
])("waits and tries again after %s", (_, provider, answer, seconds) =>
  withService([answer, fine], async (url) => {
    const client = await clientOf(provider, url);
    expect((await client.get("/x")).body).toEqual(fine.body);
    expect(client.waits).toEqual([seconds]);
  }),
);

test.each([
  [{ status: 503 }, "status 503", [0.5, 1, 2]],
  ["hang up", "cannot be reached", [0.5, 1, 2]],
  [{ status: 429 }, "rate limit", [60]],
  [{ status: 429, headers: { "retry-after": "3600" } }, "rate limit", []],
])("gives up within its bound on %j", (answer, message, waits) =>
  withService([answer], async (url, seen) => {
    const client = await clientOf(github, url);
    await expect(client.get("/x")).rejects.toThrow(message);
    expect([client.waits, seen.length]).toEqual([waits, waits.length + 1]);
  }),
);

test("Retry-After on a success delays the next request and repeats nothing", () =>
  withService([{ ...fine, headers: { "retry-after": "8" } }, fine], async (url, seen) => {
    const client = await clientOf(azure, url);
    await client.get("/one");
    expect(client.waits).toEqual([]);
    await client.get("/two");
    expect([client.waits, seen.map(({ url }) => url)]).toEqual([[8], ["/one", "/two"]]);
  }));

test.each([
  [github, { status: 401, body: { message: `Bad credentials: ${token}` } }],
  [gitlab, { status: 401 }],
  [azure, { status: 203, body: "<html>Sign in" }],
  [azure, { status: 200, body: "<html>Sign in" }],
  [azure, { status: 302, headers: { location: "/_signin?realm=x" } }],
  [azure, { status: 401, body: { message: "TF400813" } }],
  [jira, { status: 404, headers: { "x-seraph-loginreason": "AUTHENTICATED_FAILED" } }],
  [linear, { status: 400, body: linearError("AUTHENTICATION_ERROR") }],
])("names a bad token at once: $0.name, $1.status", (provider, answer) =>
  withService([answer], async (url, seen) => {
    const { message } = await (await clientOf(provider, url)).get("/x").catch((error) => error);
    expect([message, seen.length]).toEqual([
      `${provider.name} refused the token from ${provider.tokenVariables[0]}.`,
      1,
    ]);
  }),
);

test("a token that the service echoes is hidden in each spelling", () => {
  const message = `No scope for ${token} (${Buffer.from(`:${token}`).toString("base64")})`;
  return withService([{ status: 403, body: { message } }], async (url) => {
    const client = await clientOf(azure, url);
    const reply = await client.get("/x");
    expect(reply.body).toEqual({ message: "No scope for [token] ([token])" });
    expect(unexpected(client.service, reply).message).toContain("does not allow this to the token from AZURE_DEVOPS");
  });
});

test("neither a redirect nor a link takes a token to another host", () =>
  withService([fine], (other, strayed) =>
    withService([{ status: 302, headers: { location: `${other}/x` } }], async (url) => {
      const client = await clientOf(gitlab, url);
      await expect(client.get("/x")).rejects.toThrow(`points to ${other}`);
      await expect(client.get(`${other}/page/2`)).rejects.toThrow(`points to ${other}`);
      expect(strayed).toEqual([]);
    }),
  ));

test.each([
  [{ status: 301, headers: { location: "/again" } }, "redirects over 5 times"],
  [{ body: "x".repeat(largestReply + 1) }, "over the limit of 16 MB"],
])("refuses a reply without end (%#)", (answer, message) =>
  withService([answer], async (url) => expect((await clientOf(gitlab, url)).get("/x")).rejects.toThrow(message)),
);

test("goes through the context's proxy, unless NO_PROXY names the host", () =>
  withService([{ body: { by: "proxy" } }], (proxy, seen) =>
    withService([{ body: { by: "service" } }], async (url) => {
      const by = async (env) => (await (await clientOf(jira, url, env)).get("/x")).body.by;
      expect(await by({ HTTP_PROXY: proxy.replace("//", "//me:pass@") })).toBe("proxy");
      expect(seen).toMatchObject([
        { url: `${url}/rest/api/x`, headers: { "proxy-authorization": "Basic bWU6cGFzcw==" } },
      ]);
      expect(await by({ HTTP_PROXY: proxy, NO_PROXY: "127.0.0.1" })).toBe("service");
      expect(await by({ HTTPS_PROXY: proxy })).toBe("service");
    }),
  ));

test("asks HTTPS_PROXY for a tunnel without the token, and names the proxy when it refuses", async () => {
  const asked: string[] = [];
  const proxy = createServer().on("connect", ({ url, rawHeaders }, socket) => {
    asked.push(`${url} ${rawHeaders}`);
    socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${proxy.address().port}`;
  const client = await clientOf(gitlab, host, { HTTPS_PROXY: host });
  const { message } = await client.get("/x").catch((error) => error);
  proxy.close();
  expect(message).toContain("through the proxy in HTTPS_PROXY");
  expect(asked).toEqual([expect.stringMatching(`^${host} `)]);
  expect(asked[0]).not.toContain(token);
});

test.each([
  ["*", "git.example.com", true],
  ["a.test, Example.com", "git.example.com", true],
  [".example.com", "example.com", true],
  ["*.example.com:443", "git.example.com", true],
  ["example.com:8443", "git.example.com", false],
  ["ample.com", "example.com", false],
  ["127.0.0.0/8", "127.0.0.5", true],
  ["127.0.1.0/24", "127.0.0.5", false],
  ["::1", "[::1]", true],
])("NO_PROXY=%s exempts %s: %s", (NO_PROXY, host, isExempt) => {
  expect(proxyFor({ https_proxy: "proxy.test:3128", NO_PROXY }, new URL(`https://${host}`)) === null).toBe(isExempt);
});
