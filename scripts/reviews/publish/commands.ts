import { type Command, command } from "../../core/cli/command.ts";

export const publishCommands: Command[] = [
  command({
    name: "reviews publish",
    summary: "Preview, or with --apply create and update, the reports' pages in an Azure DevOps wiki or Confluence",
    syntax: {
      operands: [
        { name: "number", help: "Only these pull requests' reports, without the summary", optional: true, many: true },
      ] as const,
      flags: {
        to: { type: "text", choices: ["azure", "confluence"] as const, help: "The service" },
        parent: { type: "text", value: "PATH", help: "The page that they go under, such as Engineering/Reviews" },
        space: { type: "text", value: "KEY", help: "The Confluence space" },
        organization: { type: "text", value: "NAME", help: "The Azure DevOps organisation or collection" },
        project: { type: "text", value: "NAME", help: "The Azure DevOps project" },
        wiki: { type: "text", value: "NAME", help: "The Azure DevOps wiki, by name or id" },
        branch: { type: "text", value: "NAME", help: "The branch of a code wiki" },
        apply: { type: "switch", help: "Write the pages, instead of previewing them" },
      },
    },
    effects: ["reads", "reaches-service", "needs-consent"],
    load: () => import("./command.ts"),
  }),
];
