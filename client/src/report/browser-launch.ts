// How a saved page gets into the browser where VS Code cannot take it there. Nothing here needs VS Code.
import * as path from 'node:path';

export interface Launch {
  program: string;
  /** The whole command line after the program. No shell reads it. */
  commandLine: string;
}

/**
 * VS Code hands the system a URL, whose escaped UTF-8 Windows does not decode. Explorer takes the path itself.
 * Undefined where the URL will do.
 */
export function browserLaunch(file: string, platform: NodeJS.Platform, systemRoot = 'C:\\Windows'): Launch | undefined {
  if (platform !== 'win32' || /^[ -~]*$/.test(file)) return undefined;
  // Explorer splits at a comma outside quotes. No name on Windows holds a quote.
  return { program: path.win32.join(systemRoot, 'explorer.exe'), commandLine: `"${file}"` };
}
