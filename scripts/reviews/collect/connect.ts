import { join } from "node:path";
import type { Context } from "../../core/context.ts";
import { openClient } from "../../core/http.ts";
import { replaceFile } from "../../core/records.ts";
import { azure } from "../../core/services/azure.ts";
import { github } from "../../core/services/github.ts";
import { signIn } from "../../core/services/site.ts";
import type { Desk } from "../desk.ts";
import { openAzure } from "../hosts/azure.ts";
import { openGitHub } from "../hosts/github.ts";
import { openGitLab } from "../hosts/gitlab.ts";
import type { Host, Listed } from "../hosts/host.ts";
import { renderThreads } from "../sort/threads.ts";
import { humanPart, readSaved, type Saved, save } from "./store.ts";

export async function connect(context: Context, { hosted }: Desk): Promise<Host> {
  const { provider } = hosted.site;
  const open = provider === github ? openGitHub : provider === azure ? openAzure : openGitLab;
  return open(context, hosted, openClient(context, await signIn(context, hosted.site)));
}

/** Resolving a thread does not always change a pull request's revision, so even an equal one is trusted only this long. */
const keptForMs = 15 * 60_000;

export const threadsPath = ({ store }: Desk, number: number): string => join(store, `${number}.txt`);

/** Fetches a pull request, unless a call just before did, and saves it with its threads as the model is to read them. */
export async function obtain(
  context: Context,
  desk: Desk,
  host: Host,
  { number, revision }: Pick<Listed, "number" | "revision">,
  options: { fresh: boolean; bots: boolean },
): Promise<Saved> {
  const last = readSaved(desk, number);
  const ageMs = context.now().getTime() - Date.parse(last?.fetchedAt ?? "");
  const holds = last && !options.fresh && last.revision === revision && ageMs >= 0 && ageMs < keptForMs;
  const fetched = holds ? last : { fetchedAt: context.now().toISOString(), pullRequest: await host.fetch(number) };
  const saved: Saved = { version: 1, revision, sorted: last?.sorted ?? {}, ...fetched, withBots: options.bots };
  save(desk, saved);
  replaceFile(threadsPath(desk, number), `${renderThreads(humanPart(desk, saved), desk.settings.categories)}\n`);
  return saved;
}
