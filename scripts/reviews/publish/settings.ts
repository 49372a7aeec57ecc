import { z } from "zod";

/** `reviews.publish` in the config. */
export const publishSettings = z.looseObject({});
