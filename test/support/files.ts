import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { exportText } from '../../server/src/export/export';
import { openText } from '../../server/src/words/text';

/** A folder that is removed after the test file. */
export function scratchFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'wordspace-test-')));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  let files = 0;
  const pathOf = (name = `file-${files++}.txt`) => path.join(folder, name);
  const write = (content, name = undefined) => {
    const file = pathOf(name);
    fs.writeFileSync(file, content);
    return file;
  };
  return {
    folder,
    pathOf,
    write,
    /** `block`, so many times over. */
    writeRepeated(block, times, name = undefined) {
      const file = write('', name);
      const bytes = Buffer.from(block);
      const batch = Buffer.concat(Array(Math.max(1, Math.min(times, Math.floor(4e6 / bytes.length)))).fill(bytes));
      for (let left = times * bytes.length; left > 0; left -= batch.length)
        fs.appendFileSync(file, batch.subarray(0, left));
      return file;
    },
    /** A folder of its own with an earlier target in it. `state` gives the folder's names and the target's text. */
    folderWithTarget() {
      const own = pathOf();
      const target = path.join(own, 'target');
      fs.mkdirSync(own);
      fs.writeFileSync(target, 'earlier');
      return { folder: own, target, state: () => [fs.readdirSync(own), fs.readFileSync(target, 'utf8')] };
    },
    /** Opens a sample as a file, which is what workers can read. */
    async withText({ bytes, encoding = undefined, separators = undefined }, work) {
      const file = write(bytes);
      const text = await openText(file, { encoding, separators, binary: true });
      try {
        return await work(text);
      } finally {
        await text.close();
        fs.rmSync(file);
      }
    },
  };
}

export async function exported(text, options = {}, control = {}) {
  const parts = [];
  const result = await exportText(text, async (bytes) => void parts.push(Buffer.from(bytes)), options, control);
  return { ...result, output: Buffer.concat(parts) };
}

/** The bytes that this thread's blocking reads take from files during `work`. */
export async function bytesReadBy(work) {
  const { readSync } = fs;
  let bytes = 0;
  fs.readSync = (...args) => {
    const count = readSync(...args);
    bytes += count;
    return count;
  };
  await work().finally(() => (fs.readSync = readSync));
  return bytes;
}
