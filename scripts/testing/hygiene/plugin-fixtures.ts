// A fixture that overrides one of a pytest plugin is asked for by that plugin, not by the repository.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { wordsIn } from "../codebase.ts";

/** Those of well-known plugins, for when their code is not in the repository's environment. */
const wellKnown =
  /^(_?(django|celery|anyio|vcr|docker|aiohttp|event_loop|browser|qapp|httpserver|postgresql|mysql|redis|splinter|selenium|pytestbdd|alembic|snapshot|trio|asyncio|playwright|xdist|record|doctest|tmp|httpx|respx|sphinx|jp|benchmark|hypothesis)(_|$)|(app|db|loop|page|context|client|base_url|live_server|settings|driver\w*|capabilities|rootdir|datadir|original_datadir|default_cassette_name|non_mocked_hosts|transactional_db|monkeypatch|cap(log|sys|fd)|mocker|tmpdir|faker\w*|use_celery_app_trap)$)|\w__\w|_(config|options|args|kwargs|parameters|settings|policy|backend)$/;

const entriesOf = (folder: string, recursive = false): string[] =>
  statSync(folder, { throwIfNoEntry: false })?.isDirectory()
    ? readdirSync(folder, { recursive, encoding: "utf8" }).map((name) => join(folder, name))
    : [];

const read = (path: string): string =>
  statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : "";

/** Every word in the pytest plugins of the repository's own environments. */
function installedWords(root: string): Set<string> {
  const folders = [".venv", "venv", "env"]
    .flatMap((name) => [
      join(root, name, "Lib"),
      ...entriesOf(join(root, name, "lib")).filter((each) => /py[^/]*$/.test(each)),
    ])
    .map((folder) => join(folder, "site-packages"));
  const paths = folders.flatMap((folder) =>
    entriesOf(folder)
      .filter((each) => each.endsWith(".dist-info"))
      .map((each) => /^\[pytest11\]([^[]*)/m.exec(read(join(each, "entry_points.txt")))?.[1] ?? "")
      .flatMap((section) => [...section.matchAll(/=\s*(\w+)/g)])
      .flatMap(([, top = ""]) => [join(folder, `${top}.py`), ...entriesOf(join(folder, top), true)]),
  );
  return wordsIn(
    paths
      .filter((path) => path.endsWith(".py"))
      .map(read)
      .join("\n"),
  );
}

export function pluginFixtureTeller(root: string): (name: string) => boolean {
  let installed: Set<string> | undefined;
  return (name) => {
    installed ??= installedWords(root);
    return wellKnown.test(name) || installed.has(name);
  };
}
