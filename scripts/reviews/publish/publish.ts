import { posix } from "node:path";
import type { Context } from "../../core/context.ts";
import { unexpected } from "../../core/http.ts";
import { asProblem, Problem } from "../../core/problem.ts";
import type { ReportPage } from "../pages.ts";
import { isIntact, sealed, standing, withFooter } from "./seal.ts";
import type { Parent, Stored, Wiki } from "./wiki.ts";

type Kept = "unchanged" | "edited" | "not-ours" | "elsewhere";

export interface PageResult {
  /** The report's file. */
  path: string;
  title: string;
  /** `create` and `update` are done only where the result is `applied`. */
  outcome: "create" | "update" | "failed" | Kept;
  url: string | null;
  /** Why it failed, and the remedy. */
  error: string | null;
}

export interface Published {
  applied: boolean;
  destination: string;
  parent: string[];
  /** The titles in `parent` that did not exist. */
  newParents: string[];
  pages: PageResult[];
}

interface Settled {
  outcome: PageResult["outcome"];
  id: string | null;
  url: string | null;
}

/** From the page as it now is: the content to write, or why nothing is. */
type Decide = (stored: Stored | null) => Promise<{ content: string } | Kept>;

const mostWrites = 3;
/** No page is begun after this, so that the command ends within the two minutes that Claude Code gives it. */
const mostSeconds = 80;

/** Reads, decides and writes. After a write that failed it starts again, so none is repeated without a look. */
async function settle(wiki: Wiki, parent: Parent, title: string, decide: Decide, apply: boolean): Promise<Settled> {
  let last: { outcome: "create" | "update"; version?: string; problem: Problem; mayPass: boolean } | undefined;
  for (let writes = 0; ; writes++) {
    const stored = await wiki.read(parent, title);
    const decision = await decide(stored);
    const page = { id: stored?.id ?? null, url: stored?.url ?? null };
    // A write whose reply was lost may have been made all the same.
    if (decision === "unchanged" && last) return { ...page, outcome: last.outcome };
    if (typeof decision === "string") return { ...page, outcome: decision };
    const outcome = stored ? "update" : "create";
    if (!apply) return { ...page, outcome };
    if (last && (writes === mostWrites || (!last.mayPass && last.version === stored?.version))) throw last.problem;
    const reply = await wiki.write(parent, title, decision.content, stored).catch(asProblem);
    if (reply instanceof Problem) {
      last = { outcome, version: stored?.version, problem: reply, mayPass: /cannot be reached/.test(reply.message) };
      continue;
    }
    const written = wiki.written(reply);
    if (written) return { ...written, outcome };
    // Azure DevOps gives status 500 for refusals too, and names them in the body.
    const isRefusal = /^Wiki/.test(String((reply.body as { typeKey?: unknown } | null)?.typeKey));
    const problem = unexpected(wiki.service, reply, "write");
    last = { outcome, version: stored?.version, problem, mayPass: reply.status >= 500 && !isRefusal };
  }
}

const isElsewhere = ({ parentId }: Stored, parent: Parent): boolean =>
  parent.titles.length > 0 && parentId !== undefined && (parent.id === null || parentId !== parent.id);

async function makeParents(wiki: Wiki, titles: string[], apply: boolean) {
  let parent: Parent = { titles: [], id: null };
  const newParents: string[] = [];
  for (const title of titles) {
    const above = parent;
    const decide: Decide = async (stored) => {
      if (!stored) return { content: wiki.render(above, "Reports of code reviews are below this page.\n", () => null) };
      if (!isElsewhere(stored, above)) return "unchanged";
      throw new Problem(
        `The page "${title}" is not under "${above.titles.at(-1)}", and a space has each title only once.`,
        `Give --parent "${title}" to publish under it where it is, or choose another title.`,
      );
    };
    const { outcome, id } = await settle(wiki, above, title, decide, apply);
    if (outcome === "create") newParents.push(title);
    parent = { titles: [...above.titles, title], id };
  }
  return { parent, newParents };
}

function decideOn(wiki: Wiki, parent: Parent, page: ReportPage, content: string): Decide {
  const report = `${page.repository.toLowerCase()} ${page.number}`;
  return async (stored) => {
    if (stored) {
      const state = standing(wiki, report, content, stored);
      if (state === "not-ours" || state === "edited") return state;
      if (isElsewhere(stored, parent)) return "elsewhere";
      if (state === "unchanged") return state;
      const draft = await wiki.readDraft?.(stored);
      if (draft && !isIntact(wiki, draft)) return "edited";
    }
    return { content: sealed(wiki, report, content, stored) };
  };
}

/** One page after another, since each write to an Azure wiki is a commit to the same branch. */
export async function publish(
  context: Context,
  wiki: Wiki,
  pages: ReportPage[],
  options: { parent: string; apply: boolean },
): Promise<Published> {
  const end = context.now().getTime() + mostSeconds * 1000;
  const titles = await wiki.parentTitles(options.parent);
  // A title leaves out the pull request's own, which can change: the page is found again by it.
  const titled = pages.map((page) => {
    const ending = page.number === null ? "review summary" : `PR ${page.number}`;
    return { page, title: wiki.title({ titles, id: null }, page.repository, ending) };
  });
  const { parent, newParents } = await makeParents(wiki, titles, options.apply);
  const results: PageResult[] = [];
  for (const { page, title } of titled) {
    const titleOf = (href: string): string | null => {
      const path = posix.join(posix.dirname(page.path), href.replace(/#.*/, ""));
      const target = results.find((each) => each.path === path || encodeURI(each.path) === path);
      return target && target.outcome !== "failed" && target.outcome !== "not-ours" ? target.title : null;
    };
    context.progress(title);
    try {
      if (context.now().getTime() > end) throw new Problem("Time ran out before this page.", "Run the command again.");
      const content = wiki.render(parent, withFooter(page.markdown), titleOf);
      const { outcome, url } = await settle(wiki, parent, title, decideOn(wiki, parent, page, content), options.apply);
      results.push({ path: page.path, title, outcome, url, error: null });
    } catch (error) {
      const { message, remedy } = asProblem(error);
      results.push({ path: page.path, title, outcome: "failed", url: null, error: `${message} ${remedy}` });
    }
  }
  return { applied: options.apply, destination: wiki.name, parent: titles, newParents, pages: results };
}
