//! No file of `src` uses itself by way of others.
//!
//! A file uses what it imports and what it names by a path. Declaring a module, or re-exporting
//! from one, is no use; a name that is re-exported counts for the file that defines it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// From the crate's root, as in `syntax::scan`.
type ItemPath = Vec<String>;

#[derive(Default)]
struct Module {
    used: Vec<ItemPath>,
    exported: Vec<ItemPath>,
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    let mut modules = BTreeMap::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new(), &mut modules);
    assert!(modules.len() > 100);
    let uses = |path: &ItemPath| {
        let mut files =
            BTreeSet::from_iter(modules[path].used.iter().map(|it| file_of(it, &modules)));
        files.remove(path);
        files
    };
    let graph: BTreeMap<_, _> = modules.keys().map(|path| (path.clone(), uses(path))).collect();
    let mut circles = Vec::new();
    for (file, used) in &graph {
        let back = used.iter().filter(|other| reaches(&graph, other, file));
        circles.extend(back.map(|other| format!("{} uses {}", file.join("::"), other.join("::"))));
    }
    assert!(circles.is_empty(), "each of these is part of a circle:\n{}", circles.join("\n"));
}

fn reaches(graph: &BTreeMap<ItemPath, BTreeSet<ItemPath>>, from: &ItemPath, to: &ItemPath) -> bool {
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![from]);
    while let Some(file) = waiting.pop() {
        waiting.extend(graph[file].iter().filter(|&next| seen.insert(next)));
    }
    seen.contains(to)
}

fn file_of(item: &[String], modules: &BTreeMap<ItemPath, Module>) -> ItemPath {
    let depth = (0..=item.len()).rfind(|&depth| modules.contains_key(&item[..depth])).unwrap();
    let exports = &modules[&item[..depth]].exported;
    match exports.iter().find(|export| export.last() == item.get(depth)) {
        Some(export) => file_of(&[export, &item[depth + 1..]].concat(), modules),
        None => item[..depth].to_vec(),
    }
}

fn read_folder(folder: &Path, path: ItemPath, modules: &mut BTreeMap<ItemPath, Module>) {
    for entry in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = entry.file_stem().unwrap().to_str().unwrap().to_owned();
        let inner = [path.clone(), vec![name.clone()]].concat();
        match &*name {
            "main" | "testing" | "tests" => {}
            _ if entry.is_dir() => read_folder(&entry, inner, modules),
            _ if entry.extension().unwrap() != "rs" => {}
            "mod" | "lib" => _ = modules.insert(path.clone(), read_file(&entry, &path)),
            _ => _ = modules.insert(inner.clone(), read_file(&entry, &inner)),
        }
    }
}

fn read_file(file: &Path, own: &[String]) -> Module {
    let source = std::fs::read_to_string(file).unwrap();
    let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = Vec::from_iter(product.lines().filter(|line| !line.trim_start().starts_with("//")));
    let words = words(&code.join("\n"));
    let children = words.windows(2).filter(|pair| pair[0] == "mod").map(|pair| &pair[1]);
    let children = BTreeSet::from_iter(children);
    let mut module = Module::default();
    for at in 2..words.len().saturating_sub(1) {
        let is_root = ["crate", "super"].contains(&&*words[at]) || children.contains(&words[at]);
        if is_root && words[at + 1] == "::" && words[at - 1] != "::" {
            let is_export = words[at - 1] == "use" && ["pub", ")"].contains(&&*words[at - 2]);
            let found = if is_export { &mut module.exported } else { &mut module.used };
            read_paths(&words[at..], own.to_vec(), found);
        }
    }
    // What a file re-exports, it may also use.
    let is_used =
        |export: &&ItemPath| words.iter().filter(|&word| Some(word) == export.last()).count() > 1;
    module.used.extend(Vec::from_iter(module.exported.iter().filter(is_used).cloned()));
    module
}

/// Names, `::`, and single signs.
fn words(code: &str) -> Vec<String> {
    let mut words = vec![String::new(); 2];
    let mut rest = code.trim_start();
    while let Some(first) = rest.chars().next() {
        let name = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_');
        let length = match name.unwrap_or(rest.len()) {
            0 if rest.starts_with("::") => 2,
            0 => first.len_utf8(),
            length => length,
        };
        words.push(rest[..length].to_owned());
        rest = rest[length..].trim_start();
    }
    words
}

/// Reads `a::b` or `a::{b, c::d}`, and returns the words after it.
fn read_paths<'a>(
    words: &'a [String],
    mut path: ItemPath,
    found: &mut Vec<ItemPath>,
) -> &'a [String] {
    let mut rest = &words[1..];
    match &*words[0] {
        "{" => {
            while rest[0] != "}" {
                rest = read_paths(rest, path.clone(), found);
                rest = &rest[rest.iter().position(|word| word == "," || word == "}").unwrap()..];
                rest = if rest[0] == "," { &rest[1..] } else { rest };
            }
            return &rest[1..];
        }
        "crate" => path.clear(),
        "super" => _ = path.pop(),
        "self" => {}
        name => path.push(name.to_owned()),
    }
    if rest.first().is_some_and(|word| word == "::") {
        return read_paths(&rest[1..], path, found);
    }
    found.push(path);
    rest
}
