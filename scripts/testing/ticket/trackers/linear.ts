import { z } from "zod";
import { messageIn, openClient } from "../../../core/http.ts";
import { Problem } from "../../../core/problem.ts";
import { parseAddress } from "../../../core/services/address.ts";
import { linear } from "../../../core/services/linear.ts";
import { signIn } from "../../../core/services/site.ts";
import { bodyOf, keyPattern, labelNames, optionalText, type Tracker } from "./issue.ts";

const query =
  "query Ticket($id: String!) { issue(id: $id) { identifier title description url labels { nodes { name } } } }";

const issue = z.object({
  identifier: z.string(),
  title: z.string(),
  description: optionalText,
  url: optionalText,
  labels: z.object({ nodes: labelNames }).nullish(),
});
const shape = z.object({ data: z.object({ issue: issue.nullable() }) });

export const linearTracker: Tracker = {
  provider: linear,
  inUrl: ([workspace = "", kind, id = ""]) =>
    kind === "issue" && keyPattern.test(id) ? { project: [workspace], id: id.toUpperCase() } : null,
  async read(context, site, [workspace], id) {
    const client = openClient(context, await signIn(context, site));
    const reply = await client.query("/graphql", { query, variables: { id } });
    const found = /entity not found/i.test(messageIn(reply)) ? null : bodyOf(client, reply, shape).data.issue;
    if (!found) return null;
    const { identifier, title, description, url, labels } = found;
    // The token chooses the workspace, and many have an ENG-1.
    const own = parseAddress(url)?.path[0];
    if (workspace && own && own.toLowerCase() !== workspace.toLowerCase()) {
      throw new Problem(
        `The token from ${client.service.tokenFrom} belongs to another workspace than ${workspace}.`,
        "Set one from that workspace.",
      );
    }
    return { source: "linear", key: identifier, url: url || null, title, description, labels: labels?.nodes ?? [] };
  },
};
