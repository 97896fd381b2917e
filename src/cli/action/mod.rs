//! What the scripts of the GitHub Action call. They are released with the binary, so this is no stable interface.

mod check;
mod proposal;

use anyhow::Result;

use super::Status;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Check HEAD, and write the SARIF report, annotations, summary and outputs into a folder
    Check(check::Args),
    /// Write a folder with the texts of a pull request for each rule that `learn` reported
    Describe(proposal::DescribeArgs),
    /// Print the API request that opens such a pull request
    Request(proposal::RequestArgs),
}

pub fn run(args: Args) -> Result<Status> {
    match args.command {
        Command::Check(args) => check::run(&args),
        Command::Describe(args) => proposal::describe(&args),
        Command::Request(args) => proposal::request(&args),
    }
}
