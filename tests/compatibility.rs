//! The commands of the first release print what they did then. See `release/README.md`.

use std::fs;

use serde_json::Value;

use crate::sandbox::{Sandbox, project_file};

/// Whether `found` is `expected`, but for further keys in its objects.
fn json_fits(expected: &Value, found: &Value) -> bool {
    match (expected, found) {
        (Value::Object(expected), Value::Object(found)) => expected
            .iter()
            .all(|(key, value)| found.get(key).is_some_and(|found| json_fits(value, found))),
        (Value::Array(expected), Value::Array(found)) => {
            expected.len() == found.len()
                && expected.iter().zip(found).all(|(a, b)| json_fits(a, b))
        }
        (_, Value::Number(_)) if expected == "<number>" => true,
        _ => expected == found,
    }
}

fn line_fits(expected: &str, found: &str) -> bool {
    if expected.starts_with('{') {
        let expected = serde_json::from_str(expected).unwrap();
        serde_json::from_str(found).is_ok_and(|found| json_fits(&expected, &found))
    } else if let Some(start) = expected.strip_suffix("<number>") {
        found
            .strip_prefix(start)
            .is_some_and(|rest| rest.parse::<u64>().is_ok())
    } else {
        expected == found
    }
}

/// The name of the fact on a line of `info`.
fn fact(line: &str) -> Option<&str> {
    line.strip_prefix('#')?.split('\t').next()
}

fn output_fits(command: &str, expected: &str, found: &str) -> bool {
    let is_further_fact = |line: &str| {
        command.starts_with("lce-index info")
            && fact(line).is_some()
            && expected.lines().all(|known| fact(known) != fact(line))
    };
    let found: Vec<_> = found
        .split('\n')
        .filter(|line| !is_further_fact(line))
        .collect();
    let expected: Vec<_> = expected.split('\n').collect();
    expected.len() == found.len() && expected.iter().zip(found).all(|(a, b)| line_fits(a, b))
}

#[test]
fn the_commands_of_the_first_release() {
    let sandbox = Sandbox::new();
    for name in ["genome.fa", "other.fa", "reads.fq", "words.txt"] {
        sandbox.write(name, project_file(&format!("tests/release/data/{name}")));
    }
    let directory = fs::canonicalize(sandbox.path(".")).unwrap();

    let mut session: Vec<(&str, String)> = Vec::new();
    for line in include_str!("release/commands.txt").lines() {
        match line.strip_prefix("$ ") {
            Some(command) => session.push((command, String::new())),
            None => session.last_mut().unwrap().1 += &format!("{line}\n"),
        }
    }
    assert_eq!(session.len(), 101);

    for (command, expected) in session {
        let outcome = sandbox.shell(command);
        let mut found = outcome.stdout.replace(directory.to_str().unwrap(), "$PWD");
        if outcome.code != Some(0) {
            found += &format!("[exit status {}]\n", outcome.code.unwrap_or(-1));
        }
        assert!(
            output_fits(command, &expected, &found),
            "{command}\nprinted\n{found}and once printed\n{expected}{}",
            outcome.stderr
        );
    }
}

#[test]
fn only_further_facts_and_keys_are_let_pass() {
    let info = |found| output_fits("lce-index info", "#bytes\t<number>\n#kind\tfull\n", found);
    assert!(info("#bytes\t12\n#alphabet\tDNA\n#kind\tfull\n"));
    assert!(!info("#bytes\t12\n#kind\tfull\n#kind\tfm\n"));
    assert!(!info("#bytes\t12 kB\n#kind\tfull\n"));
    assert!(!info("#bytes\t12\n"));
    assert!(!output_fits("lce-index query 0 1", "3\n", "#lce\n3\n"));

    let json = |found| line_fits(r#"{"a":[{"b":1}],"t":"<number>"}"#, found);
    assert!(json(r#"{"a":[{"b":1,"c":2}],"t":0.5,"u":3}"#));
    assert!(!json(r#"{"a":[{"b":2}],"t":0.5}"#));
    assert!(!json(r#"{"a":[{"b":1},{"b":1}],"t":0.5}"#));
    assert!(!json(r#"{"a":[{"b":1}]}"#));
}
