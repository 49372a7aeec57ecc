import { renderChanges } from "../../../core/changes/preview.ts";
import type { Args } from "../../../core/cli/command.ts";
import type { Context } from "../../../core/context.ts";
import { Problem } from "../../../core/problem.ts";
import { isOnlyForTests } from "../../hygiene/test-code.ts";
import type { recipeSyntax } from "./commands.ts";
import { findLeaks } from "./leaks.ts";
import { chooseFiles, type RecipeResult, type Remark, renderRemarks, runRecipe } from "./recipe.ts";
import { mayTearDown, mendTeardown } from "./teardown.ts";

type Result = RecipeResult & { neverCleanUp: Remark[] };

export async function run({ path, apply }: Args<typeof recipeSyntax>, context: Context): Promise<Result> {
  const { codebase, files: chosen } = await chooseFiles(context, path);
  const files = chosen.filter((file) => isOnlyForTests(codebase, file.path));
  if (path.length > 0 && files.length === 0) {
    throw new Problem(
      `There is no test code in ${path.join(", ")}, and this never changes the source.`,
      "Name the file that holds the fixture or hook.",
    );
  }
  const neverCleanUp = await findLeaks(codebase, files);
  const result = await runRecipe(
    { codebase, files: files.filter(mayTearDown) },
    { command: "test-fix teardown", apply },
    (file) => mendTeardown(codebase, file),
  );
  return { ...result, neverCleanUp };
}

const warning =
  "CASCADE also drops the views on these tables, and TRUNCATE empties the tables that refer to them. " +
  "Check that the tests have a database of their own.";

export const render = ({ changes, applied, left, neverCleanUp }: Result): string =>
  [
    ...renderRemarks("Left for you to judge:", left),
    ...renderRemarks("Set-up that never cleans up:", neverCleanUp),
    ...(changes.length > 0 ? [warning] : []),
    renderChanges(changes, applied),
  ].join("\n\n");
