// Tells language from names and keywords, by a few marks that data seldom has.

const COMMON_WORDS =
  /(?:^|\s)(?:the|of|and|is|are|was|were|to|for|from|with|by|this|that|not|at|on|has|have|here|der|die|und|von|vom|le|les|des|et|est|que|los)(?=\s)/i;
const ALARM = /^\W*(?:warning|warn|error|fatal|note|notice|info|debug|killed|aborted|traceback|segmentation)\b/i;
const MERGE_MARKER = /^(?:<{7}|>{7}|\|{7})(?: |$)|^={7}$/;

export function isSentence(line: string): boolean {
  return COMMON_WORDS.test(line) && /[a-z]{3}\S*\s+\S*[a-z]{2}/.test(line);
}

export function isMergeMarker(line: string): boolean {
  return MERGE_MARKER.test(line);
}

/** Something that a program or a tool said, which introduces no table. */
export function isMessage(line: string): boolean {
  return (ALARM.test(line) && /[:!\]]|^\W*\w+\s*$|fault/.test(line)) || isMergeMarker(line);
}

/** What stays of a line from one frame to the next: its numbers all become 0. */
export function patternOf(line: string): string {
  return line
    .slice(0, 200)
    .replace(/[-+]?\d*\.?\d+\.?(?:[eEdD][-+]?\d+)?/g, '0')
    .replace(/\s+/g, '');
}
