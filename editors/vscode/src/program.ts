// Finds the server program and makes sure that it runs.
import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

export const PATH_SETTING = "prestar.server.path";
const VERSION_TIMEOUT_MS = 20_000;

/** Rejects with a message that says what to do. */
export async function findProgram(extensionPath: string): Promise<string> {
  // VS Code leaves out the value of an untrusted workspace: see restrictedConfigurations in package.json.
  const configured = vscode.workspace.getConfiguration().get<string | null>(PATH_SETTING)?.trim();
  const bundled = path.join(extensionPath, "server", process.platform === "win32" ? "prestar.exe" : "prestar");
  const program = configured ? expand(configured) : bundled;
  const problem = await tryToRun(program, extensionPath);
  if (problem === undefined) return program;
  const advice = configured
    ? `Correct the setting ${PATH_SETTING}, or clear it to use the bundled server.`
    : `Run "cargo install --locked --path ." in the prestar checkout, and set ${PATH_SETTING} to "prestar".`;
  throw new Error(`The prestar server ${program} ${problem}. ${advice}`);
}

function expand(configured: string): string {
  if (/^~[/\\]/.test(configured)) return path.join(homedir(), configured.slice(2));
  if (path.isAbsolute(configured) || path.basename(configured) === configured) return configured;
  const folder = vscode.workspace.workspaceFolders?.[0];
  if (folder && vscode.workspace.isTrusted) return path.resolve(folder.uri.fsPath, configured);
  throw new Error(`A relative ${PATH_SETTING} needs a trusted workspace folder. Make it absolute, or clear it.`);
}

async function tryToRun(program: string, cwd: string): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(program, ["--version"], { cwd, timeout: VERSION_TIMEOUT_MS });
    return stdout.startsWith("prestar") ? undefined : "is some other program";
  } catch (failure) {
    return (failure as NodeJS.ErrnoException).code === "ENOENT" ? "was not found" : "does not run";
  }
}
