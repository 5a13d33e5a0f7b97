// npm run screenshot: the README's picture is one that a browser test takes.
import fs from 'node:fs';
import path from 'node:path';
import { main, node, root } from './support/commands.mjs';

await main(() => {
  node(['scripts/test.mjs', path.join(root, 'test/editor/browser/tables.test.ts'), '-t', 'the names stand over']);
  fs.copyFileSync(path.join(root, '.cache/screenshots/aligned.png'), path.join(root, 'media/screenshot.png'));
});
