// VS Code forgets the arguments of a code action or a code lens as soon as it has newer ones, even between
// the click and the call, which then fails with "Actual command not found". A command without arguments is safe.
import * as vscode from "vscode";

/** Far more than one menu and the lenses in view have. */
const KEPT = 200;

export class LastingCommands {
  private count = 0;
  /** By the call that each stands for, the one offered longest ago first. */
  private readonly registered = new Map<string, { id: string; registration: vscode.Disposable }>();

  /** Gives each offer a command of its own, which knows the arguments. */
  bind<Offer extends vscode.Command | vscode.CodeAction | vscode.CodeLens>(offers: Offer[] | null | undefined): typeof offers {
    for (const offer of offers ?? []) {
      const { command } = offer;
      if (typeof command !== "object" || !command.arguments?.length) continue;
      command.command = this.idOf(command.command, command.arguments);
      command.arguments = undefined;
    }
    return offers;
  }

  dispose(): void {
    for (const { registration } of this.registered.values()) registration.dispose();
    this.registered.clear();
  }

  private idOf(name: string, values: unknown[]): string {
    const call = JSON.stringify([name, values]);
    const entry = this.registered.get(call) ?? this.register(name, values);
    this.registered.delete(call);
    this.registered.set(call, entry);
    for (const [oldest, { registration }] of this.registered) {
      if (this.registered.size <= KEPT) break;
      registration.dispose();
      this.registered.delete(oldest);
    }
    return entry.id;
  }

  private register(name: string, values: unknown[]): { id: string; registration: vscode.Disposable } {
    // The underscore keeps it out of VS Code's lists of commands.
    const id = `_prestar.offered.${String(++this.count)}`;
    return { id, registration: vscode.commands.registerCommand(id, () => vscode.commands.executeCommand(name, ...values)) };
  }
}
