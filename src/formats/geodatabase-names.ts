// A file geodatabase is a folder of numbered files with no signature. Its first table lists the others.

const FIRST_TABLE = 'a00000001.gdbtable';
const PART =
  /(?<=^|[\\/])(a[\da-f]{8}\.([^\\/]+\.)?(gdb\w+|spx|atx|freelist|horizon|cdf|sdc)|gdb|timestamps|[^\\/]+\.lock)$/i;

/** For a part of a file geodatabase, the name of its first table. Undefined for any other file. */
export function firstTableOf(name: string): string | undefined {
  return PART.test(name) ? name.replace(PART, FIRST_TABLE) : undefined;
}

export function isFirstTable(name: string): boolean {
  return firstTableOf(name)?.toLowerCase() === name.toLowerCase();
}

/** A file geodatabase goes by its folder's name, and any other file by its own. */
export function nameForUser(name: string): string {
  return (isFirstTable(name) && name.slice(0, -FIRST_TABLE.length - 1)) || name;
}
