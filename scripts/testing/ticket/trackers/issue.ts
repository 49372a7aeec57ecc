import { z } from "zod";
import type { Context } from "../../../core/context.ts";
import { type Client, type Reply, unexpected } from "../../../core/http.ts";
import type { Provider, Site } from "../../../core/services/site.ts";
import type { Ticket } from "../ticket.ts";

/** A ticket as its tracker holds it, with its text already in Markdown. */
export interface Issue extends Pick<Ticket, "source" | "key" | "url" | "title" | "description"> {
  /** The tracker's own field for them. */
  criteria?: string;
  type?: string | null;
  labels: string[];
}

export interface Tracker {
  provider: Provider;
  /** The issue that a page shows, from the page's path below the site's base. */
  inUrl(path: string[], query: URLSearchParams): { project: string[]; id: string } | null;
  /** Null when there is no such issue, or the token may not see it. */
  read(context: Context, site: Site, project: string[], id: string): Promise<Issue | null>;
}

export const keyPattern = /^[a-z][a-z\d_]*-\d+$/i;

export const isNumber = (text: string | null | undefined): text is string => /^\d+$/.test(text ?? "");

export const optionalText = z
  .string()
  .nullish()
  .transform((text) => text ?? "");

export const labelNames = z
  .array(z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]))
  .catch([]);

/** The body of a reply that succeeded, in the shape that the service documents. */
export function bodyOf<Shape extends z.ZodType>({ service }: Client, reply: Reply, shape: Shape): z.output<Shape> {
  const parsed = shape.safeParse(reply.body);
  if (reply.status !== 200 || !parsed.success) throw unexpected(service, reply);
  return parsed.data;
}
