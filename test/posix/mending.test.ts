// Saving the viewer's changes loses nothing, whatever stands in its way.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver-protocol/node';
import { assetPath } from '../support/assets';
import { scratchFolder } from '../support/files';
import { openForMending } from '../support/mending';
import { preloading } from '../support/preload';
import { startServer } from '../support/server';

const scratch = scratchFolder();
const ROW = 'ab cd\n';
/** Several writes' worth. */
const OLD = ROW.repeat(700_000);
const NEW = `${ROW}mended\n${OLD.slice(2 * ROW.length)}`;
let usual, special;
beforeAll(async () => void (usual = await startServer()));
afterAll(() => usual.stop());
afterEach(async () => {
  await special?.stop();
  special = undefined;
});

/** A file in a folder of its own, with its second line changed and not yet saved. */
async function changed({ server = usual, content = OLD, name = 'data', via = (file) => file } = {}) {
  const folder = scratch.pathOf();
  const file = path.join(folder, name);
  fs.mkdirSync(folder);
  fs.writeFileSync(file, content);
  const mending = await openForMending(server, via(file));
  await mending.type(ROW.length, 'mended');
  const holds = (text, at = file) => fs.readFileSync(at, 'latin1') === text;
  return { ...mending, file, folder, holds, names: () => fs.readdirSync(folder) };
}

async function serverWith(code) {
  return (special = await startServer({ args: [...preloading(code), assetPath('server.js'), '--stdio'] }));
}

/** Runs `act` in the server, in place of the third write to the new file. `write` is that write. */
const atThirdWrite = (act) => `
  const { open } = fs.promises;
  fs.promises.open = async (name, ...rest) => {
    const handle = await open(name, ...rest);
    const [usual, file] = [handle.write.bind(handle), name.replace(/[^/]*$/, 'data')];
    let writes = 0;
    if (name.endsWith('.part')) handle.write = async (...args) => {
      const write = () => usual(...args);
      if (++writes !== 3) return write();
      ${act}
    };
    return handle;
  };`;

/** Save is refused and touches nothing, and Save As then writes the changes. */
async function expectRefusal(mending, reason, expected = NEW) {
  const [bytes, names] = [fs.readFileSync(mending.file), mending.names()];
  await expect(mending.save()).rejects.toThrow(reason);
  expect([fs.readFileSync(mending.file).equals(bytes), mending.names()]).toEqual([true, names]);
  const copy = scratch.pathOf();
  await mending.saveAs(copy);
  expect(mending.holds(expected, copy)).toBe(true);
}

function overwrite(file, offset, text) {
  const descriptor = fs.openSync(file, 'r+');
  fs.writeSync(descriptor, text, offset);
  fs.closeSync(descriptor);
}

it('keeps the permissions, the owner and a symbolic link', async () => {
  const link = scratch.pathOf();
  const mending = await changed({ via: (file) => (fs.symlinkSync(file, link), link) });
  // Only root can give a file away.
  if (process.getuid() === 0) fs.chownSync(mending.file, 1234, 5678);
  fs.chmodSync(mending.file, 0o2770);
  const { mode, uid, gid } = fs.statSync(mending.file);
  await mending.save();
  expect(fs.statSync(mending.file)).toMatchObject({ mode, uid, gid });
  expect([fs.readlinkSync(link), mending.holds(NEW), mending.names()]).toEqual([mending.file, true, ['data']]);
  expect((await mending.view('page', { offset: 0, before: 0, after: 0 })).file.change).toBeUndefined();
});

it('refuses a file that has changed elsewhere, even if its time was set back', async () => {
  const mending = await changed({ via: (file) => (fs.utimesSync(file, 1e9, 1e9), file) });
  overwrite(mending.file, 60_000, 'xy');
  fs.utimesSync(mending.file, 1e9, 1e9);
  await expectRefusal(mending, 'it has changed on disk', `${NEW.slice(0, 60_001)}xy${NEW.slice(60_003)}`);
});

it('writes nothing anywhere once the changed lines themselves have moved', async () => {
  const mending = await changed();
  fs.writeFileSync(mending.file, `x\n${OLD}`);
  await expect(mending.save()).rejects.toThrow('it has changed on disk');
  await expect(mending.saveAs(path.join(mending.folder, 'copy'))).rejects.toThrow('the lines at byte 6 are no longer');
  await expect(mending.remove(0)).rejects.toThrow('has changed on disk since the earlier changes');
  expect([mending.holds(`x\n${OLD}`), mending.names()]).toEqual([true, ['data']]);
});

it('refuses a file that has just grown, and copies all of it', async () => {
  const mending = await changed();
  fs.appendFileSync(mending.file, 'more\n');
  await expectRefusal(mending, 'it is still being written', `${NEW}more\n`);
});

it('does not remove half of a last line that has been continued', async () => {
  const mending = await changed({ content: `${ROW}${ROW}half` });
  await mending.remove(2 * ROW.length);
  fs.appendFileSync(mending.file, ' and the rest\n');
  await expect(mending.saveAs(scratch.pathOf())).rejects.toThrow('the lines at byte 12 are no longer');
});

// Other systems do not tell who has a file open.
it.runIf(process.platform === 'linux')('refuses while a silent process has the file open for writing', async () => {
  const mending = await changed();
  const [log, reading] = [fs.openSync(mending.file, 'a'), fs.openSync(mending.file, 'r')];
  const writer = spawn('sleep', ['60'], { stdio: ['ignore', log, 'ignore'] });
  fs.closeSync(log);
  try {
    await expectRefusal(mending, `process ${writer.pid} has it open for writing`);
  } finally {
    writer.kill();
  }
  await once(writer, 'exit');
  await mending.save();
  fs.closeSync(reading);
  expect(mending.holds(NEW)).toBe(true);
});

it('refuses a file with other hard links, until they are gone', async () => {
  const other = scratch.pathOf();
  const mending = await changed({ via: (file) => (fs.linkSync(file, other), file) });
  await expectRefusal(mending, 'it has other hard links');
  fs.rmSync(other);
  await mending.save();
  expect(mending.holds(NEW)).toBe(true);
});

it('refuses a read-only file, until it is made writable', async () => {
  const mending = await changed({ via: (file) => (fs.chmodSync(file, 0o444), file) });
  await expectRefusal(mending, 'it is read-only');
  fs.chmodSync(mending.file, 0o644);
  await mending.save();
  expect(mending.holds(NEW)).toBe(true);
});

it('refuses an archive, and writes its text under a name that does not say it is packed', async () => {
  const mending = await changed({ content: gzipSync(OLD), name: 'data.gz' });
  await expectRefusal(mending, 'it is an archive');
  await expect(mending.saveAs(scratch.pathOf('copy.gz'))).rejects.toThrow('does not end in .gz');
});

it('checks for room before it writes', async () => {
  const server = await serverWith(
    `fs.promises.statfs = async () => ({ blocks: 9, bsize: 1000, bfree: 4, bavail: 4 });`,
  );
  const mending = await changed({ server });
  await expect(mending.save()).rejects.toThrow('needs 4,200,001 bytes, and the disk has only 4,000 free');
  expect([mending.holds(OLD), mending.names()]).toEqual([true, ['data']]);
});

it.each([
  [
    'the disk fills up',
    `throw Object.assign(new Error(), { errno: -os.constants.errno.ENOSPC });`,
    'no space left',
    OLD,
  ],
  ['the file grows', `fs.appendFileSync(file, 'late\\n'); return write();`, /has grown on disk/, `${OLD}late\n`],
  ['the file is replaced', `fs.rmSync(file); fs.writeFileSync(file, 'new'); return write();`, /changed on disk/, 'new'],
])('leaves the file alone if %s midway', async (_, act, reason, expected) => {
  const mending = await changed({ server: await serverWith(atThirdWrite(act)) });
  await expect(mending.save()).rejects.toThrow(reason);
  expect([mending.holds(expected), mending.names(), mending.changes.changes.length]).toEqual([true, ['data'], 1]);
});

it('reports its progress, and can be cancelled', async () => {
  const server = await serverWith(
    atThirdWrite(`await new Promise((go) => process.stdin.once('data', () => setTimeout(go, 200))); return write();`),
  );
  const mending = await changed({ server });
  const cancellation = new CancellationTokenSource();
  const saving = mending.save({ ticket: 'save' }, cancellation.token);
  await server.next('wordspace/private/viewer/progress', ({ percentage }) => percentage === 49);
  cancellation.cancel();
  await expect(saving).rejects.toThrow('cancelled');
  expect([mending.holds(OLD), mending.names()]).toEqual([true, ['data']]);
});

const KILL = `process.kill(process.pid, 'SIGKILL');`;
const atRename = (act) => `const { rename } = fs.promises; fs.promises.rename = async (...names) => { ${act} };`;

it.each([
  ['while it writes', atThirdWrite(KILL), OLD],
  ['just before the rename', atRename(KILL), OLD],
  ['just after the rename', atRename(`await rename(...names); ${KILL}`), NEW],
])('leaves a whole file if the server is killed %s', async (_, code, expected) => {
  const server = await serverWith(code);
  const mending = await changed({ server });
  mending.save().catch(() => {});
  expect(await server.exited).toEqual([null, 'SIGKILL']);
  expect(mending.holds(expected)).toBe(true);

  // The changes outlive the server. The next one saves them, but never a second time.
  const again = await openForMending(usual, mending.file, { restored: mending.changes.pending });
  if (expected === OLD) await again.save();
  else await expect(again.save()).rejects.toThrow('it has changed on disk');
  expect(mending.holds(NEW)).toBe(true);
});
