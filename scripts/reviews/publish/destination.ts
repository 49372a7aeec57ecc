import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import type { Repository } from "../../core/repository.ts";
import { azure } from "../../core/services/azure.ts";
import { findHosted, readRemote } from "../../core/services/remote.ts";
import { openAzureWiki } from "./azure.ts";
import { openConfluence } from "./confluence.ts";
import type { PublishSettings } from "./settings.ts";
import type { Wiki } from "./wiki.ts";

export interface Overrides {
  to?: "azure" | "confluence";
  parent?: string;
  space?: string;
  organization?: string;
  project?: string;
  wiki?: string;
  branch?: string;
}

const defaultParent = "Code reviews";

/** The one service that these settings are about, if any. */
function serviceOf(forAzure: object, forConfluence: object): Overrides["to"] {
  const [isAzure, isConfluence] = [forAzure, forConfluence].map((each) => Object.values(each).some(Boolean));
  if (isAzure && isConfluence) {
    throw new Problem(
      "Both an Azure DevOps wiki and a Confluence space are named.",
      "Choose with --to azure or --to confluence, or set reviews.publish.to.",
    );
  }
  return isAzure ? "azure" : isConfluence ? "confluence" : undefined;
}

/** Flags outrank the config, and that outranks the git remote. */
export async function openDestination(
  context: Context,
  repository: Repository,
  settings: PublishSettings,
  { to, parent, space, organization, project, wiki, branch }: Overrides,
): Promise<{ wiki: Wiki; parent: string }> {
  const flags = Object.fromEntries(
    Object.entries({ organization, project, wiki, branch }).filter(([, value]) => value),
  );
  const service =
    to ?? serviceOf(flags, { space }) ?? settings.to ?? serviceOf(settings.azure ?? {}, settings.confluence ?? {});
  if (service === "confluence") {
    return {
      wiki: await openConfluence(context, space ?? settings.confluence?.space),
      parent: parent ?? settings.confluence?.parent ?? defaultParent,
    };
  }
  const remote = repository.gitDir ? await readRemote(context, repository.root) : null;
  const found = remote && findHosted(context.env, remote);
  const hosted = found?.site.provider === azure ? found : null;
  if (!service && !hosted) {
    throw new Problem(
      "Nothing says where to publish.",
      "Give --space for Confluence, or --organization and --project for an Azure DevOps wiki, or set reviews.publish.",
    );
  }
  return {
    wiki: await openAzureWiki(context, { ...settings.azure, ...flags }, hosted),
    parent: parent ?? settings.azure?.parent ?? defaultParent,
  };
}
