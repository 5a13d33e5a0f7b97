/** Node's arguments that run `code` ahead of the program, with `fs`, `threads` and `os` at hand. It stands in for a system that we lack. */
export function preloading(code) {
  const modules = `import fs from 'node:fs'; import os from 'node:os'; import threads from 'node:worker_threads';`;
  return ['--import', `data:text/javascript,${encodeURIComponent(modules + code)}`];
}
