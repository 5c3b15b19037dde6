//! Writes mini-XML.

use alloc::string::String;

use super::{Options, grammar};
use crate::read::markup::Profile;
use crate::settings::Layout;
use crate::write::Progress;
use crate::write::markup;
use crate::{Error, Tree};

pub(super) const PROFILE: Profile = Profile {
    dialect: "mini-XML",
    syntax: grammar::CHAR,
    name: grammar::name,
    is_full: false,
    namespaces: false,
};

pub(super) fn write(
    tree: Tree<'_>,
    _: &Options,
    layout: &Layout,
    progress: &mut Progress,
    out: &mut String,
) -> Result<(), Error> {
    markup::write(tree, PROFILE, layout, progress, out)
}
