import type { Context } from "../../core/context.ts";
import type { Client } from "../../core/http.ts";
import type { Hosted } from "../../core/services/remote.ts";
import type { PullRequest } from "../model.ts";

export interface Listed {
  number: number;
  /** Changes when the pull request does, such as its time of update. Null where a list does not tell. */
  revision: string | null;
  authorId: string;
}

/** One repository on a code host. Each method makes its requests one after another: the caller runs several at once. */
export interface Host {
  /** The id of the token's owner. */
  me(): Promise<string>;
  /**
   * Pull requests in any state, the most recently active first, each once. It asks for a page only when it is needed.
   * With `reviewer` it may leave out those that this user did not review, and no others. With `since` it gives only
   * those that were active from then on.
   */
  list(filter: { reviewer: string | null; since: Date | null }): AsyncIterable<Listed>;
  /** With every page of every thread, and with bots' comments marked. Throws a `Problem` when there is none. */
  fetch(number: number): Promise<PullRequest>;
}

export type OpenHost = (context: Context, hosted: Hosted, client: Client) => Host;
