import { type ReportBytes, textOf, wholeLines } from "../bytes.ts";
import { excerpt, Flaw } from "../flaw.ts";
import { ownIds, type Recorder, wasHit } from "../recorder.ts";

const [lineFeed, carriageReturn, comma, dash, zero, colon] = [10, 13, 44, 45, 48, 58];
const [A, B, D, F, L, N, R] = [65, 66, 68, 70, 76, 78, 82];
const branchesInBlock = 1024;
const blocks = ownIds / branchesInBlock;

interface Reading {
  recorder: Recorder;
  /** The file whose record is open. */
  path: string | null;
}

function branchId(recorder: Recorder, block: string, branch: string): number {
  const isSmall = /^\d+,\d+$/.test(`${block},${branch}`) && +block < blocks && +branch < branchesInBlock;
  return isSmall ? +block * branchesInBlock + +branch : recorder.idOf(`${block},${branch}`);
}

/** Any line at all. Joining reports with `cat` leaves byte-order marks, and lines stuck to an `end_of_record`. */
function readLine(reading: Reading, line: string): void {
  const { recorder, path } = reading;
  const text = line.trim();
  if (text.startsWith("end_of_record")) {
    if (path !== null) recorder.endFile({ path });
    reading.path = null;
    readLine(reading, text.slice("end_of_record".length, 10_000).replace(/^(end_of_record)+/, ""));
  } else if (text.startsWith("SF:") || text.startsWith("KF:")) {
    if (path !== null) throw new Flaw(`is cut short: the record of ${path} has no end_of_record`);
    reading.path = text.slice(3).trim();
  } else if (text.startsWith("DA:") || text.startsWith("BRDA:")) {
    const fields = text.split(/^\w+:|,/).map((field) => field.trim());
    const [, number = "", second = ""] = fields;
    const isBranch = text.startsWith("B");
    if (path === null) throw new Flaw(`has ${excerpt(text)} outside any file's record`);
    if (!/^-?\d+$/.test(number) || !fields[isBranch ? 4 : 2]) {
      throw new Flaw(`is cut short or damaged at ${excerpt(text)}, in the record of ${path}`);
    }
    // A branch may be named by its source text, commas and all.
    if (isBranch)
      recorder.branch(+number, branchId(recorder, second, fields.slice(3, -1).join()), wasHit(fields.at(-1)));
    else recorder.line(+number, wasHit(second));
  } else if (path === null && /^(S|SF|T|TN)$/.test(text)) {
    throw new Flaw("is cut short, at the start of a record");
  }
}

/** Nearly every line is a DA or BRDA of plain digits, or about a function. Those never become strings. */
function readLines(reading: Reading, bytes: Buffer): void {
  const { recorder } = reading;
  const { length } = bytes;
  for (let start = 0, at = 0; start < length; start = ++at) {
    const first = bytes[at];
    let byte = 0;
    if (first === D && bytes[at + 1] === A && bytes[at + 2] === colon && reading.path !== null) {
      let line = 0;
      let hits = 0;
      at += 3;
      for (byte = bytes[at] as number; byte >= zero && byte < colon; byte = bytes[++at] as number) {
        line = line * 10 + byte - zero;
      }
      if (byte === comma && line > 0) {
        for (byte = bytes[++at] as number; byte >= zero && byte < colon; byte = bytes[++at] as number) hits |= byte;
        if (hits !== 0 && (byte === lineFeed || byte === carriageReturn || byte === comma)) {
          recorder.line(line, hits > zero);
          while (byte !== lineFeed) byte = bytes[++at] as number;
          continue;
        }
      }
    } else if (first === B && bytes[at + 1] === R && bytes[at + 2] === D && reading.path !== null) {
      const end = readPlainBranch(recorder, bytes, at + 3);
      if (end > 0) {
        at = end;
        continue;
      }
    }
    while (bytes[at] !== lineFeed) at++;
    const isSummary = first === B ? bytes[start + 2] !== D : first === L;
    const isUnused = isSummary || (first === F && bytes[start + 1] === N);
    if (!isUnused) readLine(reading, textOf(bytes.subarray(start, at)));
  }
}

/** Reads `A:line,block,branch,taken`. Gives the place of the line feed, or 0 where the line is not that plain. */
function readPlainBranch(recorder: Recorder, bytes: Buffer, start: number): number {
  if (bytes[start] !== A || bytes[start + 1] !== colon) return 0;
  let at = start + 1;
  let line = 0;
  let block = 0;
  let branch = 0;
  let byte = 0;
  for (let field = 0; field < 3; field++) {
    line = block;
    block = branch;
    branch = 0;
    const from = ++at;
    for (byte = bytes[at] as number; byte >= zero && byte < colon; byte = bytes[++at] as number) {
      branch = branch * 10 + byte - zero;
    }
    if (byte !== comma || at === from) return 0;
  }
  let hits = 0;
  for (byte = bytes[++at] as number; byte >= zero && byte < colon; byte = bytes[++at] as number) hits |= byte;
  if (hits === 0 && byte !== dash) return 0;
  if (hits === 0) at++;
  if (bytes[at] === carriageReturn) at++;
  if (bytes[at] !== lineFeed || block >= blocks || branch >= branchesInBlock) return 0;
  recorder.branch(line, block * branchesInBlock + branch, hits > zero);
  return at;
}

export function read(report: ReportBytes, recorder: Recorder): void {
  const reading: Reading = { recorder, path: null };
  for (const bytes of wholeLines(report)) readLines(reading, bytes);
  if (reading.path !== null) throw new Flaw(`is cut short: the record of ${reading.path} has no end_of_record`);
}
