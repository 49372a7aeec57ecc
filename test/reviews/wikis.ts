import { text } from "node:stream/consumers";
import { SaxesParser } from "saxes";
import { withServer } from "../support/server.ts";

export const token = "made-up-token-0123456789";
const refusal = (status, typeKey) => ({ status, body: { typeKey, message: typeKey } });

/** The elements and text of a page in storage format. Throws unless it is well formed. */
export function parseStorage(content) {
  const found = { tags: [] as string[], text: "" };
  const parser = new SaxesParser();
  parser.on("opentag", ({ name }) => found.tags.push(name));
  for (const event of ["text", "cdata"] as const) parser.on(event, (each) => (found.text += each));
  parser.write(`<page>${content}</page>`).close();
  return found;
}

function azure({ pages, wikis }, { method, url, headers, body }) {
  if (headers.authorization !== `Basic ${btoa(`:${token}`)}`) return { status: 203, body: "<html>Sign in" };
  if (url.pathname === "/acme/Web%20Shop/_apis/wiki/wikis") return { body: { count: wikis.length, value: wikis } };
  const wiki = wikis.find(({ id }) => url.pathname === `/acme/Web%20Shop/_apis/wiki/wikis/${id}/pages`);
  if (!wiki) return { status: 404, body: "<html>Not found" };
  const path = url.searchParams.get("path");
  const page = pages.find(({ title }) => title === path);
  const shown = ({ content, version }, status = 200) => ({
    status,
    headers: { etag: `"v${version}"` },
    body: { path, remoteUrl: `${url.origin}/page`, content: url.searchParams.has("includeContent") ? content : "" },
  });
  if (method === "GET") return page ? shown(page) : refusal(404, "WikiPageNotFoundException");
  if (url.searchParams.get("versionDescriptor.version") !== wiki.versions[0].version) return refusal(400, "Version");
  if (path.length > 235 || /[\\#\p{Cc}\u{10000}-\u{10ffff}]|\/\.|\.(\/|$)/u.test(path)) return refusal(400, "Title");
  const above = path.replace(/\/[^/]*$/, "");
  if (above && !pages.some(({ title }) => title === above)) return refusal(404, "WikiAncestorPageNotFoundException");
  const content = body.content.trimEnd().replaceAll("\n", "\r\n");
  if (!page) return shown(pages[pages.push({ title: path, content, version: 1 }) - 1], 201);
  if (!headers["if-match"]) return refusal(500, "WikiPageAlreadyExistsException");
  if (headers["if-match"] !== `"v${page.version}"`) return refusal(412, "WikiPageHasConflictsException");
  return shown(Object.assign(page, { content, version: page.version + 1 }));
}

const respelled = (content) =>
  content
    .replaceAll('ac:name="code">', 'ac:name="code" ac:macro-id="7"><ac:parameter ac:name="wrap">false</ac:parameter>')
    .replace(
      /<!\[CDATA\[.*?\]\]>|>\n|é|&quot;/gs,
      (each) => ({ ">\n": ">", é: "&eacute;", "&quot;": '"' })[each] ?? each,
    );

function confluence({ pages, kind }, { method, url, headers, body }) {
  const isCloud = kind === "cloud";
  const query = Object.fromEntries(url.searchParams);
  if (headers.authorization !== (isCloud ? `Basic ${btoa(`me@example.com:${token}`)}` : `Bearer ${token}`)) {
    if (isCloud || headers.authorization !== `Basic ${btoa(`me:${token}`)}`) return { status: 401 };
  }
  if (isCloud && url.pathname === "/wiki/api/v2/spaces") {
    return { body: { results: query.keys === "ENG" ? [{ id: "9", key: "ENG" }] : [] } };
  }
  const route = (isCloud ? /^\/wiki\/api\/v2\/pages\/?(\d*)$/ : /^\/docs\/rest\/api\/content\/?(\d*)$/).exec(
    url.pathname,
  );
  if (!route) return { status: 404, body: "<html>Not found" };
  const shown = ({ id, title, status = "current", version, content, parentId = null }) => ({
    id,
    title,
    status,
    version: { number: version },
    body: query["body-format"] || query.expand?.includes("body.storage") ? { storage: { value: content } } : {},
    ...(isCloud ? { parentId } : { ancestors: parentId ? [{ id: "0" }, { id: parentId }] : [] }),
    _links: { webui: `/pages/${id}` },
  });
  const page = pages.find(({ id }) => id === route[1]);
  if (method === "GET" && page) {
    const isDraft = page.draft && (isCloud ? query["get-draft"] : query.status === "draft");
    return { body: shown(isDraft ? { ...page, status: "draft", content: page.draft } : page) };
  }
  if (method === "GET") {
    if (isCloud ? query["space-id"] !== "9" : query.spaceKey !== "ENG") return { status: 404 };
    const listed = pages.filter(
      ({ title, status }) => title === query.title && (!status || (isCloud && !query.status)),
    );
    return { body: { results: listed.map(shown) } };
  }
  const { value } = isCloud ? body.body : body.body.storage;
  try {
    parseStorage(value);
  } catch {
    return { status: 400, body: { message: "Error parsing xhtml" } };
  }
  if (page) {
    if (body.version.number !== page.version + 1) return { status: 409 };
    return { body: shown(Object.assign(page, { content: respelled(value), version: page.version + 1 })) };
  }
  if (body.title.length > 255 || pages.some(({ title }) => title === body.title)) {
    return { status: 400, body: { errors: [{ title: "A page with this title already exists" }] } };
  }
  if (isCloud ? body.spaceId !== "9" : body.space.key !== "ENG") return { status: 400 };
  const parentId = isCloud ? body.parentId : body.ancestors?.[0].id;
  pages.push({ id: `${pages.length + 1}`, title: body.title, content: respelled(value), version: 1, parentId });
  return { body: shown(pages.at(-1)) };
}

const environments = {
  azure: (url) => ({ AZURE_DEVOPS_HOST: url, AZURE_DEVOPS_EXT_PAT: token }),
  cloud: (url) => ({ CONFLUENCE_URL: url, CONFLUENCE_EMAIL: "me@example.com", CONFLUENCE_API_TOKEN: token }),
  "data center": (url) => ({ CONFLUENCE_URL: `${url}/docs`, CONFLUENCE_PERSONAL_TOKEN: token }),
};

/** A wiki on loopback that respells what it saves. `onWrite` may stand in for a write, or act before it. */
export function withWiki(kind, work) {
  const wiki = {
    kind,
    pages: [],
    writes: [],
    wikis: [{ id: "w1", name: "Shop.wiki", type: "projectWiki", versions: [{ version: "wikiMaster" }] }],
    onWrite: (_title, save) => save(),
    page: (ending) => wiki.pages.find(({ title }) => title.endsWith(ending)),
  };
  return withServer(
    async (incoming, response) => {
      const { method, headers } = incoming;
      const url = new URL(incoming.url, `http://${headers.host}`);
      const request = { method, headers, url, body: JSON.parse((await text(incoming)) || "null") };
      const serve = () => (kind === "azure" ? azure : confluence)(wiki, request);
      const title = request.body?.title ?? url.searchParams.get("path");
      if (method !== "GET") wiki.writes.push(title);
      const answer = method === "GET" ? serve() : wiki.onWrite(title, serve);
      if (answer === "hang up") return response.destroy();
      const { status = 200, body = {} } = answer;
      const isPage = typeof body === "string";
      response.writeHead(status, { "content-type": isPage ? "text/html" : "application/json", ...answer.headers });
      response.end(isPage ? body : JSON.stringify(body));
    },
    (url) => work(Object.assign(wiki, { url, env: environments[kind](url) })),
  );
}
