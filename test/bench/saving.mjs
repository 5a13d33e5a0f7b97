// Saving the viewer's changes, beside an exact export of the same file by the same server.
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { quantile } from './timing.mjs';
import { withProbedServer } from './viewer.mjs';

const CHANGES = 1000;

export function measureSaving(input, output, runs) {
  const [file, exported] = [`${output}-saved`, output];
  const uri = pathToFileURL(file).href;
  fs.copyFileSync(input, file);
  return withProbedServer(async (connection, usage) => {
    const ask = (name, params) => connection.sendRequest(`wordspace/${name}`, { uri, ...params });
    const timed = async (name, params) => {
      const started = performance.now();
      await ask(name, params);
      return (performance.now() - started) / 1000;
    };
    await connection.sendNotification('wordspace/private/viewer/open', { uri });
    const [saves, exports] = [[], []];
    let peak;
    // The first round is not timed. After it, both replace a file of the same size.
    for (let round = 0; round <= runs; round++) {
      const { epoch, length } = (await ask('private/viewer/page', { offset: 0, before: 0, after: 0 })).file;
      const offsets = Array.from({ length: CHANGES }, (_, index) => Math.floor((index * length) / CHANGES));
      const selections = offsets.map((offset) => ({ start: offset, end: offset }));
      const pending = await ask('private/mend/remove', { basis: { epoch }, selections });
      // As in the editor, the file has been counted and checked, and that work is not timed.
      await ask('private/viewer/findings');
      saves.push(await timed('private/mend/save', { pending }));
      const removed = pending.changes.reduce((bytes, { start, end }) => bytes + end - start, 0);
      if (fs.statSync(file).size !== length - removed) throw new Error('The saved file has the wrong size.');
      await ask('private/viewer/findings');
      exports.push(await timed('export', { target: pathToFileURL(exported).href }));
      peak = (await usage()).peak;
    }
    const [save, exact] = [saves, exports].map((times) => quantile(times.slice(1), 0.5));
    return [
      {
        work: `Viewer: saving ${CHANGES.toLocaleString('en-US')} changes`,
        measured: `${save.toFixed(2)} s, ${(save / exact).toFixed(2)}× the time of an exact export; server ${Math.round(peak / 1e6)} MB`,
        target: '1×',
        met: save <= exact,
      },
    ];
  }).finally(() => [file, exported].forEach((name) => fs.rmSync(name, { force: true })));
}
