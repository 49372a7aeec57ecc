import { installed } from "./packages.ts";

export const jest30 = () =>
  installed(
    "jest@30.5.2",
    "jest-environment-jsdom@30.5.2",
    "ts-jest@29.4.15",
    "typescript@5.9.3",
    "@swc/jest@0.2.39",
    "@swc/core@1.16.31",
  );
export const jest29 = () => installed("jest@29.7.0");
export const mocha12 = () => installed("mocha@12.0.3", "chai@6.3.0", "sinon@22.1.0", "should@13.2.3", "tsx@4.23.16");
export const mocha10 = () => installed("mocha@10.8.2", "chai@4.5.0", "ts-node@10.9.2", "typescript@5.9.3");
