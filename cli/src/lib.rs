//! The `lce-index` command: parse, call, print.
//!
//! This is a library only so that the Python package can ship the same command. Programs should
//! use the crates `text-index`, `text-search` and `rmq-core`.

mod any_index;
mod commands;
mod discovery;
mod flags;
mod help;
mod output;
mod query_file;
mod signals;

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser};
use text_index::Remedy;
use text_index::input::InputError;

use crate::output::{WriteError, message};

const EXAMPLES: &str = "\
Examples:
  lce-index build genome.fa             writes genome.fa.lce
  lce-index query 6641 48043            how far the two positions agree
  lce-index query chr1:1000 chr2:5000   the same, by record
  lce-index query --pairs pairs.tsv     one answer a line
  lce-index help query                  more on a command

Positions count from 0 and ranges leave out their end, as in BED.";

/// Index a genome or any text once, then ask how far two positions agree, in constant time
#[derive(Parser)]
#[command(name = "lce-index", bin_name = "lce-index", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

/// Runs a command line, the program's name first, and gives the exit status: 0 on success, 2 for
/// a wrong call and 1 for any other error.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    text_index::conserve_address_space();
    let call = help::lay_out(Cli::command()).try_get_matches_from(arguments);
    let result = match call.and_then(|call| Cli::from_arg_matches(&call)) {
        Ok(cli) => cli.command.run(),
        Err(help) if !help.use_stderr() => help.print().map_err(|cause| WriteError(cause).into()),
        Err(wrong_call) => {
            let _ = wrong_call.print();
            return 2;
        }
    };
    match result {
        Ok(()) => 0,
        Err(error) if error.downcast_ref().is_some_and(WriteError::is_closed_pipe) => 0,
        Err(error) => {
            message::error(message::advised(format_args!("{error:#}"), remedy(&error)));
            if error.is::<flags::WrongCall>() { 2 } else { 1 }
        }
    }
}

/// The way out of an error from one of the libraries.
fn remedy(error: &anyhow::Error) -> Option<Remedy> {
    if let Some(error) = error.downcast_ref::<text_search::Error>() {
        return error.remedy();
    }
    let of_input = error.downcast_ref().and_then(InputError::remedy);
    of_input.or_else(|| error.downcast_ref().and_then(text_index::Error::remedy))
}
