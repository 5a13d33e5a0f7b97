// Whether two names mean one file. Network drives may number all files 0, or give a file a new number at each call.
import fs from 'node:fs';
import path from 'node:path';

/** A file as it was found. Standard input has no path. */
export interface FoundFile {
  readonly path?: string;
  readonly stat: fs.BigIntStats;
}

/** 0 and -1 are what a file system gives when it has no numbers. */
export function isNumbered({ ino }: fs.BigIntStats): boolean {
  return ino !== 0n && ino !== -1n;
}

/** Some versions of Node on Windows give the device as 0 when asked by path. */
export function haveSameNumber(one: fs.BigIntStats, other: fs.BigIntStats): boolean {
  return isNumbered(one) && one.ino === other.ino && (one.dev === other.dev || one.dev === 0n || other.dev === 0n);
}

export function haveSameSizeAndTimes(one: fs.BigIntStats, other: fs.BigIntStats): boolean {
  return one.size === other.size && one.mtimeNs === other.mtimeNs && one.ctimeNs === other.ctimeNs;
}

/** Undefined whatever the failure. VS Code's Node, for one, throws for a UNC host that the user has not allowed. */
export function statIfPossible(file: string): fs.BigIntStats | undefined {
  try {
    return fs.statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Whether `again`, a second look at a file, shows that its number is one to go by. */
export function keepsNumber(stat: fs.BigIntStats, again: fs.BigIntStats | undefined): boolean {
  const isUnchanged = again !== undefined && haveSameSizeAndTimes(stat, again);
  return isNumbered(stat) && (!isUnchanged || stat.ino === again.ino);
}

/** Whether writing to `target` would destroy `source`. */
export function isSource(target: FoundFile, source: FoundFile): boolean {
  if (haveSameNumber(target.stat, source.stat)) return true;
  const [one, other] = [target.path, source.path].map((name) => name && canonical(name));
  if (one !== undefined && one === other) return true;
  if (keepsNumber(target.stat, target.path === undefined ? undefined : statIfPossible(target.path))) return false;

  // No numbers to go by. The paths may differ in case, or reach one share by two routes, as Z:\ and \\host\share do.
  if (one === undefined || other === undefined) return haveSameSizeAndTimes(target.stat, source.stat);
  const [name, otherName] = [one, other].map((file) => path.basename(file).toLowerCase());
  const now = statIfPossible(other) ?? source.stat;
  const isAlike = one.toLowerCase() === other.toLowerCase() || haveSameSizeAndTimes(target.stat, now);
  return name === otherName && isAlike;
}

/** With links followed, and in the case that the file system has. */
function canonical(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    // Some drivers of Windows cannot tell.
    return path.resolve(file);
  }
}
