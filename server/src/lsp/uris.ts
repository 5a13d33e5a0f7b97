// What a client's URIs mean on this machine.
import { URI } from 'vscode-uri';
import type { Address } from '../state/documents';

/** The path of a `file:` URI, or undefined for any other. */
export function pathOf(uri: string): string | undefined {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? parsed.fsPath : undefined;
}

/** Clients differ in what they escape, and in the case of a drive letter. */
export function addressOf(uri: string): Address {
  return { key: URI.parse(uri).toString(), path: pathOf(uri) };
}
