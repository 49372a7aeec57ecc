import { z } from "zod";
import { openClient } from "../../../core/http.ts";
import { spellAddress } from "../../../core/services/address.ts";
import { jira, jiraUser } from "../../../core/services/jira.ts";
import { signIn } from "../../../core/services/site.ts";
import { fromAdf } from "../markup/adf.ts";
import { fromWiki } from "../markup/wiki.ts";
import { bodyOf, keyPattern, labelNames, type Tracker } from "./issue.ts";

const shape = z.object({
  key: z.string(),
  fields: z.looseObject({
    summary: z.string(),
    issuetype: z.object({ name: z.string() }).nullish(),
    labels: labelNames,
  }),
  names: z.record(z.string(), z.string()).catch({}),
});

const markdown = (field: unknown): string => (typeof field === "string" ? fromWiki(field) : fromAdf(field));

export const jiraTracker: Tracker = {
  provider: jira,
  inUrl(path, query) {
    const inPath = /^(browse|issues)$/.test(path.at(-2) ?? "") ? path.at(-1) : undefined;
    const id = query.get("selectedIssue") ?? inPath ?? "";
    return keyPattern.test(id) ? { project: [], id: id.toUpperCase() } : null;
  },
  async read(context, site, _project, id) {
    const client = openClient(context, await signIn(context, site));
    // Criteria are a custom field, whose id differs from site to site.
    const path = `/issue/${id}?fields=summary,description,issuetype,labels,*navigable&expand=names`;
    // Data Center has only version 2, and answers 3 with a page of its own.
    let reply = jiraUser(context.env) ? await client.get(`/3${path}`) : undefined;
    if (reply?.body === undefined || reply.status === 404) reply = await client.get(`/2${path}`);
    if (reply.status === 404) return null;
    const { key, fields, names } = bodyOf(client, reply, shape);
    const named = (pattern: RegExp): string =>
      Object.entries(names)
        .flatMap(([field, name]) => (pattern.test(name) && markdown(fields[field])) || [])
        .join("\n\n");
    const steps = named(/^(steps to reproduce|repro steps)$/i);
    return {
      source: "jira",
      key,
      url: `${spellAddress(site.base)}/browse/${encodeURIComponent(key)}`,
      title: fields.summary,
      description: [markdown(fields.description), steps && `## Steps to reproduce\n\n${steps}`]
        .filter(Boolean)
        .join("\n\n"),
      criteria: named(/^acceptance criteri/i),
      type: fields.issuetype?.name,
      labels: fields.labels,
    };
  },
};
