// Runs before each test file, so that no test reads or writes the user's stored indexes.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

const folder = path.join(os.tmpdir(), `wordspace-indexes-${crypto.randomUUID()}`);
process.env.WORDSPACE_INDEX_DIR = folder;
afterAll(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
