import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "../..");

/** The .cfg files of a folder of the repository. */
export function cfgFiles(folder) {
  const names = readdirSync(join(root, folder)).filter((name) => name.endsWith(".cfg"));
  if (names.length === 0) throw new Error(`No .cfg file in ${folder}`);
  return names.map((name) => join(root, folder, name));
}
