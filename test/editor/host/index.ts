// What VS Code calls to run the suite, on the desktop and in code-server alike.
import fs from 'node:fs';
import path from 'node:path';

export async function run(): Promise<void> {
  const { default: Mocha } = await import('mocha');
  const mocha = new Mocha({ timeout: 90_000, slow: 10_000, failZero: true, forbidOnly: true, forbidPending: true });
  // In the order of their names: activation.test must find that no server has been started.
  for (const name of fs.readdirSync(__dirname).sort()) {
    if (name.endsWith('.test.js')) mocha.addFile(path.join(__dirname, name));
  }
  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} failed`);
}
