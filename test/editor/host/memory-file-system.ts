import * as vscode from 'vscode';
import { afterwards } from './support';

/** Mounts one flat folder under the scheme `memory`, for the current test. */
export function memoryFileSystem() {
  const files = new Map<string, Uint8Array>();
  const at = (name: string) => vscode.Uri.from({ scheme: 'memory', path: `/${name}` });
  const readFile = (uri: vscode.Uri) => {
    const content = files.get(uri.path);
    if (!content) throw vscode.FileSystemError.FileNotFound(uri);
    return content;
  };
  const mount = vscode.workspace.registerFileSystemProvider('memory', {
    onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
    watch: () => new vscode.Disposable(() => {}),
    stat: (uri) =>
      uri.path === '/'
        ? { type: vscode.FileType.Directory, ctime: 0, mtime: 0, size: 0 }
        : { type: vscode.FileType.File, ctime: 0, mtime: 0, size: readFile(uri).length },
    readDirectory: () => [...files.keys()].map((file) => [file.slice(1), vscode.FileType.File]),
    createDirectory: () => {},
    readFile,
    writeFile: (uri, content) => void files.set(uri.path, content),
    delete: (uri) => void files.delete(uri.path),
    rename(from, to) {
      files.set(to.path, readFile(from));
      files.delete(from.path);
    },
  });
  afterwards(() => mount.dispose());
  const put = (name: string, content: string | Uint8Array) => (files.set(`/${name}`, Buffer.from(content)), at(name));
  return { files, at, put };
}
