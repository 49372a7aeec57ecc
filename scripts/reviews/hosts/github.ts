import type { OpenHost } from "./host.ts";

export const openGitHub: OpenHost = () => {
  throw new Error("Not written yet");
};
