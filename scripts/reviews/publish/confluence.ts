import { z } from "zod";
import type { Context } from "../../core/context.ts";
import { openClient, unexpected } from "../../core/http.ts";
import { Problem } from "../../core/problem.ts";
import { confluence } from "../../core/services/confluence.ts";
import { signIn, sitesOf } from "../../core/services/site.ts";
import { findApi, idSchema, noSpace } from "./confluence-api.ts";
import { toStorage, wordsInStorage } from "./storage.ts";
import { fitTitle } from "./titles.ts";
import type { Stored, Wiki } from "./wiki.ts";

const text = z.string().nullish();
const pageSchema = z.object({
  id: idSchema,
  status: text,
  version: z.object({ number: z.number() }).nullish(),
  body: z.object({ storage: z.object({ value: text }).nullish() }).nullish(),
  parentId: idSchema.nullish(),
  ancestors: z.array(z.object({ id: idSchema })).nullish(),
  _links: z.object({ webui: text }).nullish(),
});
const listSchema = z.object({ results: z.array(pageSchema) });
type Page = z.infer<typeof pageSchema>;

const longestTitle = 255;
/** Older sites refuse a title that starts with one of these. */
const valid = (title: string): string => title.replace(/[\p{C}\s]+/gu, " ").replace(/^[ .$~]+| $/g, "");
const fit = (name: string, ending: string): string =>
  fitTitle(valid(name), ending, ({ length }) => length <= longestTitle);
const nextVersion = (stored: Stored | null): number => Number(stored?.version ?? 0) + 1;

export async function openConfluence(context: Context, space: string | null | undefined): Promise<Wiki> {
  const [site] = sitesOf(context.env, confluence);
  if (!site) throw new Problem("Confluence has no address.", "Set CONFLUENCE_URL, such as https://SITE.atlassian.net.");
  if (!space)
    throw new Problem("No Confluence space is named.", "Give --space, or set reviews.publish.confluence.space.");
  const client = openClient(context, await signIn(context, site));
  const api = await findApi(client, site.base, space);
  const urlOf = ({ _links }: Page): string | null => (_links?.webui ? api.site + _links.webui : null);
  const pageAt = (id: string): string => `${api.pages}/${encodeURIComponent(id)}`;

  const find = async (title: string): Promise<Page | undefined> => {
    const reply = await client.get(`${api.pages}?${api.find(title)}&${api.withContent}`);
    const pages = listSchema.safeParse(reply.body).data?.results;
    if (!pages) throw reply.status === 404 ? noSpace(space) : unexpected(client.service, reply);
    return pages.find(({ status }) => (status ?? "current") === "current");
  };

  async function withContent(page: Page): Promise<Page> {
    if (page.version && typeof page.body?.storage?.value === "string") return page;
    const reply = await client.get(`${pageAt(page.id)}?${api.withContent}`);
    const whole = pageSchema.safeParse(reply.body).data;
    if (!whole) throw unexpected(client.service, reply);
    return { ...page, ...whole };
  }

  return {
    service: client.service,
    name: `the space ${space} of ${api.site}`,
    async parentTitles(path) {
      // A title may itself hold a slash.
      if (path.includes("/") && (await find(path))) return [path];
      return path
        .split("/")
        .map((title) => fit(title, ""))
        .filter(Boolean);
    },
    title: (_, name, ending) => fit(name, ending),
    render: (_, markdown, titleOf) => toStorage(markdown, titleOf),
    essence: wordsInStorage,
    nextVersion: (stored) => String(nextVersion(stored)),
    async read(_, title) {
      const found = await find(title);
      if (!found) return null;
      const page = await withContent(found);
      return {
        id: page.id,
        version: String(page.version?.number ?? 0),
        content: page.body?.storage?.value ?? "",
        url: urlOf(page),
        parentId: page.ancestors ? (page.ancestors.at(-1)?.id ?? null) : page.parentId,
      };
    },
    async readDraft({ id }) {
      const reply = await client.get(`${pageAt(id)}?${api.withDraft}&${api.withContent}`);
      const draft = pageSchema.safeParse(reply.body).data;
      return (draft?.status === "draft" && draft.body?.storage?.value) || null;
    },
    write(parent, title, content, over) {
      const fields = { title, ...api.fields(content) };
      return over
        ? client.write("PUT", pageAt(over.id), { id: over.id, ...fields, version: { number: nextVersion(over) } })
        : client.write("POST", api.pages, { ...fields, ...api.placeUnder(parent.id) });
    },
    written({ status, body }) {
      const page = status < 300 ? pageSchema.safeParse(body).data : undefined;
      return page ? { id: page.id, url: urlOf(page) } : null;
    },
  };
}
