#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| finita_fuzz::run(text));
