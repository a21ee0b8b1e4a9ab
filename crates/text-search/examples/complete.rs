//! Completes a prefix with the most frequent words of a file.
//!
//! `cargo run -p text-search --example complete -- LICENSE-APACHE co`

use std::collections::HashMap;
use std::error::Error;
use std::{env, fs};

use text_search::Completer;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, path, prefix] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: complete FILE PREFIX".into());
    };
    let text = fs::read_to_string(path)?.to_lowercase();

    let mut frequencies: HashMap<&str, usize> = HashMap::new();
    let words = text.split(|letter: char| !letter.is_alphabetic());
    for word in words.filter(|word| !word.is_empty()) {
        *frequencies.entry(word).or_default() += 1;
    }

    let completer = Completer::new(frequencies);
    for (word, frequency) in completer.complete(prefix.to_lowercase()).take(5) {
        println!("{word}\t{frequency}");
    }
    Ok(())
}
