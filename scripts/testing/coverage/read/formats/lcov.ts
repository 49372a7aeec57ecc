import { type ReportBytes, textOf, wholeLines } from "../bytes.ts";
import { excerpt, Flaw } from "../flaw.ts";
import { ownIds, type Recorder, wasHit } from "../recorder.ts";

const branchesInBlock = 1024;
const blocks = ownIds / branchesInBlock;

interface Reading {
  recorder: Recorder;
  /** The file whose record is open. */
  path: string | null;
  /** Whether a test name has announced a record that is yet to come. */
  isAnnounced: boolean;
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
    reading.isAnnounced = false;
    if (text !== "end_of_record") readLine(reading, text.replace(/^(end_of_record\s*)+/, ""));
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
  } else if (path === null && /^(SF?$|T$|TN)/.test(text)) {
    reading.isAnnounced = true;
  }
}

/**
 * Nearly every line is a DA or BRDA of plain digits, or is not needed. Reads those from `start` without making a string,
 * and gives the start of the first line of another kind. The characters are local constants, which compile to literals.
 */
function readPlainLines(recorder: Recorder, bytes: Uint8Array, view: DataView, start: number): number {
  const lineFeed = 10;
  const comma = 44;
  const zero = 48;
  const nine = 57;
  const end = bytes.length - 4;
  let at = start;
  while (at < end) {
    const from = at;
    const tag = view.getInt32(at);
    let byte = 0;
    let line = 0;
    let hits = 0;
    if (tag >> 8 === 0x44413a /* DA: */) {
      at += 3;
      for (byte = tag & 0xff; byte >= zero && byte <= nine; byte = bytes[++at] as number)
        line = (line * 10 + byte - zero) | 0;
      if (byte !== comma || line === 0 || at - from > 10) return from;
      for (byte = bytes[++at] as number; byte >= zero && byte <= nine; byte = bytes[++at] as number) hits |= byte;
      if (hits === 0 || (byte !== lineFeed && byte !== 13 && byte !== comma)) return from;
      recorder.line(line, hits > zero);
    } else if (tag === 0x42524441 /* BRDA */ && bytes[at + 4] === 58) {
      let block = 0;
      let branch = 0;
      at += 4;
      for (let field = 0; field < 3; field++) {
        line = block;
        block = branch;
        branch = 0;
        const first = ++at;
        for (byte = bytes[at] as number; byte >= zero && byte <= nine; byte = bytes[++at] as number) {
          branch = (branch * 10 + byte - zero) | 0;
        }
        if (byte !== comma || at === first || at - first > 7) return from;
      }
      for (byte = bytes[++at] as number; byte >= zero && byte <= nine; byte = bytes[++at] as number) hits |= byte;
      if (hits === 0 && byte !== 45 /* - */) return from;
      if (hits === 0) byte = bytes[++at] as number;
      if ((byte !== lineFeed && byte !== 13) || block >= blocks || branch >= branchesInBlock) return from;
      recorder.branch(line, block * branchesInBlock + branch, hits > zero);
    } else if (
      tag >> 16 === 0x464e /* FN */ ||
      tag >> 24 === 0x4c /* L */ ||
      (tag >> 16 === 0x4252 /* BR */ && (tag & 0xff) === 58)
    ) {
      at += 1;
      byte = bytes[at] as number;
    } else return from;
    while (byte !== lineFeed) byte = bytes[++at] as number;
    at++;
  }
  return at;
}

function readLines(reading: Reading, bytes: Buffer): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; ) {
    if (reading.path !== null) at = readPlainLines(reading.recorder, bytes, view, at);
    const end = bytes.indexOf(10, at);
    if (end < 0) return;
    // A path that is decoded by itself is quicker to hash and sort than one cut from its line.
    const opensRecord = reading.path === null && bytes[at] === 83 && bytes[at + 1] === 70 && bytes[at + 2] === 58;
    if (opensRecord) reading.path = textOf(bytes, at + 3, bytes[end - 1] === 13 ? end - 1 : end).trim();
    else readLine(reading, textOf(bytes, at, end));
    at = end + 1;
  }
}

export function read(report: ReportBytes, recorder: Recorder): void {
  const reading: Reading = { recorder, path: null, isAnnounced: false };
  for (const bytes of wholeLines(report)) readLines(reading, bytes);
  if (reading.path !== null) throw new Flaw(`is cut short: the record of ${reading.path} has no end_of_record`);
  // A test name alone is what tools write when they measured nothing.
  if (reading.isAnnounced && recorder.records.length > 0) throw new Flaw("is cut short, at the start of a record");
}
