import * as vscode from 'vscode';

/** Asks where to save a picture, and proposes the folder of the file that it came from. */
export async function saveSvg(source: vscode.Uri, name: string, svg: string): Promise<void> {
  const folder =
    source.scheme === 'file' ? vscode.Uri.joinPath(source, '..') : vscode.workspace.workspaceFolders?.[0].uri;
  const uri = await vscode.window.showSaveDialog({
    defaultUri: folder && vscode.Uri.joinPath(folder, `${name}.svg`),
    filters: { SVG: ['svg'] },
  });
  if (!uri) return;
  try {
    await vscode.workspace.fs.writeFile(uri, Buffer.from(svg));
  } catch (error) {
    void vscode.window.showErrorMessage(`Cannot save ${uri.fsPath}: ${(error as Error).message}`);
  }
}
