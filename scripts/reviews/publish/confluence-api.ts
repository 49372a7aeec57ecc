import { z } from "zod";
import { type Client, unexpected } from "../../core/http.ts";
import { Problem } from "../../core/problem.ts";
import type { Address } from "../../core/services/address.ts";
import { isCloudName } from "../../core/services/confluence.ts";

/** All in which Cloud and Data Center differ, for one space. */
export interface Api {
  /** What a page's own link is relative to. */
  site: string;
  pages: string;
  /** Queries for a page by its title, for its content, and for its draft's. */
  find(title: string): string;
  withContent: string;
  withDraft: string;
  fields(content: string): object;
  placeUnder(parentId: string | null): object;
}

export const idSchema = z.union([z.string(), z.number()]).transform(String);
const spacesSchema = z.object({ results: z.array(z.object({ id: idSchema, key: z.string().nullish() })) });

export const noSpace = (space: string): Problem =>
  new Problem(
    `Confluence shows this token no space ${space}.`,
    "Check the space's key, the token, and that CONFLUENCE_URL has the site's whole address.",
  );

const cloud = (site: string, spaceId: string): Api => ({
  site,
  pages: `${site}/api/v2/pages`,
  find: (title) => `space-id=${encodeURIComponent(spaceId)}&title=${encodeURIComponent(title)}&status=current`,
  withContent: "body-format=storage",
  withDraft: "get-draft=true",
  fields: (value) => ({ status: "current", body: { representation: "storage", value } }),
  placeUnder: (parentId) => ({ spaceId, ...(parentId ? { parentId } : {}) }),
});

const dataCenter = (site: string, key: string): Api => ({
  site,
  pages: `${site}/rest/api/content`,
  find: (title) => `spaceKey=${encodeURIComponent(key)}&title=${encodeURIComponent(title)}`,
  withContent: "expand=version,body.storage,ancestors",
  withDraft: "status=draft",
  fields: (value) => ({ type: "page", body: { storage: { representation: "storage", value } } }),
  placeUnder: (id) => ({ space: { key }, ...(id ? { ancestors: [{ id }] } : {}) }),
});

/** Where neither the name nor a personal token tells the edition, Cloud's API is tried first. */
export async function findApi(client: Client, base: Address, space: string): Promise<Api> {
  const { api, headers } = client.service;
  if (!isCloudName(base) && !headers.authorization?.startsWith("Basic ")) return dataCenter(api, space);
  const site = base.path.at(-1) === "wiki" ? api : `${api}/wiki`;
  const reply = await client.get(`${site}/api/v2/spaces?keys=${encodeURIComponent(space)}`);
  const spaces = spacesSchema.safeParse(reply.body).data?.results;
  if (!spaces && !isCloudName(base)) return dataCenter(api, space);
  if (!spaces) throw reply.status === 404 ? noSpace(space) : unexpected(client.service, reply);
  const found = spaces.find(({ key }) => key === space) ?? (spaces.length === 1 ? spaces[0] : undefined);
  if (!found) throw noSpace(space);
  return cloud(site, found.id);
}
