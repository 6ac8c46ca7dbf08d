//! Each layer uses only those before it, and only the libraries that are its business.

use std::path::Path;

/// Each folder of `src`, with what it must not mention besides the later folders.
const LAYERS: [(&str, &[&str]); 13] = [
    ("support", &[]),
    ("grammar", &[]),
    ("automata", &[]),
    ("engine", &[]),
    ("analysis", &[]),
    ("syntax", &["crate::analysis", "crate::engine"]),
    ("formats", &[]),
    ("document", &["std::fs"]),
    ("render", &["std::fs"]),
    ("ide", &["std::fs", "cfg::", "bison::", "jflap::", "automaton::", "FileFormat"]),
    ("api", &["std::fs"]),
    ("lsp", &["crate::api", "crate::analysis", "crate::engine"]),
    ("cli", &["crate::api", "crate::engine", "crate::ide"]),
];
const LIBRARIES: [(&str, &[&str]); 6] = [
    ("logos", &["formats"]),
    ("chumsky", &["formats"]),
    ("ropey", &["ide"]),
    ("tower_lsp", &["lsp"]),
    ("tokio", &["lsp"]),
    ("clap", &["cli"]),
];

#[test]
fn layers_look_only_down() {
    for (index, (layer, forbidden)) in LAYERS.into_iter().enumerate() {
        let later = LAYERS[index + 1..].iter().map(|(name, _)| format!("crate::{name}"));
        let libraries = LIBRARIES
            .iter()
            .filter(|(_, users)| !users.contains(&layer))
            .map(|(name, _)| format!("{name}::"));
        let forbidden: Vec<String> =
            later.chain(libraries).chain(forbidden.iter().map(|it| it.to_string())).collect();
        let files =
            ignore::Walk::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer))
                .map(Result::unwrap);
        for path in files
            .map(|entry| entry.into_path())
            .filter(|path| path.is_file() && !path.ends_with("tests.rs"))
        {
            let source = std::fs::read_to_string(&path).unwrap();
            assert_eq!(forbidden.iter().find(|name| source.contains(*name)), None, "{path:?}");
        }
    }
}
