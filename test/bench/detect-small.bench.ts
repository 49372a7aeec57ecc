import { detectAmong } from "./detect.ts";

export default () => detectAmong(1000, 5);
