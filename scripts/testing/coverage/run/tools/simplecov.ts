import { join } from "node:path";
import { printedTests } from "../results.ts";
import { type Tool, works } from "../tool.ts";

/** Loaded before any of the project's code. A test helper's own `SimpleCov.start` still adds its filters. */
const start = `require "simplecov"
SimpleCov.start do
  enable_coverage :branch if respond_to?(:enable_coverage)
  add_filter %r{^/(test|spec|vendor)/}
end
SimpleCov.coverage_dir __dir__
`;
const everyTest =
  'Dir["test/**/{test_*,*_test}.rb"].grep_v(%r{^test/system/}).sort.each { |file| require "./#{file}" }';

export const simplecov: Tool = {
  id: "SimpleCov",
  source: /\.rb$/,
  testFiles: /(^|[/_])(test|spec)([/_].*)?\.rb$/,
  fits: ({ manager, framework }) => manager === "bundler" && framework !== null,
  async plan({ folder, directory, output, framework }, machine) {
    const [command, ...ruby] = folder.has("Gemfile") ? (["bundle", "exec", "ruby"] as const) : (["ruby"] as const);
    if (!(await works(machine, command, ...ruby, "-e", 'gem "simplecov"'))) {
      if (!folder.has("Gemfile")) return { install: "gem install simplecov" };
      const isDeclared = /["']simplecov["']|^ +simplecov /m.test(folder.text("Gemfile") + folder.text("Gemfile.lock"));
      return { install: isDeclared ? "bundle install" : "bundle add simplecov --group test" };
    }
    // RSpec looks in its default folder only when it runs under its own name.
    const tests =
      framework === "rspec"
        ? ["-e", '$0 = "rspec"; require "rspec/core"; RSpec::Core::Runner.invoke']
        : ["-Ilib", "-Itest", "-e", everyTest];
    return {
      files: { "start.rb": start },
      env: { RAILS_ENV: "test", PARALLEL_WORKERS: "1" },
      run: { command, args: [...ruby, "-r", join(output, "start.rb"), ...tests] },
      reports: () => [join(output, ".resultset.json"), join(directory, "coverage", ".resultset.json")],
      tests: printedTests(
        /^(\d+) (?:examples?|runs|tests), \d+ /gm,
        /^rspec \S+ # (.+)|^\s*(?:\d+\) )?(?:Failure|Error):\n(.+?)(?: \[.*\])?:$|^(?:Failure|Error): (test.+?\))/gm,
      ),
      belowThreshold: /SimpleCov failed with exit [23]\b/,
    };
  },
};
