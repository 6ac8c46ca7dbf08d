// Builds prestar.vsix for this platform, with the server inside.
// Usage: node build.mts [--server PROGRAM | --profile NAME] [--out FILE | --out FOLDER] [--images URL].
// Without --server, Cargo builds the program. In a folder, the name of the file has the version and the platform.
// URL is where this folder is on the web, for the pictures of the details page.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";
import { build, type Metafile } from "esbuild";
import { crates, joinNotices, licencesIn } from "./notices.mts";

const here = import.meta.dirname;
const root = resolve(here, "../..");
const dist = join(here, "dist");

function buildServer(profile: string): string {
  const messages = execFileSync(
    "cargo",
    ["build", `--profile=${profile}`, "--locked", "--bin", "prestar", "--message-format=json-render-diagnostics"],
    { cwd: root, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity },
  );
  for (const line of messages.trim().split("\n")) {
    const { executable } = JSON.parse(line) as { executable?: string | null };
    if (executable) return executable;
  }
  throw new Error("Cargo built no program");
}

/** The licences of the npm packages that went into the bundle, and of the crates that went into the server. */
function notices(bundle: Metafile): string {
  const folders = Object.keys(bundle.inputs).flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const packages = [...new Set(folders)]
    .sort()
    .map((folder) => ({ title: basename(folder), texts: licencesIn(join(here, folder)) }));
  return joinNotices([...packages, ...crates()]);
}

/** As the Marketplace names it. It keeps the Linux of musl apart, as "alpine". */
function platform(): string {
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  const system = process.platform === "linux" && !header.glibcVersionRuntime ? "alpine" : process.platform;
  return `${system}-${process.arch === "arm" ? "armhf" : process.arch}`;
}

/** VS Code shows a picture on this page only if it comes by HTTPS. Without a site, each would be a broken image. */
function detailsPage(site: string | undefined): string {
  const page = readFileSync(join(here, "README.md"), "utf8");
  return site === undefined ? page.replace(/^!\[.*\r?\n\r?\n/gm, "") : page;
}

const { values: options } = parseArgs({
  options: { server: { type: "string" }, profile: { type: "string" }, out: { type: "string" }, images: { type: "string" } },
});
const server = options.server ?? buildServer(options.profile ?? "release");

rmSync(dist, { recursive: true, force: true });
const shared = { absWorkingDir: here, bundle: true, minify: true, target: "es2022", outdir: dist };
const { metafile } = await build({
  ...shared,
  entryPoints: ["src/extension.ts"],
  platform: "node",
  external: ["vscode"],
  metafile: true,
});
await build({ ...shared, entryPoints: ["webview/workbench.ts", "webview/workbench.css"] });

for (const file of [
  ...["package.json", "language-configuration.json", "snippets.json"].map((name) => join(here, name)),
  ...["LICENSE", "syntax/prestar.tmLanguage.json", "syntax/markdown.tmLanguage.json"].map((name) => join(root, name)),
]) {
  cpSync(file, join(dist, basename(file)));
}
cpSync(join(here, "media"), join(dist, "media"), { recursive: true });
writeFileSync(join(dist, "README.md"), detailsPage(options.images));
cpSync(server, join(dist, "server", process.platform === "win32" ? "prestar.exe" : "prestar"), { dereference: true });
writeFileSync(join(dist, "ThirdPartyNotices.txt"), notices(metafile));
// vsce warns without this file, though the folder holds only what belongs in the package.
writeFileSync(join(dist, ".vscodeignore"), "");

await createVSIX({
  cwd: dist,
  packagePath: resolve(options.out ?? join(here, "prestar.vsix")),
  target: platform(),
  dependencies: false,
  baseImagesUrl: options.images,
  allowMissingRepository: true,
});
