import { checksSection } from "./checks/check.ts";
import { initSections } from "./init/sections.ts";

export const sections = {
  checks: checksSection,
  ...initSections,
};
