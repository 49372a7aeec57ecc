import type { OpenHost } from "./host.ts";

export const openGitLab: OpenHost = () => {
  throw new Error("Not written yet");
};
