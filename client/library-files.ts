import * as vscode from 'vscode';
import { LIBRARY_SCHEME } from '../server/messages/language-server';

/** Shows the bundled protocols as read-only files. */
export function registerLibraryFiles(context: vscode.ExtensionContext): vscode.Disposable {
  const { fs } = vscode.workspace;
  const onDisk = (uri: vscode.Uri): vscode.Uri => {
    if (!/^\/([\w-]+\.hop)?$/.test(uri.path)) throw vscode.FileSystemError.FileNotFound(uri);
    return vscode.Uri.joinPath(context.extensionUri, 'language', 'library', uri.path);
  };
  const refuse = (uri: vscode.Uri): never => {
    throw vscode.FileSystemError.NoPermissions(uri);
  };
  const provider: vscode.FileSystemProvider = {
    onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
    watch: () => new vscode.Disposable(() => undefined),
    stat: uri => fs.stat(onDisk(uri)),
    readDirectory: uri => fs.readDirectory(onDisk(uri)),
    readFile: uri => fs.readFile(onDisk(uri)),
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
  };
  const isReadonly = new vscode.MarkdownString(
    'This is a bundled protocol. To change it, write a variant that `extends` it.',
  );
  return vscode.workspace.registerFileSystemProvider(LIBRARY_SCHEME, provider, {
    isCaseSensitive: true,
    isReadonly,
  });
}
