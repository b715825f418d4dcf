#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    for setting in ["", "notation textbook\nalphabet {a..c, 0, 1, coin}\n"] {
        finita_fuzz::regex(setting, text);
    }
});
