import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type Files, makeFolder } from "../support/repository.ts";
import { detectAt, detectIn, scripted } from "./detecting.ts";

const json = JSON.stringify;
const junit = {
  "src/main/java/com/example/A.java": "",
  "src/test/java/com/example/ATest.java": "import org.junit.Test;",
};
const boot = `<project><parent><groupId>org.springframework.boot</groupId><version>3.4.1</version></parent>
<properties><java.version>21</java.version></properties>
<build><plugins><plugin><artifactId>spring-boot-maven-plugin</artifactId></plugin></plugins></build></project>`;

test.each<[string, string, Files, object]>([
  [
    "typescript 5.6.0 npm vitest next web-app 4000",
    "npm test",
    {
      ...scripted(
        { test: "vitest run", dev: "next dev -p 4000" },
        { dependencies: { next: "15", typescript: "5.6.0" } },
      ),
      "src/a.ts": "",
    },
    { frameworkDetails: [{ id: "next", version: "15", source: "package.json" }] },
  ],
  [
    "javascript 22 npm vue web-app 5173",
    "",
    { ...scripted({ dev: "vite" }, { dependencies: { vue: "catalog:vue3" } }), ".nvmrc": "v22\n", "a.js": "" },
    { frameworkDetails: [{ version: null }] },
  ],
  [
    "typescript deno deno-test",
    "deno task test",
    { "deno.jsonc": '{ // a\n"tasks": { "test": "deno test -A" } }', "a.ts": "" },
    {},
  ],
  [
    "python >=3.11 pip django django web-app 8000",
    "python manage.py test",
    {
      "pyproject.toml": '[project]\nrequires-python = ">=3.11"\ndependencies = ["Django>=5.1"]',
      "manage.py": "import django",
    },
    { frameworkDetails: [{ version: ">=5.1" }] },
  ],
  ["go 1.22 go go-test cli", "go test ./...", { "go.mod": "module a\ngo 1.22", "app.go": "package main" }, {}],
  [
    "java 21 maven junit spring api 9000",
    "./mvnw test",
    { "pom.xml": boot, mvnw: "", ...junit, "src/main/resources/application.properties": "server.port=9000" },
    { layout: { source: ["src/main"], tests: ["src/test"] }, frameworkDetails: [{ version: "3.4.1" }] },
  ],
  ["java 17 gradle junit", "gradle test", { "build.gradle": "sourceCompatibility = '17'", ...junit }, {}],
  [
    "kotlin gradle kotlin-test",
    "./gradlew allTests",
    {
      "build.gradle.kts": 'plugins { kotlin("multiplatform") }',
      gradlew: "",
      "src/commonTest/ATest.kt": "import kotlin.test.Test",
    },
    {},
  ],
  [
    "csharp net8.0 dotnet nunit aspnet api",
    "dotnet test A.sln",
    {
      "A.sln": "",
      "A.Everything.sln": "",
      "src/A/A.csproj":
        '<Project Sdk="Microsoft.NET.Sdk.Web"><PropertyGroup><TargetFramework>net8.0</TargetFramework></PropertyGroup></Project>',
      "src/A/A.cs": "",
      "test/B/B.csproj": '<Project><PackageReference Include="NUnit" /></Project>',
    },
    { monorepo: false, commands: { dev: "cd src/A && dotnet run" } },
  ],
  [
    "ruby 3.3.0 bundler rspec rails web-app 3000",
    "bundle exec rspec",
    { Gemfile: 'ruby "3.3.0"\ngem "rails"\ngem "rspec-rails"', "config/application.rb": "Rails", "spec/a_spec.rb": "" },
    {},
  ],
  [
    "ruby bundler minitest library",
    "bundle exec rake test",
    { Gemfile: "", "a.gemspec": "", Rakefile: "Rake::TestTask.new", "test/spec_a.rb": "require 'minitest'" },
    {},
  ],
  [
    "elixir ~> 1.15 mix exunit phoenix web-app 4001",
    "mix test",
    {
      "mix.exs": 'elixir: "~> 1.15"\n{:phoenix, "~> 1.7"}',
      "config/dev.exs": "config :a, A.Endpoint,\n  http: [port: 4001]",
      "assets/package.json": json({ scripts: { build: "esbuild" } }),
    },
    { packages: [] },
  ],
  [
    "swift 6.0 swiftpm swift-testing",
    "swift test",
    {
      "Package.swift": "// swift-tools-version:6.0\n.testTarget()",
      "Tests/A/A.swift": "import Testing",
      "CMakeLists.txt": "project(a)",
    },
    {},
  ],
  [
    "php ^8.2 composer phpunit laravel web-app 8000",
    "php artisan test",
    {
      "composer.json": json({ require: { php: "^8.2", "laravel/framework": "^12" } }),
      "phpunit.xml": "",
      artisan: "",
      "app/A.php": "",
    },
    {},
  ],
  [
    "cpp 17 cmake gtest qt desktop-app",
    "cmake -S . -B build -DA_BUILD_TESTS=ON && cmake --build build && ctest --test-dir build --output-on-failure",
    {
      "CMakeLists.txt": 'project(a)\nset(CMAKE_CXX_STANDARD 17)\noption(A_BUILD_TESTS "Tests" OFF)\nfind_package(Qt6)',
      "test/CMakeLists.txt": "gtest_discover_tests(a)",
      "src/a.cpp": "",
    },
    { packages: [] },
  ],
])("%s", async (summary, command, files, more) => {
  const root = makeFolder(files);
  const found = await detectAt(root);
  const { language, packageManager, testFramework, projectType, devPort } = found;
  const facts = [
    language,
    found.languages[0]?.version,
    packageManager,
    testFramework,
    ...found.frameworks,
    projectType,
    devPort,
  ];
  expect(facts.filter(Boolean).join(" ")).toBe(summary);
  expect(found).toMatchObject({ warnings: [], commands: { test: command || null } });
  expect(found).toMatchObject(more);

  const commands = Object.entries(found.commands).map(([role, line]) => [`commands.${role}`, line]);
  for (const [name, value] of [
    ...Object.entries({ language, packageManager, testFramework, projectType, devPort }),
    ...commands,
  ]) {
    const source = found.sources[name as string];
    expect([name, source !== undefined && existsSync(join(root, source))]).toEqual([name, value !== null]);
  }
});

const member = json({ name: "a", scripts: { test: "jest" } });

test.each<[string, string, Files]>([
  [
    "mvn test",
    "mvn -pl a -am test",
    { "pom.xml": "<project><modules><module>a</module></modules></project>", "a/pom.xml": "<project/>" },
  ],
  ["gradle test", "gradle :libs:a:test", { "settings.gradle": "include ':libs:a'", "libs/a/build.gradle": "" }],
  [
    "go test ./... && cd a && go test ./...",
    "cd a && go test ./...",
    { "go.mod": "", "a/go.mod": "", "a/a.go": "", "tools/go.mod": "" },
  ],
  ["mix test", "cd apps/a && mix test", { "mix.exs": 'apps_path: "apps"', "apps/a/mix.exs": "" }],
  ["deno test", "cd a && deno test", { "deno.json": json({ workspace: ["./a"] }), "a/deno.json": "{}" }],
  [
    "npx turbo run test",
    "cd a && npm test",
    {
      ...scripted({}, { workspaces: ["{a,b}"] }),
      "turbo.json": json({ tasks: { test: {} } }),
      "a/package.json": member,
    },
  ],
  [
    "npx nx run-many -t test",
    "npx nx run a:test",
    {
      ...scripted({}),
      "nx.json": json({ targetDefaults: { test: {} } }),
      "libs/a/project.json": json({ targets: { test: {} } }),
    },
  ],
  [
    "yarn workspaces foreach --all run test",
    "cd a && yarn test",
    { ...scripted({}, { workspaces: ["a"], packageManager: "yarn@4.1.0" }), "a/package.json": member },
  ],
])("the root runs `%s` and its package `%s`", async (whole, part, files) => {
  expect(await detectIn(files)).toMatchObject({ commands: { test: whole }, packages: [{ commands: { test: part } }] });
});

test("a module named setup.py, and a build file without source, are no packages", async () => {
  const files = {
    "pyproject.toml": "",
    "a/setup.py": "import setuptools",
    "a/__init__.py": "",
    "support/build.gradle": "",
  };
  expect((await detectIn(files)).packages).toEqual([]);
});

test("a port that settings compute is unknown", async () => {
  const files = { ...scripted({ dev: "vite" }), "vite.config.ts": "export default { server: { port: pick() } }" };
  expect((await detectIn(files)).devPort).toBeNull();
});
