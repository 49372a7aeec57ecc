import { expect } from "vitest";
import { recipeCommands } from "../../scripts/testing/test-fix/recipes/commands.ts";
import { call } from "../support/helper.ts";

export const callRecipe = (root: string, ...argv: string[]) =>
  call({ name: "testing", commands: recipeCommands }, root, argv);

/** The result of a call that must succeed. */
export async function recipe(root: string, ...argv: string[]) {
  const outcome = await callRecipe(root, ...argv, "--json");
  expect(outcome.stderr).toBe("");
  return outcome.json();
}
