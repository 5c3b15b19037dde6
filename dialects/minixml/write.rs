//! What the writer of markup needs to know of mini-XML.

use super::grammar;
use crate::read::markup::Profile;

pub(super) const PROFILE: Profile = Profile {
    dialect: "mini-XML",
    syntax: grammar::CHAR,
    name: |text| grammar::name(text),
    is_full: false,
    namespaces: false,
};
