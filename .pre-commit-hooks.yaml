# Both check the folder and not the staged files by name, since only in a folder is a setup.cfg passed over.
- id: prestar
  name: prestar check
  description: Checks the grammars, their samples and their assertions. Cargo builds the program once.
  entry: prestar check .
  language: rust
  pass_filenames: false
  files: &grammars \.(p?cfg|[aeg]?bnf|y|yy|ypp|yacc|pda|jff)$
- id: prestar-system
  name: prestar check
  description: The same, with the prestar program that is on PATH.
  entry: prestar check .
  language: system
  pass_filenames: false
  files: *grammars
