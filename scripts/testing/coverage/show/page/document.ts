import { createHash } from "node:crypto";
import { basename } from "node:path";
import { type Context, readAsset } from "../../../../core/context.ts";
import { escapeHtml, inertJson } from "../../../../core/markup.ts";
import { count } from "../../../../core/words.ts";
import type { FileCoverage } from "../../read/coverage.ts";
import type { CoverageResult } from "../../result.ts";
import { beyondLimit, pageFiles } from "./files.ts";
import { findings, summary, trend } from "./overview.ts";

/** How a later run knows that it may replace the file. */
export const signature = '<meta name="generator" content="Groundwork coverage">';

const allowed = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

export function renderPage(context: Context, root: string, result: CoverageResult, coverage: FileCoverage[]): string {
  // A browser hashes these with plain line ends, whichever the checkout gave them.
  const asset = (name: string): string => readAsset(context, `templates/${name}`).replaceAll("\r\n", "\n");
  const [style, script] = [asset("coverage-page.css"), asset("coverage-page.js")];
  const files = pageFiles(root, result, coverage);
  const withoutSource = files.filter(({ note }) => note === beyondLimit).length;
  const time = context.now().toISOString();
  const title = escapeHtml(`Coverage of ${result.scope.path ?? basename(root)}`);
  const commit = result.commit ? `, on the work tree at <code>${escapeHtml(result.commit.slice(0, 7))}</code>` : "";
  const limitNote = `<p class="quiet">To keep the page small, it leaves out the source of ${count(withoutSource, "file")}
that rank last. Ask for a folder's coverage to see them.</p>`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${signature}
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src ${allowed(style)}; script-src ${allowed(script)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${style}</style>
</head>
<body>
<main>
<div id="overview">
<h1>${title}</h1>
<p class="quiet">${time.slice(0, 10)} at ${time.slice(11, 16)} UTC${commit}</p>
${summary(result)}
${trend(root, result)}
<section${files.length === 0 ? " hidden" : ""}>
<h2>Files</h2>
<noscript><p>The file table and the source need JavaScript.</p></noscript>
${withoutSource > 0 ? limitNote : ""}
<p><label>Filter by path <input id="filter" type="search"></label> <span id="shown" class="quiet" role="status"></span></p>
<div class="wide"><table id="files"><thead><tr></tr></thead><tbody></tbody></table></div>
<p><button id="more" type="button" hidden>Show more files</button></p>
</section>
${findings(result, files)}
</div>
<div id="file" hidden>
<nav aria-label="This file">
<h1 tabindex="-1"></h1>
<a id="back" href="#files">All files</a>
<button id="previous" type="button">Previous gap</button>
<button id="next" type="button">Next gap</button>
<span id="position" class="quiet" role="status"></span>
<p class="key"><span class="covered">✓ covered</span> <span class="uncovered">✗ uncovered</span>
<span class="partial">◐ partly covered</span> <span class="accepted">~ accepted</span>
${result.diff ? "<span>+ changed</span>" : ""}</p>
</nav>
<p id="about"></p>
<p id="stale" class="notice">This file changed after the report was written, so the marks may be on the wrong lines.</p>
<table id="source" class="source" aria-label="Source"><tbody></tbody></table>
</div>
</main>
<script id="data" type="application/json">${inertJson({ files, hasDiff: result.diff !== null })}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
