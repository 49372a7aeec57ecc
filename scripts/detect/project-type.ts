import type { ProjectType, Versioned } from "./detection.ts";
import type { Folder, Shown } from "./folder.ts";

/** The first that fits decides: an Electron app uses React too. */
const types: [ProjectType, string][] = [
  ["desktop-app", "electron tauri qt"],
  ["mobile-app", "react-native android"],
  ["web-app", "next nuxt sveltekit astro remix fresh angular django rails phoenix laravel symfony react vue svelte"],
  ["api", "nest express fastify koa hono fastapi flask gin echo fiber actix axum rocket"],
  ["api", "spring quarkus ktor aspnet sinatra vapor slim"],
];
const page = /(^|\/)(templates|views|Views|Pages)\/.*\.(html|ejs|pug|hbs|erb|cshtml|razor)$/;

/** What a project's frameworks make it. A server that has pages of its own is a web app. */
export function typeByFrameworks(folder: Folder, frameworks: Versioned[]): Shown<ProjectType> | null {
  for (const [value, ids] of frameworks.length > 0 ? types : []) {
    const framework = frameworks.find(({ id }) => ids.split(" ").includes(id));
    if (!framework) continue;
    const pages = value === "api" ? folder.find(page, 1).filter((path) => !/mail/i.test(path)) : [];
    return folder.shows<ProjectType>(pages[0], "web-app") ?? { value, source: framework.source };
  }
  return null;
}
