import { stringAt, strings, tableAt } from "../data.ts";
import { type Ecosystem, frameworksOf, type Offer } from "../ecosystem.ts";

const file = "composer.json";
const known = { laravel: "laravel/framework", symfony: "symfony/framework-bundle", slim: "slim/slim" };

export const php: Ecosystem = {
  languages: ["php"],
  manifests: [file],
  ordinaryTest: /^((\.\/)?vendor\/bin\/(phpunit|pest)|php artisan test)$/,
  // A manifest without source only pins the version of a tool.
  standsAlone: async (folder) => folder.find(/\.php$/, 1).length > 0,

  async describe(folder) {
    const manifest = await folder.parse(file, "json");
    const required = tableAt(manifest, "require");
    const all = { ...tableAt(manifest, "require-dev"), ...required };
    const scripts = tableAt(manifest, "scripts");
    const script = (...choices: string[]): Offer | null => {
      const name = choices.find((each) => each in scripts);
      const value = name === "test" ? "composer test" : `composer run ${name}`;
      return name ? { value, source: folder.at(file), isDeclared: true } : null;
    };
    const tool = (dependency: string, line: string) =>
      folder.shows(file, dependency in all ? `vendor/bin/${line}` : null);
    const isLaravelApp = folder.has("artisan");
    const settings = folder.first("phpunit.xml", "phpunit.xml.dist", "phpunit.dist.xml");
    const runner =
      folder.shows(file, "pestphp/pest" in all ? "pest" : "phpunit/phpunit" in all ? "phpunit" : null) ??
      folder.shows(settings, "phpunit");
    const isBridged = "symfony/phpunit-bridge" in all && !("phpunit/phpunit" in all);
    const program = isLaravelApp ? "php artisan test" : `vendor/bin/${isBridged ? "simple-phpunit" : runner?.value}`;
    // A package for Laravel depends on its parts.
    const parts = required["illuminate/support"] ?? required["illuminate/contracts"];
    const versionOf = (name: string) => strings(required[name] ?? (name === known.laravel ? parts : undefined))[0];
    const isApp = isLaravelApp || manifest?.type === "project";
    return {
      name: folder.shows(file, stringAt(manifest, "name")),
      versions: { php: folder.shows(file, stringAt(required, "php")) },
      packageManager: folder.shows(file, "composer"),
      testFramework: runner,
      frameworks: frameworksOf(known, folder.at(file), versionOf),
      projectType: isApp || !manifest?.name ? null : folder.shows(file, manifest.bin ? "cli" : "library"),
      devPort: isLaravelApp
        ? (folder.match(file, /artisan serve.*?--port[= ](\d+)/) ?? folder.shows("artisan", 8000))
        : null,
      commands: {
        test: [script("test", "tests"), runner && { ...runner, value: program }],
        lint:
          script("lint", "cs", "phpcs") ??
          tool("laravel/pint", "pint --test") ??
          tool("squizlabs/php_codesniffer", "phpcs"),
        typecheck:
          script("phpstan", "analyse", "analyze") ??
          tool("phpstan/phpstan", "phpstan analyse") ??
          tool("larastan/larastan", "phpstan analyse") ??
          tool("vimeo/psalm", "psalm"),
        format:
          script("format", "cs-fix") ??
          tool("laravel/pint", "pint") ??
          tool("friendsofphp/php-cs-fixer", "php-cs-fixer fix"),
        build: script("build"),
        dev: script("dev", "serve") ?? folder.shows(folder.first("artisan"), "php artisan serve"),
      },
    };
  },
};
