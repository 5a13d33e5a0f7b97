// Words a race's result as a row of the benchmark's table.

const seconds = ({ seconds }) => `${seconds.toFixed(2)} s`;
export const memory = ({ megabytes }) => (megabytes ? `${Math.round(megabytes)} MB` : 'memory not measured');
const read = ({ bytesRead }) =>
  bytesRead ? `${Number((bytesRead / 1e6).toPrecision(3))} MB read` : 'reading not measured';

export const describeCost = (result) => `${seconds(result)}, ${memory(result)}, ${read(result)}`;

/** A row that says how many times as fast as a peer we are. */
export function against(work, result, peerName, least, { mostMegabytes, more = '' } = {}) {
  const peer = result[peerName];
  const target = `${least}× ${peerName}${mostMegabytes ? `, ${mostMegabytes} MB` : ''}`;
  const own = describeCost(result.wordspace);
  if (!peer) return { work, target, measured: `${own}; ${peerName} is missing`, met: undefined };
  const ratio = peer.seconds / result.wordspace.seconds;
  return {
    work,
    target,
    measured: `${ratio.toFixed(ratio < 10 ? 2 : 1)}× (${own})${more}`,
    met: ratio >= least && !(result.wordspace.megabytes > mostMegabytes),
  };
}
