//! The `tagnom` program.

#![cfg(feature = "cli")]

mod basics;
mod check;
mod commands;
mod comments;
#[path = "../common/mod.rs"]
mod common;
mod config;
mod edit;
mod files;
mod running;
mod selection;
mod streams;
