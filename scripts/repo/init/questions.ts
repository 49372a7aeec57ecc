/** How to work here. The first answer of each is the default, which is neither stored nor sent to the model. */
export const preferences = {
  autonomy: {
    bounded: "Make routine decisions yourself, and ask before risky or irreversible ones.",
    ask: "Ask before any decision that the request does not settle.",
    assertive: "Decide and carry on without asking, unless a step cannot be taken back.",
  },
  plan: {
    short: "Give a short plan before work of several steps.",
    minimal: "Start without a written plan unless the work is risky.",
    design: "Set out the design and its trade-offs before you change code.",
  },
  scope: {
    minimal: "Change only what the request needs.",
    balanced: "Small clean-ups in the code that you touch are welcome.",
    broad: "Refactor the surrounding code where that gives a better result.",
  },
  verify: {
    standard: "Run the tests and checks that bear on your change.",
    narrow: "Run only the tests closest to your change.",
    broad: "Run the whole test suite and every check before you finish.",
  },
  report: {
    evidence: "Report what changed, with the evidence that it works.",
    terse: "Report the outcome in a line or two.",
    full: "Report in full: what changed, why, what you ran and what is left.",
  },
  alts: {
    material: "Mention an alternative only when it would change the outcome.",
    usually: "Name the alternatives that you weighed.",
  },
};

export type Preference = keyof typeof preferences;
export const preferenceNames = Object.keys(preferences) as Preference[];
export const choicesOf = (name: Preference): string[] => Object.keys(preferences[name]);

/** What the project is for. `label` leads the answer in the guide. */
export const topics = {
  purpose: { label: "Purpose", question: "What the project is for" },
  done: { label: "Done means", question: "What done means" },
  mistakes: { label: "Costliest mistakes", question: "Which mistakes cost most" },
  strict: { label: "Strict", question: "What is strict" },
  messy: { label: "May be messy", question: "What may be messy" },
  "out-of-scope": { label: "Out of scope", question: "What is out of scope" },
  checks: { label: "Required checks", question: "Which checks are required" },
};

export type Topic = keyof typeof topics;
export const topicNames = Object.keys(topics) as Topic[];

/** An answer has the same name as a flag, as a key of `--from`, and in its section of the config. */
export type Question = Preference | "paths" | Topic;
export const questions: Question[] = [...preferenceNames, "paths", ...topicNames];
export const takesList = (name: Question): boolean => name === "paths" || name === "checks";
export const keyOf = (name: Question): string => `${name in topics ? "project" : "preferences"}.${name}`;
