// Stands in for test/support/assets.ts in the bundle of these tests, which runs from the project's root.
import path from 'node:path';

export const assetPath = (name) => path.resolve('dist', name);
