import { type Ecosystem, mostShown } from "../ecosystem.ts";

const known = { rails: "rails|railties", sinatra: "sinatra" };
const testMarks = {
  minitest: /minitest|ActiveSupport::TestCase|rails\/test_help/i,
  "test-unit": /test[/-]unit|Test::Unit/,
};

export const ruby: Ecosystem = {
  languages: ["ruby"],
  manifests: ["Gemfile", "*.gemspec"],
  ordinaryTest: /^(bundle exec |bin\/)(rspec|rake (test|spec)|rails test)$/,
  // A Gemfile alone often only pins a tool, such as a site's generator.
  standsAlone: async (folder) => folder.has("lib", "app", "config.ru"),

  async describe(folder, { nested }) {
    const gemspec = folder.names.find((name) => name.endsWith(".gemspec"));
    const manifest = folder.first("Gemfile") ?? gemspec ?? "";
    const declaration = (name: string): RegExp =>
      new RegExp(`^\\s*(?:gem|\\w+\\.add_\\w*dependency)[ (]+["'](?:${name})["'](?:,\\s*["']([^"']+))?`, "m");
    const fileWith = (name: string): string | undefined =>
      ["Gemfile", gemspec].find((file) => file && declaration(name).test(folder.text(file)));
    const frameworks = Object.entries(known).flatMap(([id, names]) => {
      const file = fileWith(names);
      const version = folder.match(file, declaration(names))?.value ?? null;
      return file ? [{ id, version, source: folder.at(file) }] : [];
    });
    const isApp = folder.text("config/application.rb").includes("Rails");
    const run = (line: string): string => (folder.has("Gemfile") ? `bundle exec ${line}` : line);
    const rails = (line: string): string =>
      folder.open("bin").has("rails") ? `bin/rails ${line}` : run(`rails ${line}`);

    const specs =
      folder.first(".rspec") ?? (folder.has("spec") || !folder.has("test") ? fileWith("rspec[\\w-]*") : undefined);
    const files = folder.find(/^(test|spec)\/(.*\/)?(\w*helper|test_\w+|spec_\w+|\w+_(test|spec))\.rb$/, 8);
    const testFramework =
      folder.shows(specs, "rspec") ??
      mostShown(folder, files, { rspec: /\bRSpec\b/, ...testMarks }) ??
      mostShown(folder, [manifest, gemspec ?? manifest], testMarks);
    const rakefile = folder.first("Rakefile", "rakefile", "Rakefile.rb") ?? "Rakefile";
    const hasTask = /TestTask\.(new|create)(?![ (]+[:"'](?!test\b(?!:)))|\btask[ (]+[:"']?test\b(?!:\w)/.test(
      folder.text(rakefile),
    );
    const everyFile = `ruby -Ilib -Itest -e 'Dir["test/**/{test_*,*_test}.rb"].each { |file| require "./#{file}" }'`;
    const test =
      testFramework?.value === "rspec" && (folder.has("spec") || nested.length === 0)
        ? { ...testFramework, value: run("rspec") }
        : isApp && folder.has("test")
          ? folder.shows("config/application.rb", rails("test"))
          : hasTask
            ? folder.shows(rakefile, run("rake test"))
            : folder.shows(
                files.find((file) => file.startsWith("test/")),
                run(everyFile),
              );
    const rubocop = folder.first(".rubocop.yml") ?? fileWith("rubocop[\\w-]*");
    const standard = fileWith("standard");
    return {
      name: folder.match(gemspec, /\.name\s*=\s*["']([^"']+)/),
      versions: {
        ruby:
          folder.match("Gemfile", /^ruby\s+["']([^"']+)/m) ??
          folder.match(gemspec, /required_ruby_version[^"'\n]+["']([^"']+)/),
      },
      packageManager: folder.shows(manifest, "bundler"),
      testFramework,
      frameworks,
      projectType: isApp ? null : folder.shows(gemspec, folder.has("exe") ? "cli" : "library"),
      devPort: isApp
        ? (folder.match("config/puma.rb", /^\s*port\b\D*(\d+)/m) ?? folder.shows("config/application.rb", 3000))
        : null,
      commands: {
        test,
        lint: folder.shows(standard, run("standardrb")) ?? folder.shows(rubocop, run("rubocop")),
        typecheck: folder.shows(fileWith("sorbet"), run("srb tc")),
        format: folder.shows(standard, run("standardrb --fix")) ?? folder.shows(rubocop, run("rubocop -a")),
        build: gemspec && /^[\w.-]+$/.test(gemspec) ? folder.shows(gemspec, `gem build ${gemspec}`) : null,
        dev: isApp
          ? folder.shows("config/application.rb", folder.open("bin").has("dev") ? "bin/dev" : rails("server"))
          : null,
      },
    };
  },
};
