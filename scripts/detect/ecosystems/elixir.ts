import { type Ecosystem, frameworksOf } from "../ecosystem.ts";

const manifest = "mix.exs";

export const elixir: Ecosystem = {
  languages: ["elixir"],
  manifests: [manifest],
  ordinaryTest: /^mix test( --warnings-as-errors)?$/,

  async workspace(folder) {
    const apps = folder.match(manifest, /apps_path:\s*"([^"]+)"/);
    return apps && [`${apps.value}/*`];
  },

  async describe(folder) {
    const code = folder.text(manifest).replace(/^\s*#.*/gm, "");
    const shows = (value: string | false) => folder.shows(manifest, value || null);
    const versionOf = (name: string): string | null | undefined => {
      const found = new RegExp(`\\{\\s*:${name}\\s*,\\s*(?:"([^"]+)")?`).exec(code);
      return found ? (found[1] ?? null) : undefined;
    };
    const has = (name: string): boolean => versionOf(name) !== undefined;
    // LiveView brings Phoenix with it.
    const phoenix = () => (has("phoenix") || !has("phoenix_live_view") ? versionOf("phoenix") : null);
    const frameworks = frameworksOf({ phoenix: "phoenix" }, folder.at(manifest), phoenix);
    const serves = frameworks.length > 0 && folder.text("config/dev.exs").includes("Endpoint");
    const alias = /\btest:\s*\[([^\]]*)\]/.exec(code)?.[1] ?? "";
    const steps = (alias.match(/"[^"]+"/g) ?? []).map((step) => `mix ${step.slice(1, -1)}`.replace(/^mix cmd /, ""));
    return {
      name: folder.match(manifest, /\bapp:\s*:(\w+)/),
      versions: { elixir: folder.match(manifest, /\belixir:\s*"([^"]+)"/) },
      packageManager: shows("mix"),
      testFramework: shows("exunit"),
      frameworks,
      projectType: !serves && /\bpackage:/.test(code) ? folder.shows(manifest, "library") : null,
      devPort: serves ? folder.match("config/dev.exs", /\bhttp:.*\bport:\D*(\d+)/) : null,
      commands: {
        test: { value: "mix test", source: folder.at(manifest), steps },
        lint: shows(has("credo") && "mix credo"),
        typecheck: shows(has("dialyxir") && "mix dialyzer"),
        format: folder.shows(folder.first(".formatter.exs"), "mix format"),
        build: shows("mix compile"),
        dev: shows(serves && "mix phx.server"),
      },
    };
  },
};
