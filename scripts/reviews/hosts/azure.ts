import type { OpenHost } from "./host.ts";

export const openAzure: OpenHost = () => {
  throw new Error("Not written yet");
};
