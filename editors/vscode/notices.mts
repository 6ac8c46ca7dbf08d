// The licence notices of what others wrote. Run by itself, it prints those of the Rust crates.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

interface Crate {
  name: string;
  version: string;
  license: string | null;
  authors: string[];
  manifest_path: string;
}

const RULE = `\n\n${"-".repeat(80)}\n\n`;

/** The texts of the licence files in a package, with those of the C library that it may carry. */
export function licencesIn(folder: string): string[] {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const isLicence = /^(?:licen[cs]e|copying|copyright|notice|unlicense)(?!.*\.(?:rs|[cm]?[jt]s)$)/i;
  const found = files.filter(
    ({ name, parentPath }) => isLicence.test(name) && !parentPath.slice(folder.length).includes("node_modules"),
  );
  return found
    .map(({ name, parentPath }) => join(parentPath, name))
    .sort()
    .map((file) => readFileSync(file, "utf8").trim());
}

/** Each text comes once, below the names of all that have it. */
export function joinNotices(packages: readonly { title: string; texts: string[] }[]): string {
  const titles = new Map<string, Set<string>>();
  for (const { title, texts } of packages) {
    for (const text of texts) titles.set(text, (titles.get(text) ?? new Set<string>()).add(title));
  }
  return `${[...titles].map(([text, all]) => `${[...all].join("\n")}\n\n${text}`).join(RULE)}\n`;
}

/** The crates that are linked into the program on this platform. */
export function crates(): { title: string; texts: string[] }[] {
  const cargo = (...args: string[]): string =>
    execFileSync("cargo", [...args, "--locked"], {
      cwd: resolve(import.meta.dirname, "../.."),
      encoding: "utf8",
      maxBuffer: Infinity,
    });
  const tree = cargo("tree", "--package=prestar", "--edges=normal,no-proc-macro", "--prefix=none");
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const host = /^host: (.*)$/m.exec(cargo("-vV"))?.[1] ?? "";
  const { packages } = JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${host}`)) as { packages: Crate[] };
  const wanted = packages.filter(({ name, version }) => name !== "prestar" && linked.has(`${name} v${version}`));
  return wanted.map(({ name, version, license, authors, manifest_path }) => {
    const texts = licencesIn(dirname(manifest_path));
    const stated = `By ${authors.join(", ") || "its authors"}. The crate names its licence, and has no file with the text.`;
    return { title: `${name} ${version} (${license ?? "see below"})`, texts: texts.length > 0 ? texts : [stated] };
  });
}

if (import.meta.main) process.stdout.write(joinNotices(crates()));
