import { z } from "zod";
import { openClient } from "../../../core/http.ts";
import { gitlab } from "../../../core/services/gitlab.ts";
import { signIn } from "../../../core/services/site.ts";
import { bodyOf, isNumber, labelNames, optionalText, type Tracker } from "./issue.ts";

const shape = z.object({
  title: z.string(),
  description: optionalText,
  web_url: optionalText,
  labels: labelNames,
  issue_type: optionalText,
});

export const gitlabTracker: Tracker = {
  provider: gitlab,
  inUrl(path) {
    // Older links have no dash before the page's name.
    const at = path.includes("-") ? path.indexOf("-") : path.length - 2;
    const [kind = "", id] = path.slice(at).filter((part) => part !== "-" && part !== "incident");
    return at >= 2 && /^(issues|work_items)$/.test(kind) && isNumber(id) ? { project: path.slice(0, at), id } : null;
  },
  async read(context, site, project, id) {
    const client = openClient(context, await signIn(context, site));
    const path = project.join("/");
    const reply = await client.get(`/projects/${encodeURIComponent(path)}/issues/${id}`);
    if (reply.status === 404) return null;
    const { web_url, issue_type, ...texts } = bodyOf(client, reply, shape);
    return { source: "gitlab", key: `${path}#${id}`, url: web_url || null, type: issue_type, ...texts };
  },
};
