import { code, printable, prose } from "../../core/markup.ts";
import { count } from "../../core/words.ts";
import { digestOf, humanPart, reviewerOf, type Saved, sortingOf } from "../collect/store.ts";
import type { Desk } from "../desk.ts";
import type { PullRequest } from "../model.ts";
import type { Finding, ReportRecord } from "./record.ts";
import { fill } from "./template.ts";
import { link, patchFigures, placeOf, ranked } from "./wording.ts";

function renderFindings(findings: Finding[], { threads }: PullRequest): string {
  const entry = (finding: Finding): string => {
    const resolution = threads.find(({ id }) => id === finding.thread)?.resolution;
    const facts = [code(finding.reviewer), link(placeOf(finding), finding.url), ...(resolution ? [resolution] : [])];
    return `- ${prose(finding.summary)} (${facts.join(", ")})`;
  };
  return ranked(findings, ({ category }) => category)
    .map(([category, own]) => `### ${prose(category)} (${own.length})\n\n${own.map(entry).join("\n")}`)
    .join("\n\n");
}

function fenced(text: string): string {
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}\n${printable(text).replace(/\r\n?/g, "\n")}\n${fence}`;
}

/** A pull request's report. Null while a thread of it is not sorted. */
export function reportOn(
  desk: Desk,
  saved: Saved,
  template: string,
): { record: ReportRecord; markdown: string } | null {
  const pullRequest = humanPart(desk, saved);
  const { number, title, url, author, state, tickets, threads } = pullRequest;
  const findings: Finding[] = [];
  for (const thread of threads) {
    const sorting = sortingOf(desk, saved, thread);
    if (!sorting) return null;
    const { category, summary } = sorting;
    const reviewer = reviewerOf(pullRequest, thread) ?? author;
    const comment = thread.comments.find((each) => each.author === reviewer);
    if (category !== null)
      findings.push({
        thread: thread.id,
        category,
        summary,
        reviewer,
        file: thread.file,
        line: thread.line,
        url: comment?.url ?? url,
      });
  }
  const suggested = threads.flatMap((thread) =>
    thread.comments.flatMap((comment) => comment.suggestions.map((each) => ({ ...each, thread, comment }))),
  );
  const fared = (taken: boolean | null): number => suggested.filter((each) => each.taken === taken).length;
  const patches = { proposed: suggested.length, taken: fared(true), unknown: fared(null) };
  const shown = suggested.map(({ patch, taken, thread, comment }) => {
    const fate = taken === null ? "" : taken ? ", taken" : ", not taken";
    return `By ${code(comment.author)} at ${link(placeOf(thread), comment.url)}${fate}:${patch === "" ? " delete these lines." : `\n\n${fenced(patch)}`}`;
  });
  const resolved = findings.filter(
    ({ thread }) => threads.find(({ id }) => id === thread)?.resolution === "resolved",
  ).length;
  const markdown = fill(template, {
    number: String(number),
    title: prose(title),
    link: link(`pull request ${number}`, url),
    repository: code(desk.name),
    author: code(author),
    state,
    reviewers:
      [...new Set(threads.flatMap((thread) => reviewerOf(pullRequest, thread) ?? []))]
        .map((name) => code(name))
        .join(", ") || "nobody",
    figures: `${count(findings.length, "finding")} in ${count(threads.length, "thread")}${findings.length > 0 ? `, with ${count(resolved, "finding")} resolved` : ""}.`,
    tickets: tickets
      .map((ticket) => `- ${link(code(ticket.key), ticket.url)}${ticket.title ? ` ${prose(ticket.title)}` : ""}`)
      .join("\n"),
    findings: renderFindings(findings, pullRequest),
    patches: shown.length > 0 ? [`${patchFigures(patches)}.`, ...shown].join("\n\n") : "",
  });
  const record: ReportRecord = {
    version: 1,
    repository: desk.name,
    number,
    title,
    url,
    fetchedAt: saved.fetchedAt,
    digest: digestOf(pullRequest),
    threads: threads.length,
    patches,
    findings,
  };
  // No template can leave this out.
  return { record, markdown: `${markdown}\n\nCategories and summaries are model-labelled.` };
}
