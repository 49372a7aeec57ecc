import type { Edit } from "./recipe.ts";

const name = String.raw`(?:[\p{L}\w.$"{}]|\\"|%s)+`;
const space = String.raw`(?:\s|\\n)`;
const names = `${name}(?:${space}*,${space}*${name})*`;
const pattern = (source: string): RegExp => new RegExp(source.replaceAll(" ", `${space}+`), "iu");

const removal = pattern(`^(DROP (TABLE|(MATERIALIZED )?VIEW)|TRUNCATE|DELETE FROM)\\b`);
const whole = pattern(
  `^(DROP (TABLE|(MATERIALIZED )?VIEW)( IF EXISTS)?|TRUNCATE( TABLE)?) ${names}( (RESTART|CONTINUE) IDENTITY)?$`,
);
const deleteAll = pattern(`^(DELETE FROM) ${name}$`);
const edges = new RegExp(`^(${space}*)(.*?)${space}*$`, "s");

/** The statements of `sql` that dependents can block, each with the edits that let it through, or none that would. */
export function cascades(sql: string, offset: number): Edit[][] {
  return [...sql.matchAll(/(?:'[^']*'|[^;])+/g)].flatMap((match): Edit[][] => {
    const [, lead = "", statement = ""] = edges.exec(match[0]) ?? [];
    if (!removal.test(statement) || /\bCASCADE\b/i.test(statement)) return [];
    const start = offset + match.index + lead.length;
    const end = start + statement.length;
    const spell = (words: string): string => (/^[a-z]/.test(statement) ? words.toLowerCase() : words);
    const cascade: Edit = [end, end, spell(" CASCADE")];
    if (whole.test(statement)) return [[cascade]];
    const verb = deleteAll.exec(statement)?.[1];
    return [verb ? [[start, start + verb.length, spell("TRUNCATE")], cascade] : []];
  });
}
