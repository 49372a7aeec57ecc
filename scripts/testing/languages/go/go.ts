import { javascript } from "../javascript/javascript.ts";
import type { Language } from "../language.ts";

// Not written yet: it owns no file.
export const go: Language = { ...javascript, owns: () => false };
