export interface Tool {
  name: string;
  /** A file gets one formatter. A fixer rewrites the file too, but beside any formatter. */
  job: "formatter" | "fixer" | "linter";
  extensions: string;
  /** The program and its arguments, split at spaces. `$EDITION` is the crate's Rust edition. */
  run: string;
  /** Names of its own config files. */
  files?: RegExp;
  /** Shared files that configure it, with the text that shows so. */
  sections?: Record<string, RegExp>;
  /** Manifests that ask for it, with the text that shows so. */
  manifests?: Record<string, RegExp>;
  /** A manifest is not enough, because it cannot run without a config. */
  needsConfig?: boolean;
  /** The top-level key of its JSON config that may say `enabled: false`. */
  part?: string;
  /** A tool that does this job wherever the repository asks for both. */
  yieldsTo?: string;
  /** Installing it is all that it needs. */
  anywhere?: boolean;
  /** Folders of any depth that its ecosystem leaves alone. */
  spares?: string[];
}

const script = ".js .jsx .mjs .cjs .ts .tsx .mts .cts";
const python = ".py .pyi";
const always = /^/;

const npm = (name: string): Tool["manifests"] => ({
  "package.json": new RegExp(`"${name}"\\s*:\\s*"(?!${name}|npx )`),
});
const composer = (name: string): Tool["manifests"] => ({ "composer.json": new RegExp(`"${name}"\\s*:`) });
const gem = (name: string): Tool["manifests"] => ({ Gemfile: new RegExp(`^\\s*gem ["']${name}["'-]`, "m") });

function pip(name: string): Tool["manifests"] {
  const listed = new RegExp(`^(?!\\s*#).*["']${name}(\\[\\w+\\])?\\s*["'<>=~!;]|^\\s*${name}\\s*([<>=~!;[#]|$)`, "m");
  const names = ["pyproject.toml", "Pipfile", "requirements.txt", "requirements-dev.txt", "dev-requirements.txt"];
  const hook = new RegExp(`^[\\s-]*id:\\s*${name}(-check)?\\s*$`, "m");
  return { ...Object.fromEntries(names.map((each) => [each, listed])), ".pre-commit-config.yaml": hook };
}

const biome = {
  extensions: `${script} .json .jsonc .css`,
  files: /^\.?biome\.jsonc?$/,
  manifests: npm("@biomejs/biome"),
};
const biomeFlags = "--no-errors-on-unmatched --files-ignore-unknown=true --reporter=github";
const ruff = {
  extensions: python,
  files: /^\.?ruff\.toml$/,
  sections: { "pyproject.toml": /^\[tool\.ruff\b/m },
  manifests: pip("ruff"),
};

/** Tools that can check one file by itself. Of two formatters with the same evidence, the first is taken. */
export const tools: Tool[] = [
  {
    name: "prettier",
    job: "formatter",
    extensions: `${script} .json .jsonc .css .scss .less .vue .html .md .yaml .yml`,
    run: "prettier --write --ignore-unknown $FILE",
    files: /^(\.prettierrc(\.\w+)?|prettier\.config\.\w+)$/,
    sections: { "package.json": /"prettier"\s*:\s*\{/ },
    manifests: npm("prettier"),
  },
  {
    name: "biome-format",
    job: "formatter",
    run: `biome format --write ${biomeFlags} $FILE`,
    ...biome,
    part: "formatter",
  },
  { name: "biome-lint", job: "linter", run: `biome lint ${biomeFlags} $FILE`, ...biome, part: "linter" },
  {
    name: "eslint",
    job: "linter",
    extensions: `${script} .vue .svelte`,
    run: "eslint $FILE",
    files: /^(eslint\.config\.\w+|\.eslintrc(\.\w+)?)$/,
    sections: { "package.json": /"eslintConfig"\s*:/ },
    manifests: npm("eslint"),
    needsConfig: true,
  },
  {
    name: "oxlint",
    job: "linter",
    extensions: script,
    run: "oxlint --format=unix $FILE",
    files: /^\.oxlintrc\.jsonc?$/,
    manifests: npm("oxlint"),
  },
  {
    name: "stylelint",
    job: "linter",
    extensions: ".css .scss .less",
    run: "stylelint --formatter=unix --allow-empty-input $FILE",
    files: /^(stylelint\.config\.\w+|\.stylelintrc(\.\w+)?)$/,
    sections: { "package.json": /"stylelint"\s*:\s*\{/ },
    manifests: npm("stylelint"),
    needsConfig: true,
  },
  { name: "deno-fmt", job: "formatter", extensions: script, run: "deno fmt --quiet $FILE", files: /^deno\.jsonc?$/ },
  { name: "deno-lint", job: "linter", extensions: script, run: "deno lint --compact $FILE", files: /^deno\.jsonc?$/ },
  {
    name: "black",
    job: "formatter",
    extensions: python,
    run: "black --quiet $FILE",
    sections: { "pyproject.toml": /^\[tool\.black\]/m },
    manifests: pip("black"),
  },
  {
    name: "ruff-format",
    job: "formatter",
    run: "ruff format --force-exclude --no-cache $FILE",
    ...ruff,
    yieldsTo: "black",
  },
  {
    name: "ruff-check",
    job: "linter",
    run: "ruff check --no-fix --force-exclude --no-cache --output-format=concise $FILE",
    ...ruff,
  },
  {
    name: "isort",
    job: "fixer",
    extensions: python,
    run: "isort --quiet --filter-files $FILE",
    files: /^\.isort\.cfg$/,
    sections: { "pyproject.toml": /^\[tool\.isort\]/m, "setup.cfg": /^\[(tool:)?isort\]/m },
  },
  {
    name: "flake8",
    job: "linter",
    extensions: ".py",
    run: "flake8 $FILE",
    files: /^\.flake8$/,
    sections: { "setup.cfg": /^\[flake8\]/m, "tox.ini": /^\[flake8\]/m },
    manifests: pip("flake8"),
  },
  {
    name: "pylint",
    job: "linter",
    extensions: ".py",
    run: "pylint --score=n $FILE",
    files: /^\.?pylintrc$/,
    sections: { "pyproject.toml": /^\[tool\.pylint\b/m },
    manifests: pip("pylint"),
  },
  {
    name: "gofmt",
    job: "formatter",
    extensions: ".go",
    run: "gofmt -w $FILE",
    manifests: { "go.mod": always },
    spares: ["testdata", "vendor"],
  },
  {
    name: "rustfmt",
    job: "formatter",
    extensions: ".rs",
    // Without skip_children, rustfmt also rewrites every module that the file declares.
    run: "rustfmt --edition $EDITION --config skip_children=true $FILE",
    manifests: { "Cargo.toml": always },
  },
  {
    name: "google-java-format",
    job: "formatter",
    extensions: ".java",
    run: "google-java-format --replace $FILE",
    manifests: {
      "pom.xml": /googleJavaFormat|fmt-maven-plugin/,
      "build.gradle": /googleJavaFormat/,
      "build.gradle.kts": /googleJavaFormat/,
    },
  },
  {
    name: "checkstyle",
    job: "linter",
    extensions: ".java",
    run: "checkstyle -c checkstyle.xml $FILE",
    files: /^checkstyle\.xml$/,
  },
  {
    name: "ktlint",
    job: "formatter",
    extensions: ".kt .kts",
    run: "ktlint --format $FILE",
    manifests: {
      "pom.xml": /ktlint/,
      "build.gradle": /ktlint/,
      "build.gradle.kts": /ktlint/,
      ".editorconfig": /ktlint/,
    },
  },
  {
    name: "csharpier",
    job: "formatter",
    extensions: ".cs",
    run: "csharpier format $FILE",
    files: /^\.csharpierrc(\.\w+)?$/,
  },
  {
    name: "rubocop",
    job: "linter",
    extensions: ".rb .rake",
    run: "rubocop --force-exclusion --format emacs $FILE",
    files: /^\.rubocop\.yml$/,
    manifests: gem("rubocop"),
    yieldsTo: "standardrb",
  },
  {
    name: "standardrb",
    job: "linter",
    extensions: ".rb .rake",
    run: "standardrb --force-exclusion --format emacs $FILE",
    files: /^\.standard\.yml$/,
    manifests: gem("standard"),
  },
  {
    name: "mix-format",
    job: "formatter",
    extensions: ".ex .exs",
    run: "mix format $FILE",
    files: /^\.formatter\.exs$/,
  },
  { name: "swiftformat", job: "formatter", extensions: ".swift", run: "swiftformat $FILE", files: /^\.swiftformat$/ },
  {
    name: "swift-format",
    job: "formatter",
    extensions: ".swift",
    run: "swift-format format --in-place $FILE",
    files: /^\.swift-format$/,
  },
  {
    name: "swiftlint",
    job: "linter",
    extensions: ".swift",
    run: "swiftlint lint --quiet --force-exclude $FILE",
    files: /^\.swiftlint\.yml$/,
  },
  {
    name: "pint",
    job: "formatter",
    extensions: ".php",
    run: "pint $FILE",
    files: /^pint\.json$/,
    manifests: composer("laravel/pint"),
  },
  {
    name: "php-cs-fixer",
    job: "formatter",
    extensions: ".php",
    run: "php-cs-fixer fix --using-cache=no --path-mode=intersection $FILE",
    files: /^\.php-cs-fixer(\.dist)?\.php$/,
  },
  {
    name: "phpcs",
    job: "linter",
    extensions: ".php",
    run: "phpcs --report=emacs $FILE",
    files: /^\.?phpcs\.xml(\.dist)?$/,
  },
  {
    name: "php-syntax",
    job: "linter",
    extensions: ".php",
    run: "php -l $FILE",
    manifests: { "composer.json": always },
  },
  {
    name: "clang-format",
    job: "formatter",
    extensions: ".c .h .cc .cpp .cxx .hh .hpp",
    run: "clang-format -i $FILE",
    files: /^[._]clang-format$/,
  },
  { name: "shellcheck", job: "linter", extensions: ".sh .bash", run: "shellcheck --format=gcc $FILE", anywhere: true },
];
