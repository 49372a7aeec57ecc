import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import setup from "../support/build.ts";
import { compare, type Measure } from "./measure.ts";

const [wanted = ""] = process.argv.slice(2);
const files = readdirSync(import.meta.dirname).filter((name) => name.endsWith(".bench.ts") && name.includes(wanted));
if (files.length === 0) throw new Error(`No measure in test/bench is named like "${wanted}".`);

const cleanUp = await setup();
try {
  console.log(`Node ${process.versions.node}, ${process.platform}, ${cpus().length} cores of ${cpus()[0]?.model}`);
  for (const file of files) {
    const measure: Measure = await (await import(`./${file}`)).default();
    const { subject, baseline } = await compare(measure);
    const isMet = subject / baseline <= measure.target;
    const times = `${subject.toFixed(1)} ms / ${baseline.toFixed(1)} ms, medians of ${measure.samples}`;
    const verdict = `target ${measure.target} ${isMet ? "met" : "missed"}`;
    console.log(`${measure.name}: ${(subject / baseline).toFixed(2)} (${times}), ${verdict}`);
    const { memory } = measure;
    const isSmall = !memory || memory.peak < memory.target;
    if (memory) console.log(`  peak memory: ${memory.peak} MB, target ${memory.target} ${isSmall ? "met" : "missed"}`);
    if (!isMet || !isSmall) process.exitCode = 1;
  }
} finally {
  cleanUp();
}
