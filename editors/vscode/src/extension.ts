// Starts `fa lsp`, and keeps the preview in step with the cursor.

import { commands, type ExtensionContext, type TextEditor, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import type { Picture } from "./page";
import { Preview } from "./preview";

/** Scripts, and the files that they can load. */
const WATCHED = "**/*.{fa,jff,jflap,dot,gv,att,mata,json,tex,csv,tsv,txt}";

let client: LanguageClient | undefined;

async function start(): Promise<void> {
  // The colours need no server, so Restricted Mode keeps them.
  if (!workspace.isTrusted) {
    return;
  }
  const command = workspace.getConfiguration("fa").get("path", "fa");
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "fa" }));
  client = new LanguageClient("fa", { command, args: ["lsp", "--stdio"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    const message = `Cannot run "${command}". Install fa, or put its full path in the setting fa.path.`;
    if (await window.showErrorMessage(message, "Open Settings")) {
      await commands.executeCommand("workbench.action.openSettings", "fa.path");
    }
  }
}

async function pictureAt(editor: TextEditor): Promise<Picture | null> {
  if (client === undefined) {
    return null;
  }
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(
    editor.document,
    editor.selection.active,
  );
  return client.sendRequest<Picture | null>("fa/preview", place);
}

function reportChangedFile(): void {
  if (client?.isRunning()) {
    void client.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  }
}

export function activate(context: ExtensionContext): void {
  const preview = new Preview(pictureAt);
  const watcher = workspace.createFileSystemWatcher(WATCHED);
  context.subscriptions.push(
    preview,
    watcher,
    watcher.onDidCreate(reportChangedFile),
    watcher.onDidChange(reportChangedFile),
    watcher.onDidDelete(reportChangedFile),
    commands.registerCommand("fa.preview", () => preview.open()),
    window.onDidChangeActiveTextEditor(() => preview.drawSoon()),
    window.onDidChangeTextEditorSelection(() => preview.drawSoon()),
    workspace.onDidChangeTextDocument(() => preview.drawSoon()),
    workspace.onDidGrantWorkspaceTrust(start),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("fa.path")) {
        await deactivate();
        await start();
      }
    }),
  );
  void start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
}
