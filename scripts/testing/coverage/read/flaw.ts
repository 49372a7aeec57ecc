/** What is wrong with a report, worded to follow its name: "is cut short". The reader turns it into a `Problem`. */
export class Flaw extends Error {
  readonly remedy: string;

  constructor(cause: string, remedy = "Write the report again with the tool that made it, and let that run finish.") {
    super(cause);
    this.remedy = remedy;
  }
}

/** A piece of a report, short and printable enough for a message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
