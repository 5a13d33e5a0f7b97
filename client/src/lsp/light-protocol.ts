// Stands in for vscode-languageserver-protocol in dist/extension.js (see esbuild.js), where the real package would be
// nine tenths of the time that activation takes. Import its types freely; any other value fails the build.

class MessageType {
  constructor(readonly method?: string) {}
}

export { MessageType as NotificationType, MessageType as ProgressType, MessageType as RequestType };
