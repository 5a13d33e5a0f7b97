import path from 'node:path';

export function assetPath(name) {
  return path.join(import.meta.dirname, '..', '..', 'dist', name);
}
