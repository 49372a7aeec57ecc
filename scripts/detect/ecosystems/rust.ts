import { isTable, stringAt, strings, tableAt, valueAt } from "../data.ts";
import { type Ecosystem, frameworksOf } from "../ecosystem.ts";

const known = { actix: "actix-web", axum: "axum", rocket: "rocket", tauri: "tauri" };

export const rust: Ecosystem = {
  languages: ["rust"],
  manifests: ["Cargo.toml"],
  ordinaryTest:
    /^cargo (test|nextest run)( (--(workspace|all|all-features|all-targets|locked|verbose|no-fail-fast)|-v))*$/,

  async workspace(folder) {
    const manifest = await folder.parse("Cargo.toml", "toml");
    if (!isTable(manifest?.workspace)) return null;
    // A dependency by path is a member without being listed.
    const byPath = ["dependencies", "dev-dependencies", "workspace.dependencies"]
      .flatMap((key) => Object.values(tableAt(manifest, key)))
      .flatMap((dependency) => strings(valueAt(dependency, "path")));
    const { members, exclude } = manifest.workspace;
    return [...strings(members), ...byPath, ...strings(exclude).map((path) => `!${path}`)];
  },

  async describe(folder, { members }) {
    const manifest = await folder.parse("Cargo.toml", "toml");
    // In a workspace whose root is a package too, cargo's default is that package alone.
    const scope = members.length > 0 ? " --workspace" : "";
    const shows = <Value>(value: Value | undefined) => folder.shows("Cargo.toml", value);
    const dependencies = tableAt(manifest, "dependencies");
    const frameworks = frameworksOf(known, folder.at("Cargo.toml"), (name) =>
      name in dependencies
        ? (stringAt(dependencies, name) ?? stringAt(dependencies[name], "version") ?? null)
        : undefined,
    );
    const source = folder.open("src");
    const isProgram = source.has("main.rs") || manifest?.bin !== undefined;
    const type = isProgram ? "cli" : source.has("lib.rs") ? "library" : undefined;
    const least = stringAt(manifest, "package.rust-version") ?? stringAt(manifest, "workspace.package.rust-version");
    const pinned = folder.match(folder.first("rust-toolchain.toml", "rust-toolchain"), /^(?:channel\W+)?(\d[\d.]*)/m);
    return {
      name: shows(stringAt(manifest, "package.name")),
      versions: { rust: pinned ?? shows(least) },
      packageManager: shows("cargo"),
      testFramework: shows("cargo-test"),
      frameworks,
      projectType:
        isProgram && frameworks.length > 0 && !valueAt(dependencies, `${frameworks[0]?.id}.optional`)
          ? null
          : shows(type),
      commands: manifest
        ? {
            test: shows(`cargo test${scope}`),
            lint: shows(`cargo clippy${scope}`),
            typecheck: shows(`cargo check${scope}`),
            format: shows(`cargo fmt${scope && " --all"}`),
            build: shows(`cargo build${scope}`),
          }
        : {},
    };
  },
};
