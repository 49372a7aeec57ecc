import { z } from "zod";

const name = (meaning: string) => z.string().trim().min(1).nullish().describe(meaning);
const parent = name("The page that reports go under, such as Engineering/Reviews. Unless given, Code reviews.");

/** `reviews.publish` in the config. It holds no address: a committed file must not steer a token. */
export const publishSettings = z.looseObject({
  to: z.enum(["azure", "confluence"]).nullish().describe("The service, where the other settings do not tell."),
  azure: z
    .looseObject({
      organization: name("The organisation or collection. Unless given, the git remote's."),
      project: name("The project that has the wiki. Unless given, the git remote's."),
      wiki: name("The wiki's name or id. Unless given, the project wiki."),
      branch: name("The branch of a code wiki. Unless given, its first published one."),
      parent,
    })
    .nullish()
    .describe("An Azure DevOps wiki."),
  confluence: z
    .looseObject({ space: name("The key of the space."), parent })
    .nullish()
    .describe("A Confluence space on the site that CONFLUENCE_URL names."),
});

export type PublishSettings = z.infer<typeof publishSettings>;
