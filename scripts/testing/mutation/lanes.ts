import type { Context } from "../../core/context.ts";
import type { Place } from "../runners/protocol.ts";
import type { Launch } from "../runners/runner.ts";
import { type Session, startSession } from "../runners/session.ts";

/** Runner processes that work side by side. Each lane has at most one, which is kept while it fits. */
export interface Lanes {
  session(lane: number, launch: Launch, place: Place): Promise<Session>;
  /** Ends the processes of this lane and of those after it. */
  close(from?: number): Promise<void>;
}

export function openLanes(context: Context): Lanes {
  const open = new Map<number, { identity: string; session: Session }>();
  const ending: Promise<void>[] = [];
  return {
    async session(lane, launch, place) {
      const identity = JSON.stringify([place.root, launch]);
      const last = open.get(lane);
      if (last?.identity === identity && last.session.isOpen()) return last.session;
      await last?.session.close();
      const session = startSession(context, launch, place, lane);
      open.set(lane, { identity, session });
      return session;
    },
    async close(from = 0) {
      for (const [lane, { session }] of open) {
        if (lane < from) continue;
        open.delete(lane);
        ending.push(session.close());
      }
      await Promise.all(ending.splice(0));
    },
  };
}
