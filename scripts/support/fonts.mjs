// Puts the font that PDFs embed beside the bundles.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './commands.mjs';

export const FONTS = 'node_modules/dejavu-fonts-ttf';

export function writeFonts() {
  for (const name of ['DejaVuSansCondensed.ttf', 'DejaVuSansCondensed-Bold.ttf'])
    fs.copyFileSync(path.join(root, FONTS, 'ttf', name), path.join(root, 'dist', name));
}
