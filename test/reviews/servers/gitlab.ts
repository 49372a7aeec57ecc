import { day, token, withAnswers } from "./rest.ts";

export const user = (username: string, more = {}) => ({ id: username.length, username, name: username, ...more });

export const note = (id: number, author: string, body: string, more = {}) => ({
  id,
  type: null,
  body,
  author: user(author),
  created_at: day(id),
  system: false,
  resolvable: false,
  ...more,
});

export const discussion = (...notes) => ({ id: `d${notes[0].id}`, individual_note: notes.length === 1, notes });

export const mergeRequest = (iid: number, more = {}) => ({
  id: 9000 + iid,
  iid,
  title: `Change ${iid}`,
  state: "merged",
  author: user("writer"),
  reviewers: [],
  created_at: day(1),
  updated_at: day(iid),
  discussions: [],
  issues: [],
  ...more,
});

/**
 * GitLab with one project, whose token belongs to `reader`. `paging` is the one header that names the next page, and
 * `intercept` may answer a request in the server's place.
 */
export function withGitLab(given, work) {
  const { requests, prefix = "", project = "acme/web/shop", paging = "x-next-page", intercept } = given;
  const missing = { status: 404, body: { message: "404 Not found" } };

  function paged(url: URL, all) {
    const size = Math.min(100, Number(url.searchParams.get("per_page") ?? 20));
    const page = Number(url.searchParams.get("page") ?? 1);
    const next = new URL(url);
    next.searchParams.set("page", `${page + 1}`);
    const hasMore = all.length > page * size;
    const link = `<${url}>; rel="first"${hasMore ? `, <${next}>; rel="next"` : ""}`;
    const headers = paging === "link" ? { link } : { "x-next-page": hasMore ? `${page + 1}` : "" };
    return { headers, body: all.slice((page - 1) * size, page * size) };
  }

  function answer(url: URL, headers) {
    if (headers["private-token"] !== token) return { status: 401, body: { message: "401 Unauthorized" } };
    if (url.pathname === `${prefix}/api/v4/user`) return { body: user("reader") };
    const root = `${prefix}/api/v4/projects/${encodeURIComponent(project)}/merge_requests`;
    if (!url.pathname.startsWith(root)) return missing;
    const [, iid, part] = url.pathname.slice(root.length).split("/");
    const shown = ({ discussions: _, issues: __, ...fields }) => ({
      web_url: `${url.origin}${prefix}/${project}/-/merge_requests/${fields.iid}`,
      ...fields,
    });
    if (!iid) {
      const query = Object.fromEntries(url.searchParams);
      const { scope, state = "all", reviewer_username: reviewer, updated_after = "", order_by = "created_at" } = query;
      const found = requests
        .filter((each) => scope === "all" || each.author.username === "reader")
        .filter((each) => (state === "all" || each.state === state) && each.updated_at >= updated_after)
        .filter((each) => !reviewer || each.reviewers.some(({ username }) => username === reviewer))
        .sort((one, other) => other[order_by].localeCompare(one[order_by]));
      return paged(url, found.map(shown));
    }
    const found = requests.find((each) => each.iid === Number(iid));
    if (found && !part) return { body: shown(found) };
    const list = { discussions: found?.discussions, closes_issues: found?.issues }[part];
    return list ? paged(url, list) : missing;
  }

  return withAnswers(
    (url, headers) => intercept?.(url) ?? answer(url, headers),
    (origin, seen) => {
      const env = { GITLAB_HOST: origin + prefix, GITLAB_TOKEN: token };
      return work({ url: `${origin}${prefix}/${project}`, env, seen });
    },
  );
}
