import { z } from "zod";
import { type Client, RefusedToken, type Reply, unexpected } from "../../core/http.ts";
import { Problem } from "../../core/problem.ts";

/** A time in ISO form, so that times sort as text. */
export const time = z
  .string()
  .refine((text) => !Number.isNaN(Date.parse(text)))
  .transform((text) => new Date(text).toISOString());

/** A field that the reader can do without. */
export const maybe = <Shape extends z.ZodType>(shape: Shape) => shape.nullish().catch(null);

export const webUrl = z.string().regex(/^https?:\/\/\S+$/i);

export const oldestFirst = (one?: { createdAt: string }, other?: { createdAt: string }): number =>
  Date.parse(one?.createdAt ?? "") - Date.parse(other?.createdAt ?? "");

/** The body of a reply that succeeded, in the shape that the service documents. */
export function bodyOf<Shape extends z.ZodType>({ service }: Client, reply: Reply, shape: Shape): z.output<Shape> {
  const parsed = shape.safeParse(reply.body);
  if (reply.status !== 200 || !parsed.success) throw unexpected(service, reply);
  return parsed.data;
}

/** Null where the token may not read it. A passing fault still throws, so that a rerun makes up for it. */
export async function getIfAllowed(client: Client, path: string): Promise<Reply | null> {
  try {
    const reply = await client.get(path);
    return reply.status === 200 ? reply : null;
  } catch (error) {
    if (error instanceof RefusedToken) return null;
    throw error;
  }
}

export const notFound = ({ service }: Client, what: string): Problem =>
  new Problem(
    `${service.name} has no ${what}, or the token from ${service.tokenFrom} may not see it.`,
    "Check the address, and what the token may read.",
  );
