import { asksToWatch, deploys } from "../../detect/commands/hazards.ts";

/** A program or subcommand as a word of its own, with any path or version. */
const word = (names: string): string => String.raw`(?:^|[\s/])(?:${names})(?:@\S+)?(?=\s|$)`;
const withFlag = (names: string, flags: string): RegExp =>
  new RegExp(String.raw`${word(names)}.*\s(?:${flags})(?=\s|$)`);

export const rewritingFlag =
  /(?<![\w-])--(?:(?:unsafe-|auto-?)?fix(?:-only|-layout|-errors|-unsafely)?|write|apply(?:-unsafe)?|auto-?correct(?:-all)?|in-?place|update-?[sS]napshots?|snapshot-update|test-update-snapshots|bless|autofix)(?![\w-]|=false)/;

const rewriting = [
  rewritingFlag,
  withFlag("prettier|gofmt|goimports|gofumpt|golines|shfmt|codespell|typos|misspell|buf", "-l?s?wl?"),
  withFlag("sed|perl|clang-format|autopep8|yapf|autoflake|swift-format|swift format", String.raw`-[a-z]?i\S*`),
  withFlag("rubocop|standardrb|erb_?lint", "-[aAx]"),
  withFlag("jest|vitest|ava|playwright|bun test|(?:npm|pnpm|yarn)(?: run)? test", "-u|--update"),
  withFlag("ktlint", "-F|--format"),
  withFlag("go test|(?:run-)?clang-tidy", "-update|-fix"),
  /\b(?:spotless|scalafmt)(?:\w*Apply|:apply)\b|\bktlintFormat\b|\b(?:fmt|formatter|javaformat):(?:format|apply)\b|\bnx format(?::write)?(?:\s|$)|\brubocop:auto/,
];

/** These write unless they are told only to look. */
const formatter = new RegExp(
  word(
    [
      "black|isort|rustfmt|swiftformat|pint|phpcbf|rector|oxfmt|stylua|pyupgrade|mdformat|sort-package-json|doctoc",
      String.raw`(?:cargo(?: \+\S+)?|go|deno|terraform|tofu|dprint|hatch|zig|taplo|rye|golangci-lint|trunk|gts|ultracite|php-cs-fixer|dart) (?:fmt|fix|format)`,
      "(?:ruff|dotnet|mix|uv|csharpier) format|go mod tidy|go generate|vue-cli-service lint",
    ].join("|"),
  ),
);
const onlyLooks =
  /\s(?:--?(?:check(?:-only|-formatted)?|diff|dry-run|verify-no-changes|test|lint|no-fix|version)|-c)(?=[\s=]|$)/;
const installs = /\b(?:install|add|require|which|command -v)\b/;

const hooks = new RegExp(word("(?:pre[-_]commit|prek|lefthook) run|lint-staged"));
const publishes = new RegExp(
  word("(?:npm|pnpm|yarn|cargo|poetry|uv|changeset) publish|(?:git|docker) push|twine upload"),
);
const serves = new RegExp(word("(?:next|nuxt|nuxi|astro|vite) dev|(?:ng|webpack) serve|nodemon|runserver"));

/** Why one step of a command is no check, or null. Its quotes are taken out. */
export function hazardOf(step: string): string | null {
  const formats = formatter.test(step) && !onlyLooks.test(step) && !installs.test(step);
  if (formats || rewriting.some((pattern) => pattern.test(step))) return "rewrites files";
  if (hooks.test(step)) return "runs hooks that may rewrite files";
  if (publishes.test(step)) return "publishes";
  if (deploys(step)) return "may deploy or publish";
  return serves.test(step) || asksToWatch(step) ? "does not end by itself" : null;
}
