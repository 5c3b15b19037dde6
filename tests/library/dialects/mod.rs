//! What each dialect accepts.

mod jinxml;
mod json;
mod mark;
mod mark_editions;
mod minixml;
mod xml;
mod xml_catalog;
mod xml_external;
mod xml_repairs;
mod xml_tags;
