#![no_main]
libfuzzer_sys::fuzz_target!(|text: &str| autc_fuzz::spec(text));
