import fs from 'node:fs';

const POLL_MILLISECONDS = 250;

function signatureOf(stat: fs.BigIntStats | undefined): string {
  return stat ? `${stat.dev} ${stat.ino} ${stat.size} ${stat.mtimeNs} ${stat.ctimeNs}` : 'unreadable';
}

/**
 * Calls back whenever what is at a path changes, and returns a function that stops that. It polls: change events
 * do not cross NFS, where a cluster's files are, and do not follow a file that is replaced or reached by a link.
 */
export function watchPath(path: string, onChange: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  let last: string;
  try {
    last = signatureOf(fs.statSync(path, { bigint: true }));
  } catch {
    last = signatureOf(undefined);
  }
  const poll = (): void => {
    fs.stat(path, { bigint: true }, (error, stat) => {
      if (!timer) return;
      timer.refresh();
      const earlier = last;
      last = signatureOf(error ? undefined : stat);
      if (last !== earlier) onChange();
    });
  };
  timer = setTimeout(poll, POLL_MILLISECONDS).unref();
  return () => {
    clearTimeout(timer);
    timer = undefined;
  };
}
