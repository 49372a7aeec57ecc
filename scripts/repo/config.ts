import { z } from "zod";

export const sections = {
  generated: z
    .record(z.string(), z.coerce.string())
    .describe("A fingerprint of each value that init wrote, by its dotted key. A value that differs is the user's."),
};
