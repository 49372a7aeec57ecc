import { z } from "zod";
import { type Client, type Reply, unexpected } from "../../core/http.ts";
import type { Comment } from "../model.ts";

export const time = z
  .string()
  .refine((text) => !Number.isNaN(Date.parse(text)))
  .transform((text) => new Date(text).toISOString());

/** An account as REST or GraphQL gives it. A deleted one is null. */
export const account = z
  .object({ login: z.string(), type: z.string().nullish(), __typename: z.string().nullish() })
  .nullish()
  .transform((user): Pick<Comment, "author" | "isBot"> => {
    if (!user) return { author: "ghost", isBot: false };
    const name = user.login.replace(/\[bot\]$/, "");
    const isBot = name !== user.login || user.type === "Bot" || user.__typename === "Bot";
    // GraphQL leaves the ending out, which would make two accounts of one.
    return { author: isBot ? `${name}[bot]` : name, isBot };
  });

export function bodyOf<Shape extends z.ZodType>({ service }: Client, reply: Reply, shape: Shape): z.output<Shape> {
  const parsed = shape.safeParse(reply.body);
  if (reply.status !== 200 || !parsed.success) throw unexpected(service, reply);
  return parsed.data;
}

/** The link itself is not followed: behind a gateway it has the server's own name. */
export const hasNextPage = ({ headers }: Reply): boolean => /\brel="?next\b/.test(headers.link ?? "");

/** Every page of a list. A refusal with one of the `missing` statuses ends it without a Problem. */
export async function readAll<Shape extends z.ZodType>(
  client: Client,
  path: string,
  shape: Shape,
  missing: number[] = [],
): Promise<z.output<Shape>[]> {
  const items: z.output<Shape>[] = [];
  for (let page = 1; ; page++) {
    const reply = await client.get(`${path}?per_page=100&page=${page}`);
    if (missing.includes(reply.status)) return items;
    const more = bodyOf(client, reply, z.array(shape));
    items.push(...more);
    if (more.length === 0 || !hasNextPage(reply)) return items;
  }
}
