import { z } from "zod";
import { openClient } from "../../../core/http.ts";
import { Problem } from "../../../core/problem.ts";
import { spellPath } from "../../../core/services/address.ts";
import { azure, azureVersion } from "../../../core/services/azure.ts";
import { signIn } from "../../../core/services/site.ts";
import { fromHtml } from "../markup/html.ts";
import { bodyOf, isNumber, optionalText, type Tracker } from "./issue.ts";

const item = z.object({
  fields: z.looseObject({
    "System.Title": z.string(),
    "System.WorkItemType": optionalText,
    "System.Tags": optionalText,
  }),
  multilineFieldsFormat: z.record(z.string(), z.string()).nullish(),
});
const shape = z.object({ value: z.array(item.nullable()) });

export const azureTracker: Tracker = {
  provider: azure,
  inUrl(path, query) {
    const at = path.findIndex((part) => /^_(workitems|boards|backlogs|sprints|queries)$/i.test(part));
    const inPath = /^_workitems\/edit\/(\d+)$/i.exec(path.slice(at).join("/"))?.[1];
    const id = inPath ?? query.get("workitem") ?? query.get("id");
    return at >= 0 && isNumber(id) ? { project: path.slice(0, at), id } : null;
  },
  async read(context, site, project, id) {
    const client = openClient(context, await signIn(context, site));
    const query = `ids=${id}&errorPolicy=omit&api-version=${azureVersion(context.env)}`;
    const reply = await client.get(`${spellPath(project)}/_apis/wit/workitems?${query}`);
    if (reply.status === 400 && /VssVersionOutOfRange/.test(JSON.stringify(reply.body ?? ""))) {
      throw new Problem("This Azure DevOps Server has an older API.", "Set AZURE_DEVOPS_API_VERSION, such as to 6.0.");
    }
    const found = reply.status === 404 ? null : bodyOf(client, reply, shape).value[0];
    if (!found) return null;
    const { fields, multilineFieldsFormat } = found;
    const markdown = async (name: string): Promise<string> => {
      const text = fields[name];
      if (typeof text !== "string") return "";
      return multilineFieldsFormat?.[name]?.toLowerCase() === "markdown" ? text : fromHtml(text);
    };
    // A bug's form has these fields in place of a description.
    const steps = await markdown("Microsoft.VSTS.TCM.ReproSteps");
    const system = await markdown("Microsoft.VSTS.TCM.SystemInfo");
    const parts = [
      await markdown("System.Description"),
      steps && `## Steps to reproduce\n\n${steps}`,
      system && `## System\n\n${system}`,
    ];
    return {
      source: "azure",
      key: `AB#${id}`,
      url: `${client.service.api}${spellPath(project)}/_workitems/edit/${id}`,
      title: fields["System.Title"],
      description: parts.filter(Boolean).join("\n\n"),
      criteria: await markdown("Microsoft.VSTS.Common.AcceptanceCriteria"),
      type: fields["System.WorkItemType"],
      labels: fields["System.Tags"].split(";"),
    };
  },
};
