// What the client can do and how it behaves, from what it says when it starts the server.
import type { InitializeParams, MarkupKind } from 'vscode-languageserver';

/** Against LSP's rule, these count lines by LF alone. */
const KEEP_CR_IN_LINE = /vim|emacs|eglot/i;

export interface ClientTraits {
  markup: MarkupKind;
  /** It asks for a code action's edits only when the action is chosen. */
  resolvesEdits: boolean;
  /** It refuses an edit that was made for another version of the document. */
  checksVersions: boolean;
  nestsSymbols: boolean;
  keepsCrInLine: boolean;
  givesSettings: boolean;
  /** The command that a hover's link runs to plot a column. Only our own extension has one. */
  plotCommand: string | undefined;
}

export function traitsOf({
  capabilities,
  clientInfo,
  initializationOptions,
}: Partial<InitializeParams> = {}): ClientTraits {
  const { textDocument, workspace } = capabilities ?? {};
  const { plotCommand } = (initializationOptions ?? {}) as { plotCommand?: unknown };
  return {
    plotCommand: typeof plotCommand === 'string' ? plotCommand : undefined,
    markup: textDocument?.hover?.contentFormat?.includes('markdown') ? 'markdown' : 'plaintext',
    resolvesEdits: textDocument?.codeAction?.resolveSupport?.properties?.includes('edit') === true,
    checksVersions: workspace?.workspaceEdit?.documentChanges === true,
    nestsSymbols: textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    keepsCrInLine: KEEP_CR_IN_LINE.test(clientInfo?.name ?? ''),
    givesSettings: workspace?.configuration === true,
  };
}
