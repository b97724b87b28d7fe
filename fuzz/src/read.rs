//! Reads any bytes in the format that `WEMI_FUZZ_FORMAT` names, or else in the one detected.

#![no_main]

use wemi::{Converter, InputFormat};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let converter = Converter::default();
    let mut converter = match std::env::var("WEMI_FUZZ_FORMAT").as_deref() {
        Ok("marc") => converter.with_format(InputFormat::Marc),
        Ok("marcxml") => converter.with_format(InputFormat::MarcXml),
        Ok("marc-json") => converter.with_format(InputFormat::MarcJson),
        Ok("mrk") => converter.with_format(InputFormat::MarcMaker),
        Ok("aleph") => converter.with_format(InputFormat::Aleph),
        Ok("csv") => converter.with_format(InputFormat::Csv),
        Ok("xlsx") => converter.with_format(InputFormat::Xlsx),
        Ok("isbd") => converter.with_format(InputFormat::Isbd),
        Ok("entities") => converter.with_format(InputFormat::Entities),
        Ok("ntriples") => converter.with_format(InputFormat::NTriples),
        _ => converter,
    };
    if converter.add_reader("input", bytes).is_ok() {
        converter.finish().diagnostics.to_string();
    }
});
