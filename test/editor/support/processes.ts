import { execFileSync } from 'node:child_process';

const WINDOWS_LISTING = "Get-CimInstance Win32_Process | ForEach-Object { '{0} {1}' -f $_.ProcessId, $_.CommandLine }";

/** The ids of the language servers that run from below `folder`: a test's own, and nobody else's. */
export function languageServersIn(folder: string): number[] {
  const listing =
    process.platform === 'win32'
      ? execFileSync('powershell', ['-NoProfile', '-Command', WINDOWS_LISTING], { encoding: 'utf8' })
      : execFileSync('ps', ['-A', '-ww', '-o', 'pid=,args='], { encoding: 'utf8' });
  return listing
    .toLowerCase()
    .split('\n')
    .filter((line) => line.includes(folder.toLowerCase()) && /dist[\\/]server\.js"? --node-ipc/.test(line))
    .map((line) => parseInt(line, 10));
}
