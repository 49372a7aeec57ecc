export const program = (names: string): RegExp => new RegExp(`(^|[\\s"'/])(${names})(\\.[cm]?js)?($|[\\s"'])`);

/** Programs that watch unless told not to. `heedsCI` is true of those that `CI=true` also stops. */
const watchByDefault = [
  { call: program("vitest"), off: /vitest\S*\s(.*\s)?(--)?run\b/, flag: "--run", heedsCI: true },
  { call: program("(react-scripts|craco|react-app-rewired) test"), flag: "--watchAll=false", heedsCI: true },
  { call: program("ng test"), flag: "--watch=false", heedsCI: false },
  { call: program("karma start"), off: /--single-?run/i, flag: "--single-run", heedsCI: false },
];
const watchOff = /--watch(All)?[= ]false|--no-watch/;
/** To mocha and turbo, `--ui` names a style and opens nothing. */
export const watchFlag =
  /\s(--watch(All|-all|-path[= ]\S+)?([= ]true)?|--ui(?! (bdd|tdd|qunit|exports|stream|tui)\b)(?<!mocha\s.*))(?=$|[\s"'])(?! false\b)/g;
const watcher =
  /\b((vitest|tsx|turbo|nx|cargo|dotnet|ginkgo) watch|vitest dev|cypress open|test\.watch)\b|\s--(looponfail|continuous|listen-on-stdin)\b|\b(_?mocha|vitest|ava|tap|tsc|webpack|rollup|babel)\s(.*\s)?-w($|\s)/;
const watchProgram = program(
  "nodemon|chokidar|onchange|npm-watch|watchexec|entr|^watch|ptw|pytest-watch(er)?|phpunit-watcher|fswatch|inotifywait|goconvey|^bacon|(^|exec )guard",
);

export const asksToWatch = (step: string): boolean =>
  step.search(watchFlag) >= 0 || watcher.test(step) || watchProgram.test(step);

export function defaultWatcher(step: string): (typeof watchByDefault)[number] | undefined {
  if (watchOff.test(step)) return undefined;
  return watchByDefault.find(
    ({ call, off, heedsCI }) => call.test(step) && !off?.test(step) && !(heedsCI && /\bCI=(true|1)/.test(step)),
  );
}

const shipping = [
  /\s(deploy|publish|hex\.publish)(:\S+)?($|[\s"'])|(^|[\s/])(?<!\b(tests?|specs?|__tests__)\/(\S*\/)?)(deploy|publish|release)[\w-]*\.(sh|[cm]?[jt]s|py|rb|ps1)\b|^\S*\/(deploy|publish)\b/,
  /\b((git|docker|podman|gem|nuget) push|twine upload|gh release|s3 (sync|cp)|(run|make|just|task|rake) release)($|\s)|\s--push\b/,
  /\b(kubectl (apply|rollout)|helm (install|upgrade)|(terraform|tofu) apply|pulumi up|(scp|rsync)\s.*\s\S+:)/,
  /(^|npx |exec )(semantic-release|release-it|gh-pages|goreleaser|ansible-playbook|surge|vercel(?! (dev|build|env|pull)))($|\s)/,
];

/** Whether a step sends something out. A rehearsal does not, and nor does a database migration. */
export const deploys = (step: string): boolean =>
  shipping.some((pattern) => pattern.test(step)) && !/--dry-run|migrate deploy|dotnet publish/.test(step);
