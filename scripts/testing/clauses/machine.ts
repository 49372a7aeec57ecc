import { Problem } from "../../core/problem.ts";

export interface Transition {
  from: string;
  to: string;
  event: string | null;
  /** Anything else that the document says of it, such as a guard. */
  note: string | null;
  line: number;
}

/** A state machine as a table or a diagram gives it. */
export interface Drawn {
  line: number;
  states: string[];
  /** Empty unless every transition has an event. */
  events: string[];
  allowed: Transition[];
  /** Pairs that the document marks as not applicable, which are neither allowed nor forbidden. */
  unspoken: { from: string; to: string }[];
}

export interface Machine extends Omit<Drawn, "unspoken"> {
  /** Every ordered pair of states with no transition. */
  forbidden: { from: string; to: string }[];
  /** Every state with an event that has no transition from it. */
  refused: { from: string; event: string }[];
}

const mostStates = 100;

export function enumerate(path: string, { unspoken, ...drawn }: Drawn): Machine {
  const { states, events, allowed, line } = drawn;
  if (states.length > mostStates || events.length > mostStates)
    throw new Problem(`${path}:${line} has over ${mostStates} states or events.`, "Split the machine.");
  const leaving = (from: string): Transition[] => allowed.filter((each) => each.from === from);
  return {
    ...drawn,
    forbidden: states.flatMap((from) => {
      const spoken = [...leaving(from), ...unspoken.filter((each) => each.from === from)].map(({ to }) => to);
      return states.filter((to) => !spoken.includes(to)).map((to) => ({ from, to }));
    }),
    refused: states.flatMap((from) => {
      const taken = leaving(from).map(({ event }) => event);
      return events.filter((event) => !taken.includes(event)).map((event) => ({ from, event }));
    }),
  };
}

const word = (name: string): string => name.replace(/[^\p{L}\p{N}_]+/gu, "_").replace(/^_|_$/g, "");

/** A machine with events is driven by them, so its clauses are about events. An id changes when its pair changes side. */
export function clausesOf({
  events,
  allowed,
  forbidden,
  refused,
  line,
}: Machine): { id: string; text: string; line: number }[] {
  const hasEvents = events.length > 0;
  return [
    ...allowed.map(({ from, to, event, note, line: own }) => ({
      id: `${word(from)}${hasEvents ? `+${word(event ?? "")}` : ""}->${word(to)}`,
      text: `Allowed: ${from} to ${to}${event ? ` on ${event}` : ""}${note ? ` (${note})` : ""}`,
      line: own,
    })),
    ...(hasEvents
      ? refused.map(({ from, event }) => ({
          id: `${word(from)}!${word(event)}`,
          text: `Forbidden: ${event} in ${from}`,
          line,
        }))
      : forbidden.map(({ from, to }) => ({
          id: `${word(from)}!>${word(to)}`,
          text: `Forbidden: ${from} to ${to}`,
          line,
        }))),
  ];
}
