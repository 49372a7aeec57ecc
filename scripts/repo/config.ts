import { z } from "zod";
import { checksSection } from "./checks/check.ts";

export const sections = {
  checks: checksSection,
  generated: z
    .record(z.string(), z.coerce.string())
    .describe("A fingerprint of each value that init wrote, by its dotted key. A value that differs is the user's."),
};
