import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { describe, it } from 'node:test';
import { assetPath } from './assets';
import { write } from './support';

const { WordReader } = createRequire(assetPath('index.js'))('./index.js');

describe('the library', () => {
  it('reads what Notepad calls Unicode, and lets go of the file', async () => {
    const file = write('Bloc-notes é.txt', Buffer.from('\ufeffété  20\r\nfin', 'utf16le'));
    const reader = await WordReader.open(file);
    const words = [];
    for await (const { text, line } of reader) words.push([text, line]);
    await reader.close();
    assert.deepEqual(words, [
      ['été', 1],
      ['20', 1],
      ['fin', 2],
    ]);
    // Windows refuses this while the file is open.
    fs.renameSync(write('next.txt', ''), file);
  });
});
