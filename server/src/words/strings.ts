// Converts between JavaScript strings and the kernel's text. In both, a lone surrogate stands for invalid input:
// U+DC00 + B for the byte B, or else itself.

export function decodeText(bytes: Buffer, from = 0, to = bytes.length): string {
  const plain = bytes.toString('utf8', from, to);
  if (!plain.includes('\ufffd')) return plain;
  const units = Buffer.allocUnsafe(2 * plain.length);
  let filled = 0;
  let start = from;
  for (let at = from; at < to; at++) {
    if (bytes[at] !== 0xed || bytes[at + 1] < 0xa0) continue;
    if (start < at) filled += units.write(bytes.toString('utf8', start, at), filled, 'utf16le');
    filled = units.writeUInt16LE(0xd000 | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f), filled);
    start = at + 3;
  }
  return units.toString('utf16le', 0, filled) + bytes.toString('utf8', start, to);
}

export function encodeText(text: string): Buffer {
  // Node writes U+FFFD for a lone surrogate, which takes as many bytes and so can be overwritten.
  const bytes = Buffer.from(text);
  let at = 0;
  let passed = 0;
  for (const { index, 0: surrogates } of text.matchAll(/\p{Surrogate}{1,1024}/gu)) {
    at += Buffer.byteLength(text.slice(passed, index));
    for (passed = index; passed < index + surrogates.length; passed++) {
      const unit = text.charCodeAt(passed);
      bytes[at++] = 0xed;
      bytes[at++] = 0x80 | ((unit >> 6) & 0x3f);
      bytes[at++] = 0x80 | (unit & 0x3f);
    }
  }
  return bytes;
}

export function countCharacters(bytes: Uint8Array, from = 0, to = bytes.length): number {
  let characters = 0;
  for (let at = from; at < to; at++) if ((bytes[at] & 0xc0) !== 0x80) characters++;
  return characters;
}

export function hasInvalid(text: string): boolean {
  return /\p{Surrogate}/u.test(text);
}

export function replaceInvalid(text: string): string {
  return text.replace(/\p{Surrogate}/gu, '\ufffd');
}

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

/** Spells out what would be unseen or would steer a terminal: `\xFF` for an invalid byte, `\u{200B}` for a character. */
export function makeVisible(text: string): string {
  // Joiners and selectors stay where they are part of an emoji.
  return text.replace(/(?<!\p{Emoji}\ufe0f?)\p{Cf}|[\p{Cc}\p{Cs}\p{Bidi_Control}]|(?! )\p{Z}/gu, (character) => {
    const codePoint = character.codePointAt(0) ?? 0;
    return codePoint >> 8 === 0xdc ? `\\x${hex(codePoint & 0xff, 2)}` : `\\u{${hex(codePoint, 4)}}`;
  });
}
