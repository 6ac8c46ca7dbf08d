// Builds prestar.vsix for this platform, with the server inside.
// Usage: node build.mts [--server PROGRAM] [--out FILE]. Without --server, Cargo builds a release binary.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";
import { build, type Metafile } from "esbuild";

const here = import.meta.dirname;
const root = resolve(here, "../..");
const dist = join(here, "dist");

function buildServer(): string {
  const messages = execFileSync(
    "cargo",
    ["build", "--release", "--locked", "--bin", "prestar", "--message-format=json-render-diagnostics"],
    { cwd: root, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity },
  );
  for (const line of messages.trim().split("\n")) {
    const { executable } = JSON.parse(line) as { executable?: string | null };
    if (executable) return executable;
  }
  throw new Error("Cargo built no program");
}

/** The licences of the npm packages that went into the bundle. */
function notices(bundle: Metafile): string {
  const folders = Object.keys(bundle.inputs).flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  return [...new Set(folders)]
    .sort()
    .flatMap((folder) =>
      readdirSync(join(here, folder))
        .filter((file) => /^licen[cs]e/i.test(file))
        .map((file) => `${basename(folder)}\n\n${readFileSync(join(here, folder, file), "utf8")}`),
    )
    .join("\n\n");
}

const { values: options } = parseArgs({ options: { server: { type: "string" }, out: { type: "string" } } });
const server = options.server ?? buildServer();

rmSync(dist, { recursive: true, force: true });
const shared = { absWorkingDir: here, bundle: true, minify: true, target: "es2022", outdir: dist };
const { metafile } = await build({
  ...shared,
  entryPoints: ["src/extension.ts"],
  platform: "node",
  external: ["vscode"],
  metafile: true,
});
await build({ ...shared, entryPoints: ["webview/preview.ts", "webview/preview.css"] });

for (const file of [
  ...["package.json", "README.md", "language-configuration.json", "snippets.json"].map((name) => join(here, name)),
  ...["LICENSE", "syntax/prestar.tmLanguage.json", "syntax/markdown.tmLanguage.json"].map((name) => join(root, name)),
]) {
  cpSync(file, join(dist, basename(file)));
}
cpSync(server, join(dist, "server", process.platform === "win32" ? "prestar.exe" : "prestar"), { dereference: true });
writeFileSync(join(dist, "ThirdPartyNotices.txt"), notices(metafile));
// vsce warns without this file, though the folder holds only what belongs in the package.
writeFileSync(join(dist, ".vscodeignore"), "");

await createVSIX({
  cwd: dist,
  packagePath: resolve(options.out ?? join(here, "prestar.vsix")),
  target: `${process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
});
