#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| prestar::fuzzing::read_foreign("gbnf", bytes));
