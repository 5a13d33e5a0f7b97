import { spawnSync } from 'node:child_process';
import { node, run } from './commands.mjs';

// A new namespace has its loopback interface down. Slim images lack `ip`, but often have Python.
const RAISE_LOOPBACK = `ip link set lo up 2>/dev/null || python3 -c 'import fcntl, socket, struct
fcntl.ioctl(socket.socket(), 0x8914, struct.pack("16sH22x", b"lo", 0x41))' && exec "$@"`;

/**
 * Runs Node with no route out of the machine, where Linux lets us make a network namespace.
 * Chromium probes for a public route whatever its flags, and this also shows that the extension needs none.
 * @param {string[]} args
 */
export function nodeOnLoopback(args) {
  const isolation = [['--net'], ['--net', '--map-root-user']]
    .map((flags) => [...flags, 'sh', '-c', RAISE_LOOPBACK, 'sh'])
    .find((prefix) => process.platform === 'linux' && spawnSync('unshare', [...prefix, 'true']).status === 0);
  if (isolation) return run('unshare', [...isolation, process.execPath, ...args]);
  console.log('No network namespace can be made here, so the editor runs with the network in reach.');
  return node(args);
}
