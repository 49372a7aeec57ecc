/** Manifests are read without zod, which would double the cost of `detect`. A value of the wrong type is absent. */
export type Table = Record<string, unknown>;

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The value under a dotted path of keys. */
export function valueAt(data: unknown, path: string): unknown {
  return path.split(".").reduce((value, key) => (isTable(value) ? value[key] : undefined), data);
}

export function tableAt(data: unknown, path: string): Table {
  const value = valueAt(data, path);
  return isTable(value) ? value : {};
}

export function strings(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === "string");
}

/** Every value under a dotted path, through any lists on the way. */
export function listAt(data: unknown, path: string): unknown[] {
  const step = (values: unknown[], key: string): unknown[] =>
    values.flatMap((value) => (isTable(value) ? (value[key] ?? []) : []));
  return path.split(".").reduce(step, [data].flat());
}

export function stringAt(data: unknown, path: string): string | undefined {
  return strings(listAt(data, path))[0];
}
