//! Tests that drive the real binary in real git repositories, one module a topic.

mod command_line;
mod graphs;
mod rule_commands;
mod shared_rules;
mod support;
