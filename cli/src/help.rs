//! One layout for all help, and the commands grouped by job.

use std::fmt::Write;

use clap::builder::PossibleValue;
use clap::{Arg, Command};

/// Each job, with its commands in the order shown.
const JOBS: &[(&str, &[&str])] = &[
    ("Make and check an index", &["build", "info", "verify"]),
    ("Look up", &["query", "distance", "find", "extract", "dump"]),
    (
        "Study repeats",
        &[
            "repeats",
            "tandems",
            "palindromes",
            "unique",
            "mappability",
            "kmers",
            "cover",
            "dedup",
        ],
    ),
    ("Compare genomes", &["match", "plot"]),
    ("Set up the shell", &["completions", "man"]),
];

/// `program` with its help laid out. The man pages and completions do without this.
pub fn lay_out(program: Command) -> Command {
    let heading = program.get_styles().get_header();
    let template = format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n\n{}{heading}Options:{heading:#}\n{{options}}{{after-help}}",
        commands_by_job(&program)
    );
    program.help_template(template).mut_subcommands(one_layout)
}

fn commands_by_job(program: &Command) -> String {
    let styles = program.get_styles();
    let (heading, literal) = (styles.get_header(), styles.get_literal());
    let names = program.get_subcommands().map(Command::get_name);
    let width = names.map(str::len).max().unwrap_or(0);
    let mut list = String::new();
    for (job, names) in JOBS {
        let _ = writeln!(list, "{heading}{job}:{heading:#}");
        for command in names
            .iter()
            .filter_map(|name| program.find_subcommand(name))
        {
            let (name, about) = (command.get_name(), command.get_about().cloned());
            let about = about.unwrap_or_default();
            let _ = writeln!(list, "  {literal}{name:width$}{literal:#}  {about}");
        }
        list.push('\n');
    }
    list
}

/// clap changes to a layout of several lines a flag as soon as a command has any long help. So all
/// of it becomes short help, and `-h` and `--help` print the same.
fn one_layout(command: Command) -> Command {
    let about = command.get_long_about().or(command.get_about()).cloned();
    let command = command.about(about.unwrap_or_default()).long_about(None);
    command.mut_args(with_short_help_only)
}

fn with_short_help_only(argument: Arg) -> Arg {
    let help = argument.get_long_help().or(argument.get_help());
    let mut help = help.map(ToString::to_string).unwrap_or_default();
    let explain =
        |value: &PossibleValue| Some(format!("\n{}: {}", value.get_name(), value.get_help()?));
    let values = argument.get_possible_values();
    let explained: String = values.iter().filter_map(explain).collect();
    if explained.is_empty() {
        return argument.help(help).long_help(None);
    }
    for default in argument.get_default_values() {
        let _ = write!(help, " [default: {}]", default.display());
    }
    let argument = argument.hide_possible_values(true).hide_default_value(true);
    argument.help(help + &explained).long_help(None)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_command_has_one_job_and_one_layout() {
        let program = lay_out(crate::Cli::command());
        for name in program.get_subcommands().map(Command::get_name) {
            let jobs = JOBS.iter().filter(|(_, names)| names.contains(&name));
            assert_eq!(jobs.count(), 1, "{name}");
            let help = |flag| {
                let call = program
                    .clone()
                    .try_get_matches_from(["lce-index", name, flag]);
                call.unwrap_err().to_string()
            };
            assert_eq!(help("-h"), help("--help"));
            assert!(help("-h").contains("\nExamples:\n"), "{name}");
        }
    }
}
