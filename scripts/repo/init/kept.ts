/** Something that the user edited, where init would have written something else. */
export interface Kept {
  /** What `--replace` calls it. */
  name: string;
  path: string;
  line: number;
  /** The lines that replacing it would take away, and those that it would bring. */
  yours: string[];
  generated: string[];
}

export const blockName = "block";
