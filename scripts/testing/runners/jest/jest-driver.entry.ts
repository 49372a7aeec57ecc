// Starts jest, and again whenever a round needs a new process.
import { serve } from "../worker/channel.ts";
import { runWorker } from "../worker/reuse.ts";

await serve(() => runWorker(process.argv.slice(2)));
