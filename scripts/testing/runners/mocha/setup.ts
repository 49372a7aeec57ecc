/** Where the driver tells its worker how the repository runs mocha. */
export const setUpVariable = "GROUNDWORK_MOCHA";

export interface SetUp {
  /** The folder of the user's mocha. */
  installation: string;
  /** From .mocharc, package.json and the script. */
  options: Record<string, unknown> & { require?: string[] };
  /** The files that mocha would load for their effect, beside any test file. */
  helpers: string[];
}
