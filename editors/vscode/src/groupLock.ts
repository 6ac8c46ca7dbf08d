// Locks the editor group of a panel. Else a file that is opened while the panel has the focus would cover it.
import * as vscode from "vscode";

export class GroupLock implements vscode.Disposable {
  private isWanted = false;
  private mayBeLocked = false;
  private panel?: vscode.WebviewPanel;
  private readonly listeners = vscode.Disposable.from(
    vscode.window.tabGroups.onDidChangeTabGroups(() => this.update()),
    vscode.window.tabGroups.onDidChangeTabs(() => this.update()),
  );

  /** A panel that came back with its window may have brought its lock along. */
  watch(panel: vscode.WebviewPanel, isWanted: boolean): void {
    this.panel = panel;
    this.isWanted = isWanted;
    this.mayBeLocked = true;
    const listener = panel.onDidChangeViewState(() => this.update());
    panel.onDidDispose(() => {
      listener.dispose();
      this.panel = undefined;
      this.update();
    });
  }

  /** For when the page has loaded: a click in it moves the focus to the grammar, and VS Code locks the active group. */
  giveUp(): void {
    this.isWanted = false;
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private update(): void {
    const { all, activeTabGroup } = vscode.window.tabGroups;
    const { tabs, activeTab } = activeTabGroup;
    const hasOnlyThePanel = this.panel?.active && tabs.length === 1 && activeTab?.input instanceof vscode.TabInputWebview;
    if (this.isWanted && hasOnlyThePanel && all.length > 1) {
      this.isWanted = false;
      void vscode.commands.executeCommand("workbench.action.lockEditorGroup");
    } else if (this.mayBeLocked && !this.panel && all.length === 1 && tabs.length === 0) {
      // The last group stays when it is emptied. Locked, it would push each file into a second one.
      this.mayBeLocked = false;
      void vscode.commands.executeCommand("workbench.action.unlockEditorGroup");
    }
  }
}
