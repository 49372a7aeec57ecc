import { z } from "zod";
import type { Context } from "../../core/context.ts";
import { type Client, openClient, type Reply, unexpected } from "../../core/http.ts";
import { Problem } from "../../core/problem.ts";
import { spellPath } from "../../core/services/address.ts";
import { azure, azureVersion } from "../../core/services/azure.ts";
import type { Hosted } from "../../core/services/remote.ts";
import { signIn, sitesOf } from "../../core/services/site.ts";
import { clip } from "../../core/words.ts";
import { toAzureMarkdown } from "./azure-markdown.ts";
import type { PublishSettings } from "./settings.ts";
import { fitTitle } from "./titles.ts";
import type { Parent, Wiki } from "./wiki.ts";

type Settings = NonNullable<PublishSettings["azure"]>;

const text = z.string().nullish();
const wikisSchema = z.object({
  value: z.array(
    z.object({
      id: text,
      name: text,
      type: z.unknown().optional(),
      versions: z.array(z.object({ version: text })).nullish(),
    }),
  ),
});
const pageSchema = z.object({ content: text, remoteUrl: text });

const longestPath = 235;
const pathOf = ({ titles }: Parent, title: string): string => `/${[...titles, title].join("/")}`;
const percent = (letter: string): string => `%${letter.charCodeAt(0).toString(16).toUpperCase()}`;
/** As the file behind a page is named, which is also how links name it. */
const filePath = (path: string): string => path.replace(/[:<>*?|"-]/g, percent).replaceAll(" ", "-");
const linkPath = (path: string): string => filePath(path.replace(/[%()&]/g, percent));

const valid = (title: string): string =>
  title.replace(/[/\\#\p{C}\u{10000}-\u{10ffff}\s]+/gu, " ").replace(/^[ .]+|[ .]+$/g, "");

/** The organisation and project, as a path below the site. */
function projectPath(settings: Settings, hosted: Hosted | null, sitePath: string[]): string[] {
  // A remote leaves out a project that is named like its repository.
  const isShort = hosted !== null && sitePath.length + hosted.project.length < 2;
  const remote = isShort ? [...hosted.project, hosted.repository] : (hosted?.project ?? []);
  const project = settings.project ?? remote.at(-1);
  const named = settings.organization?.split("/").filter(Boolean);
  const isInSite = named?.at(-1)?.toLowerCase() === sitePath.at(-1)?.toLowerCase();
  const above = named ? (isInSite ? [] : named) : remote.slice(0, -1);
  if (project && sitePath.length + above.length > 0) return [...above, project];
  throw new Problem(
    "The git remote does not tell which Azure DevOps project has the wiki.",
    "Give --organization and --project, or set them under reviews.publish.azure.",
  );
}

async function findWiki(client: Client, url: string, project: string, wanted: string | null | undefined) {
  const reply = await client.get(url);
  if (reply.status === 404) {
    throw new Problem(`Azure DevOps shows this token no project ${project}.`, "Check --organization and --project.");
  }
  const wikis = wikisSchema.safeParse(reply.body).data?.value;
  if (reply.status !== 200 || !wikis) throw unexpected(client.service, reply);
  const found = wanted
    ? wikis.find(({ id, name }) => [id, name].some((each) => each?.toLowerCase() === wanted.toLowerCase()))
    : (wikis.find(({ type }) => type === "projectWiki") ?? (wikis.length === 1 ? wikis[0] : undefined));
  if (found) return found;
  if (wikis.length === 0) {
    throw new Problem(`${project} has no wiki yet.`, "Create one in Azure DevOps, under Overview and Wiki.");
  }
  throw new Problem(
    `${project} has no ${wanted ? `wiki named ${wanted}` : "project wiki"}.`,
    `Choose one with --wiki: ${clip(wikis.map(({ name }) => name).join(", "), 300)}.`,
  );
}

/** `hosted` is the repository where it is on Azure DevOps. */
export async function openAzureWiki(context: Context, settings: Settings, hosted: Hosted | null): Promise<Wiki> {
  const site = hosted?.site ?? sitesOf(context.env, azure)[0];
  if (!site) throw new Problem("Azure DevOps has no address.", "Set AZURE_DEVOPS_HOST.");
  const project = projectPath(settings, hosted, site.base.path);
  const client = openClient(context, await signIn(context, site));
  const wikis = `${spellPath(project)}/_apis/wiki/wikis`;
  const version = `api-version=${azureVersion(context.env)}`;
  const wiki = await findWiki(client, `${wikis}?${version}`, project.join("/"), settings.wiki);
  const branch = settings.branch ?? wiki.versions?.[0]?.version ?? (wiki.type === "projectWiki" ? "wikiMaster" : null);
  const onBranch = branch
    ? `&versionDescriptor.versionType=branch&versionDescriptor.version=${encodeURIComponent(branch)}`
    : "";
  const pages = `${wikis}/${encodeURIComponent(wiki.id ?? wiki.name ?? "")}/pages`;
  const urlOf = (path: string): string => `${pages}?path=${encodeURIComponent(path)}${onBranch}&${version}`;
  const pageIn = ({ status, body }: Reply) => (status < 300 ? pageSchema.safeParse(body).data : undefined);

  return {
    service: client.service,
    name: `the wiki ${wiki.name ?? wiki.id} of ${client.service.api}${spellPath(project)}`,
    parentTitles: async (path) => path.split("/").map(valid).filter(Boolean),
    title: (parent, name, ending) =>
      fitTitle(valid(name), ending, (title) => `${filePath(pathOf(parent, title))}.md`.length <= longestPath),
    render: (parent, markdown, titleOf) =>
      toAzureMarkdown(markdown, (href) => {
        const title = titleOf(href);
        return title && linkPath(pathOf(parent, title));
      }),
    essence: (content) =>
      content
        .replace(/\r\n?/g, "\n")
        .replace(/[ \t]+$/gm, "")
        .trim(),
    nextVersion: () => null,
    async read(parent, title) {
      const path = pathOf(parent, title);
      const reply = await client.get(`${urlOf(path)}&includeContent=true`);
      if (reply.status === 404) return null;
      const page = pageIn(reply);
      if (!page) throw unexpected(client.service, reply);
      const version = (reply.headers.etag ?? "").replace(/^(?:W\/)?"?(.*?)"?$/, '"$1"');
      return { id: path, version, content: page.content ?? "", url: page.remoteUrl ?? null };
    },
    write: (parent, title, content, over) =>
      client.write("PUT", urlOf(pathOf(parent, title)), { content }, over ? { "if-match": over.version } : {}),
    written(reply) {
      const page = pageIn(reply);
      return page ? { id: "", url: page.remoteUrl ?? null } : null;
    },
  };
}
