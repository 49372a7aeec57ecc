import { detectAmong } from "./detect.ts";

export default () => detectAmong(100_000, 50);
