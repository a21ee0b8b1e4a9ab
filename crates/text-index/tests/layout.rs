//! Imports run one way: a folder uses only those listed before it.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

const FOLDERS: [&str; 12] = [
    "error", "progress", "system", "storage", "text", "file", "sort", "kinds", "index", "build",
    "arrays", "input",
];

/// A file's words and punctuation, less its comments, whose links may point anywhere.
fn tokens(source: &str) -> Vec<&str> {
    let code = source.lines().filter_map(|line| line.split("//").next());
    let is_boundary = |c: char| !c.is_alphanumeric() && c != '_';
    let pieces = code.flat_map(|line| line.split_inclusive(is_boundary));
    let pieces = pieces.flat_map(|piece| {
        let word = piece.trim_end_matches(is_boundary);
        [word, piece[word.len()..].trim()]
    });
    pieces.filter(|token| !token.is_empty()).collect()
}

/// What a file, `depth` modules below the crate's root, names in that root.
fn names_in_root(source: &str, depth: usize) -> Vec<&str> {
    let tokens = tokens(source);
    let up = ["super", ":", ":"].repeat(depth);
    // In a file's own tests, `super` is the file.
    let tests = tokens.windows(2).position(|pair| pair == ["mod", "tests"]);
    let mut names = Vec::new();
    for start in 0..tokens.len() {
        let path = &tokens[start..];
        let relative = path
            .strip_prefix(&up[..])
            .filter(|_| tests.is_none_or(|at| start < at));
        match path.strip_prefix(&["crate", ":", ":"]).or(relative) {
            Some(group @ ["{", ..]) => {
                let mut open = 0;
                for pair in group.windows(2) {
                    open += i32::from(pair[0] == "{") - i32::from(pair[0] == "}");
                    match (open, pair) {
                        (0, _) => break,
                        (1, ["{" | ",", name]) if *name != "}" => names.push(*name),
                        _ => {}
                    }
                }
            }
            Some([name, ..]) => names.push(*name),
            _ => {}
        }
    }
    names
}

/// The place in `FOLDERS` of each folder, and of each item that the root takes from one.
fn places(root: &str) -> HashMap<&str, usize> {
    let mut places: HashMap<_, _> = FOLDERS.into_iter().zip(0..).collect();
    for statement in tokens(root).split(|&token| token == ";") {
        if let Some(at) = statement.iter().position(|&token| token == "use") {
            let place = places[statement[at + 1]];
            for &name in &statement[at + 2..] {
                places.entry(name).or_insert(place);
            }
        }
    }
    places
}

fn files_under(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries
            .flat_map(|entry| files_under(entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn no_folder_imports_from_a_later_one() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let places = places(&root);
    let (mut imports, mut wrong) = (0, Vec::new());
    for file in files_under(source.clone()) {
        let module = file.strip_prefix(&source).unwrap().with_extension("");
        let parts: Vec<_> = module.iter().map(|part| part.to_str().unwrap()).collect();
        if parts == ["lib"] {
            continue;
        }
        let place = FOLDERS.iter().position(|&folder| folder == parts[0]);
        let place = place.unwrap_or_else(|| panic!("{module:?} is in no known folder"));
        let depth = parts.iter().filter(|&&part| part != "mod").count();
        for name in names_in_root(&fs::read_to_string(&file).unwrap(), depth) {
            imports += 1;
            if places[name] > place {
                wrong.push(format!("{module:?} imports {name}"));
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
    assert!(imports > 100, "only {imports} imports were seen");
}

#[test]
fn every_form_of_import_is_seen() {
    let source = "use crate::{A, b::{C, D}, E,}; /// [`crate::F`]
        fn g() { crate::h::i(); super::j(); super::super::k() }";
    assert_eq!(names_in_root(source, 2), ["A", "b", "E", "h", "k"]);
}
