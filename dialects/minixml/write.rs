//! Writes mini-XML.

use alloc::string::String;

use super::{Options, grammar};
use crate::markup::write::{self as markup, Profile};
use crate::{Error, Tree};

pub(super) const PROFILE: Profile = Profile {
    dialect: "mini-XML",
    syntax: grammar::CHAR,
    name: grammar::name,
    is_full: false,
    namespaces: false,
};

pub(super) fn write(tree: Tree<'_>, options: &Options, out: &mut String) -> Result<(), Error> {
    markup::write(tree, PROFILE, options.settings.pretty, out)
}
