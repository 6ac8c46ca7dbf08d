import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "../..");

/** The files of a folder of the repository whose names end so. */
export function filesIn(folder, ending = "") {
  const names = readdirSync(join(root, folder)).filter((name) => name.endsWith(ending));
  if (names.length === 0) throw new Error(`No ${ending} file in ${folder}`);
  return names.map((name) => join(root, folder, name));
}

export const cfgFiles = (folder) => filesIn(folder, ".cfg");
