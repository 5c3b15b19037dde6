//! What XML and mini-XML have in common, beside the combinators.

#[cfg(any(feature = "xml", feature = "minixml"))]
mod errors;
mod profile;

#[cfg(any(feature = "xml", feature = "minixml"))]
pub(crate) use errors::{
    ROOT, add_hint, bare_bracket, expected_in_tag, late_declaration, stray_end_tag,
};
pub(crate) use profile::Profile;

#[cfg(any(all(feature = "recovery", feature = "xml"), feature = "minixml"))]
pub(crate) const SYNC_POINTS: super::engine::SyncPoints = super::engine::SyncPoints {
    is_markup: true,
    ..super::engine::SyncPoints::new(
        &[],
        &[("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", ">"), ("<!", ">")],
    )
    .marks(&[">", "\"", "'", "=", "/", "<", ":", "-", ".", ";", "!", "?", "&amp;", "&lt;"])
};
