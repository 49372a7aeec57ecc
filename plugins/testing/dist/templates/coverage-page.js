const { files, hasDiff } = JSON.parse(document.getElementById("data").textContent);
const find = (selector) => document.querySelector(selector);
const pageTitle = document.title;
const rowsAtOnce = 200;

/** Strings become text nodes, so nothing from the repository is ever parsed as HTML. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const quiet = (text) => element("span", { className: "quiet" }, text);
const counted = (ratio) => `${ratio.text} (${ratio.covered} of ${ratio.total})`;

function fileName({ path, source, note }) {
  const name = element("code", {}, ...path.split(/(?<=\/)/).flatMap((part) => [part, element("wbr", {})]));
  if (source) return [element("a", { href: `#${new URLSearchParams({ file: path })}` }, name)];
  return note ? [name, element("br", {}), quiet(note)] : [name];
}

function ratioColumn(name, key) {
  return {
    name,
    className: "number",
    value: (file) => file[key]?.share ?? null,
    show: ({ [key]: ratio }) => (ratio ? [ratio.text, " ", quiet(`${ratio.covered}/${ratio.total}`)] : ["n/a"]),
  };
}

const missed = ({ lines }) => (lines ? lines.total - lines.covered : null);
const isBad = ({ status }) => /below|no report/.test(status);

const columns = [
  { name: "File", className: "", value: (file) => file.path, show: fileName },
  ...(hasDiff ? [ratioColumn("Changed", "changed")] : []),
  ratioColumn("Lines", "lines"),
  ratioColumn("Branches", "branches"),
  { name: "Uncovered", className: "number", value: missed, show: (file) => [`${missed(file) ?? ""}`] },
  {
    name: "Target",
    className: "number",
    value: (file) => file.target,
    show: ({ target }) => [target === null ? "" : `${target}%`],
  },
  { name: "Class", className: "word", value: (file) => file.risk || null, show: (file) => [file.risk] },
  {
    name: "Status",
    className: "word",
    value: (file) => file.status,
    show: (file) => [isBad(file) ? element("b", { className: "bad" }, `✗ ${file.status}`) : file.status],
  },
];

let sorted = files;
let limit = rowsAtOnce;

function fileRow(file) {
  return element("tr", {}, ...columns.map(({ className, show }) => element("td", { className }, ...show(file))));
}

function showFiles() {
  const wanted = find("#filter").value.trim().toLowerCase();
  const matching = sorted.filter(({ path }) => path.toLowerCase().includes(wanted));
  const shown = matching.slice(0, limit);
  find("#files tbody").replaceChildren(...shown.map(fileRow));
  find("#more").hidden = shown.length === matching.length;
  find("#shown").textContent = `Showing ${shown.length} of ${files.length}`;
}

/** A file with no figure comes last in either direction. */
function sortBy({ value }, header) {
  const direction = header.ariaSort === "ascending" ? -1 : 1;
  for (const other of header.parentNode.children) other.ariaSort = null;
  header.ariaSort = direction === 1 ? "ascending" : "descending";
  const { compare } = new Intl.Collator("en", { numeric: true });
  sorted = [...files].sort((one, other) => {
    const [first, second] = [value(one), value(other)];
    if (first === null || second === null) return (first === null) - (second === null);
    return direction * (typeof first === "string" ? compare(first, second) : first - second);
  });
  showFiles();
}

const marks = {
  covered: ["✓", "covered"],
  uncovered: ["✗", "uncovered"],
  partial: ["◐", "partly covered"],
  accepted: ["~", "accepted"],
};

const sign = (text, name) => element("span", { role: "img", ariaLabel: name, title: name }, text);

function sourceRows(source) {
  const [covered, uncovered, changed] = [source.covered, source.uncovered, source.changed].map((all) => new Set(all));
  const partial = new Map(source.partial.map((branches) => [branches.line, branches]));
  const explained = new Set();
  return source.text
    .replace(/\n$/, "")
    .split("\n")
    .map((text, at) => {
      const line = at + 1;
      let state = uncovered.has(line)
        ? "uncovered"
        : partial.has(line)
          ? "partial"
          : covered.has(line)
            ? "covered"
            : "";
      let note = state === "partial" ? `${partial.get(line).covered} of ${partial.get(line).total} branches` : "";
      const accepted = source.accepted.find((gap) => gap.line <= line && line <= gap.lastLine);
      if (accepted && (state === "uncovered" || state === "partial")) {
        state = "accepted";
        note = explained.has(accepted) ? "" : `accepted: ${accepted.reason}`;
        explained.add(accepted);
      }
      return element(
        "tr",
        { className: state },
        element("th", { scope: "row" }, `${line}`),
        element("td", { className: "mark" }, changed.has(line) ? sign("+", "changed") : ""),
        element("td", { className: "mark" }, state ? sign(...marks[state]) : ""),
        element("td", {}, element("code", {}, text), note ? element("span", { className: "note" }, note) : ""),
      );
    });
}

let gaps = [];
let currentLine = 0;

/** The first line of each run of lines with one kind of gap. Blank lines and comments do not end a run. */
function gapStarts(rows) {
  const marked = rows.filter(({ className }) => className);
  return marked.filter(
    ({ className }, at) =>
      className === "partial" || (className === "uncovered" && marked[at - 1]?.className !== className),
  );
}

function goTo(row) {
  if (!row) return;
  find("#source [aria-current]")?.removeAttribute("aria-current");
  row.ariaCurrent = "location";
  row.scrollIntoView({ block: "center" });
  currentLine = row.rowIndex + 1;
  const at = gaps.indexOf(row);
  if (at >= 0) find("#position").textContent = `Gap ${at + 1} of ${gaps.length}, line ${currentLine}`;
}

function showSource(file, line) {
  const rows = sourceRows(file.source);
  const body = element("tbody", {});
  for (const row of rows) body.append(row);
  find("#source tbody").replaceWith(body);
  gaps = gapStarts(rows);
  currentLine = 0;
  find("#file h1").textContent = file.path;
  find("#about").textContent = [
    file.changed && `Changed lines ${counted(file.changed)}`,
    file.lines && `Lines ${counted(file.lines)}`,
    file.branches && `Branches ${counted(file.branches)}`,
    file.target === null ? file.risk : `${file.risk}, target ${file.target}%`,
    file.status,
  ]
    .filter(Boolean)
    .join(" · ");
  find("#stale").hidden = !file.source.stale;
  find("#position").textContent = `${gaps.length} ${gaps.length === 1 ? "gap" : "gaps"}`;
  for (const button of [find("#previous"), find("#next")]) button.hidden = gaps.length === 0;
  scrollTo(0, 0);
  find("#file h1").focus();
  goTo(rows[line - 1]);
}

let openedFrom = null;

/** The address says which file is open, so the browser's Back works and a line can be linked to. */
function route() {
  const address = new URLSearchParams(location.hash.slice(1));
  const file = files.find(({ path, source }) => source && path === address.get("file"));
  find("#overview").hidden = Boolean(file);
  find("#file").hidden = !file;
  document.title = file ? `${file.path} · ${pageTitle}` : pageTitle;
  if (file) showSource(file, Number(address.get("line")));
  else openedFrom?.focus();
}

for (const column of columns) {
  const button = element("button", { type: "button" }, column.name);
  const header = element("th", { scope: "col", className: column.className }, button);
  button.addEventListener("click", () => sortBy(column, header));
  find("#files thead tr").append(header);
}
find("#filter").addEventListener("input", () => {
  limit = rowsAtOnce;
  showFiles();
});
find("#more").addEventListener("click", () => {
  const firstNew = limit;
  limit += rowsAtOnce;
  showFiles();
  const row = find("#files tbody").rows[firstNew];
  row.tabIndex = -1;
  row.focus();
});
find("#overview").addEventListener("click", ({ target }) => {
  openedFrom = target.closest("a") ?? openedFrom;
});
find("#next").addEventListener("click", () => goTo(gaps.find((row) => row.rowIndex >= currentLine) ?? gaps[0]));
find("#previous").addEventListener("click", () =>
  goTo(gaps.findLast((row) => row.rowIndex + 1 < currentLine) ?? gaps.at(-1)),
);
addEventListener("keydown", ({ key }) => {
  if (key === "Escape" && !find("#file").hidden) find("#back").click();
});
addEventListener("hashchange", route);
showFiles();
route();
