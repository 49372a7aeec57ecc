import { besideDiffCover } from "./coverage.ts";

export default () => besideDiffCover("LCOV", 100);
