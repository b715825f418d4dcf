// A panel beside the script, with a picture of the automaton under the cursor.

import { type TextEditor, ViewColumn, type WebviewPanel, window } from "vscode";
import { type Picture, page } from "./page";

/** A pause in typing or moving, after which the picture is drawn again. */
const PAUSE_MS = 150;

export class Preview {
  private panel: WebviewPanel | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** Only the answer to the last question is shown. */
  private questions = 0;

  constructor(private readonly pictureAt: (editor: TextEditor) => Promise<Picture | null>) {}

  open(): void {
    if (this.panel === undefined) {
      const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
      this.panel = window.createWebviewPanel("fa.preview", "Automaton", place);
      this.panel.webview.html = page(null);
      this.panel.onDidDispose(() => {
        this.panel = undefined;
      });
    }
    this.panel.reveal(undefined, true);
    void this.draw();
  }

  drawSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.draw(), PAUSE_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.panel?.dispose();
  }

  private async draw(): Promise<void> {
    const editor = window.activeTextEditor;
    if (this.panel === undefined || editor?.document.languageId !== "fa") {
      return;
    }
    const question = ++this.questions;
    const picture = await this.pictureAt(editor).catch(() => ({
      title: "fa",
      message: "the language server is not running",
    }));
    if (this.panel !== undefined && question === this.questions) {
      this.panel.webview.html = page(picture);
    }
  }
}
