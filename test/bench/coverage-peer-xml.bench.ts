import { besideDiffCover } from "./coverage.ts";

export default () => besideDiffCover("Cobertura", 100);
