import { isTable, strings, tableAt, valueAt } from "../data.ts";
import { type Ecosystem, idsOf } from "../ecosystem.ts";

const frameworks = { actix: "actix-web", axum: "axum", rocket: "rocket", tauri: "tauri" };

export const rust: Ecosystem = {
  languages: ["rust"],
  manifests: ["Cargo.toml"],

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
    return {
      packageManager: "cargo",
      testFramework: "cargo-test",
      frameworks: idsOf(frameworks, (name) => name in tableAt(manifest, "dependencies")),
      commands: manifest
        ? {
            test: `cargo test${scope}`,
            lint: `cargo clippy${scope}`,
            typecheck: `cargo check${scope}`,
            format: `cargo fmt${scope && " --all"}`,
            build: `cargo build${scope}`,
          }
        : {},
    };
  },
};
