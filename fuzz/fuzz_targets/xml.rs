#![no_main]

use tagnom::xml::{Options, ResolveError, Resolver, Resource};
use tagnom::{ErrorKind, ExternalId};

/// Gives the same bytes for every external entity.
struct Tail(Vec<u8>);

impl Resolver for Tail {
    fn resolve(&self, _: &ExternalId, _: Option<&str>) -> Result<Option<Resource>, ResolveError> {
        Ok(Some(Resource::new("tail", self.0.clone())))
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == b'~');
    let bytes = parts.next().unwrap_or_default();
    let options = Options::new().namespaces(bytes.len() % 4 > 0).max_expansion(20_000);
    let options = parts.map(|tail| Tail(tail.into())).fold(options, Options::resolver);
    let is_accepted = tagnom_fuzz::check(options.clone(), bytes).is_ok();
    match options.validate(true).parse_bytes(bytes) {
        Ok(_) => assert!(is_accepted),
        Err(error) => assert!(
            !is_accepted
                || matches!(error.kind(), ErrorKind::Validation | ErrorKind::ExpansionLimit)
        ),
    }
});
