#![no_main]

// A zero byte begins an edit: four bytes of place, then its text. So a plain file is a good seed.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let edits = bytes.split(|&byte| byte == 0).take(16).filter_map(|edit| {
        let (place, text) = edit.split_first_chunk::<4>()?;
        Some((place.map(|byte| byte % 16), std::str::from_utf8(text).ok()?))
    });
    prestar::fuzzing::edit(&Vec::from_iter(edits));
});
