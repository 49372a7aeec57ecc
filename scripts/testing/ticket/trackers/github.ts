import { z } from "zod";
import { openClient } from "../../../core/http.ts";
import { Problem } from "../../../core/problem.ts";
import { spellPath } from "../../../core/services/address.ts";
import { github } from "../../../core/services/github.ts";
import { signIn } from "../../../core/services/site.ts";
import { bodyOf, isNumber, labelNames, optionalText, type Tracker } from "./issue.ts";

const shape = z.object({
  title: z.string(),
  body: optionalText,
  html_url: optionalText,
  labels: labelNames,
  type: z.object({ name: z.string() }).nullish().catch(null),
  pull_request: z.unknown().optional(),
});

export const githubTracker: Tracker = {
  provider: github,
  inUrl(path) {
    const [kind, id] = path.slice(-2);
    const fits = kind === "issues" && path.length >= 4 && !path.includes("-");
    return fits && isNumber(id) ? { project: path.slice(0, -2), id } : null;
  },
  async read(context, site, project, id) {
    const client = openClient(context, await signIn(context, site));
    const reply = await client.get(`/repos${spellPath(project)}/issues/${id}`);
    const asked = `${project.join("/")}#${id}`;
    if (reply.status === 404) return null;
    if (reply.status === 410) {
      throw new Problem(`${asked} was deleted, or its repository has issues turned off.`, "Check the reference.");
    }
    const { title, body, html_url, labels, type, pull_request } = bodyOf(client, reply, shape);
    if (pull_request) throw new Problem(`${asked} is a pull request, not an issue.`, "Name the issue that it is for.");
    // A transferred issue has another repository and number.
    const [, repository, number] = /([^/]+\/[^/]+)\/issues\/(\d+)$/.exec(html_url) ?? [];
    const key = repository ? `${repository}#${number}` : asked;
    return { source: "github", key, url: html_url || null, title, description: body, labels, type: type?.name };
  },
};
