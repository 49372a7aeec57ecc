import type { Runner } from "../runner.ts";
import { vitest } from "../vitest/vitest.ts";

// Not written yet: it owns no file.
export const pytest: Runner = { ...vitest, owns: () => false };
