import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { type Address, hostOf, parseAddress } from "../../core/services/address.ts";
import { azure } from "../../core/services/azure.ts";
import { github } from "../../core/services/github.ts";
import { gitlab } from "../../core/services/gitlab.ts";
import { jira } from "../../core/services/jira.ts";
import { linear } from "../../core/services/linear.ts";
import { findHosted, providersFor, readRemote } from "../../core/services/remote.ts";
import { firstSet, locate, type Provider, type Site, sitesOf, unnamedHost } from "../../core/services/site.ts";
import { azureTracker } from "./trackers/azure.ts";
import { githubTracker } from "./trackers/github.ts";
import { gitlabTracker } from "./trackers/gitlab.ts";
import { type Issue, keyPattern, type Tracker } from "./trackers/issue.ts";
import { jiraTracker } from "./trackers/jira.ts";
import { linearTracker } from "./trackers/linear.ts";

/** One place where the ticket may be. */
interface Lead {
  site: Site;
  project: string[];
  id: string;
}

const trackers = [azureTracker, jiraTracker, linearTracker, githubTracker, gitlabTracker];

const trackerOf = ({ provider }: Site): Tracker => trackers.find((each) => each.provider === provider) as Tracker;

/** For the providers that have a public site. */
const usualSite = ({ env }: Context, provider: Provider): Site => sitesOf(env, provider)[0] as Site;

function byUrl(context: Context, address: Address, query: URLSearchParams): Lead {
  if (address.hostname === "linear.app") {
    const named = linearTracker.inUrl(address.path, query);
    if (named) return { site: usualSite(context, linear), ...named };
  }
  const fitting = trackers.filter((each) => each.provider !== linear && each.inUrl(address.path, query));
  for (const { provider, inUrl } of fitting) {
    const found = locate(context.env, provider, address);
    const named = found && inUrl(found.path, query);
    if (found && named) return { site: found.site, ...named };
  }
  if (fitting.length > 0) {
    throw unnamedHost(
      address,
      fitting.map(({ provider }) => provider),
    );
  }
  throw new Problem(
    `That address on ${hostOf(address)} is not an issue of GitHub, GitLab, Azure DevOps, Jira or Linear.`,
    "Give the URL of the issue's own page.",
  );
}

function byKey({ env }: Context, id: string): Lead[] {
  const sites = [jira, linear]
    .filter(({ tokenVariables }) => firstSet(env, tokenVariables))
    .flatMap((provider) => sitesOf(env, provider).slice(0, 1));
  if (sites.length > 0) return sites.map((site) => ({ site, project: [], id }));
  throw new Problem(
    `${id} looks like a key of Jira or Linear, and neither is set up.`,
    "For Jira set JIRA_BASE_URL and JIRA_API_TOKEN, with JIRA_EMAIL on Cloud. For Linear set LINEAR_API_KEY.",
  );
}

async function byNumber(context: Context, root: string, id: string): Promise<Lead> {
  const remote = await readRemote(context, root);
  if (!remote) throw new Problem(`No git remote says whose #${id} this is.`, `Give its URL, or owner/repo#${id}.`);
  const hosted = findHosted(context.env, remote);
  if (!hosted) throw unnamedHost(remote, providersFor(remote));
  return { ...hosted, id };
}

async function byProject(context: Context, root: string, project: string[], id: string): Promise<Lead> {
  const remote = await readRemote(context, root);
  const site = remote && findHosted(context.env, remote)?.site;
  const canHold = site?.provider === gitlab || (site?.provider === github && project.length === 2);
  if (site && canHold) return { site, project, id };
  const isSet = (provider: Provider) => firstSet(context.env, [...provider.hostVariables, ...provider.tokenVariables]);
  const isGitlab = project.length > 2 || (isSet(gitlab) && !isSet(github));
  return { site: usualSite(context, isGitlab ? gitlab : github), project, id };
}

/** `AB#12` is how a repository elsewhere names a work item, so the remote may not say where it is. */
async function byWorkItem(context: Context, root: string, id: string): Promise<Lead> {
  const remote = await readRemote(context, root);
  if (remote && providersFor(remote).includes(azure)) return byNumber(context, root, id);
  const site = usualSite(context, azure);
  if (site.base.path.length > 0) return { site, project: [], id };
  throw new Problem(
    `No git remote says which organisation AB#${id} belongs to.`,
    "Give its URL, or set AZURE_DEVOPS_HOST to the organisation's URL, with AZURE_DEVOPS_EXT_PAT.",
  );
}

async function leadsOf(context: Context, root: string, word: string): Promise<Lead[]> {
  if (/^https?:\/\/|^(www\.)?(git(hub|lab)\.com|dev\.azure\.com|linear\.app|[\w-]+\.atlassian\.net)\//i.test(word)) {
    const url = word.replace(/^(?!https?:)/i, "https://");
    const address = parseAddress(url);
    if (!address) throw new Problem("The ticket's URL is malformed.", "Copy it again.");
    return [byUrl(context, address, new URL(url).searchParams)];
  }
  const [, number] = /^#?(\d+)$/.exec(word) ?? [];
  if (number) return [await byNumber(context, root, number)];
  const [, item] = /^AB#(\d+)$/i.exec(word) ?? [];
  if (item) return [await byWorkItem(context, root, item)];
  const [, path, id] = /^([\w.-]+(?:\/[\w.-]+)+)#(\d+)$/.exec(word) ?? [];
  if (path && id && !/(^|\/)\.\.?(\/|$)/.test(path)) return [await byProject(context, root, path.split("/"), id)];
  return keyPattern.test(word) ? byKey(context, word.toUpperCase()) : [];
}

/** The issue that the text names, or null when the text is no reference. */
export async function fetchIssue(context: Context, root: string, text: string): Promise<Issue | null> {
  if (/\s/.test(text) || text.length > 4000) return null;
  // As it is copied out of a sentence or a chat.
  const leads = await leadsOf(context, root, text.replace(/^[<(["'`“‘]+|[>)\]"'`”’.,:;]+$/g, ""));
  for (const { site, project, id } of leads) {
    const issue = await trackerOf(site).read(context, site, project, id);
    if (issue) return issue;
  }
  const [first] = leads;
  if (!first) return null;
  const names = leads.map(({ site }) => site.provider.name).join(" or ");
  const place = first.project.length > 0 ? ` of ${first.project.join("/")}` : "";
  throw new Problem(
    `Ticket ${first.id}${place} was not found on ${names}.`,
    "Check the reference, and that the token may read it: a hidden ticket looks like a missing one.",
  );
}
