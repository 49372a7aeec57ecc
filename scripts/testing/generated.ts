/** In the first lines of a file that a tool wrote. */
export const generatedMark =
  /^\s*(\/\/|\/?\*|#).*(@generated|do not (edit|modify)|auto-?generated|automatically generated|code generated)/im;
