//! The `tagnom` program.

#![cfg(feature = "cli")]

mod basics;
mod check;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod config;
mod edit;
mod running;
mod streams;
