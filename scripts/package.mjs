// npm run package: builds the .vsix.
import fs from 'node:fs';
import path from 'node:path';
import { main, root } from './support/commands.mjs';
import { installAndBuild } from './support/project.mjs';
import { writeVsix } from './support/vsix.mjs';

await main(async () => {
  // A bundle that an earlier build left behind must not ship.
  fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });
  installAndBuild();
  await writeVsix();
});
