//! The library's hints name its options. The program's name its flags.

const FLAGS: &[(&str, &str)] = &[
    ("`allow_comments`", "`--from jsonc`"),
    ("`max_depth`", "`--max-depth`"),
    ("`max_token`", "`--max-token`"),
    ("`max_expansion`", "`--max-expansion`"),
    (", or raise the limit with `max_steps`", ""),
    ("give it to `evaluate_with`", "give it with `--var NAME=VALUE`"),
    ("`allow_duplicate_keys`", "`--allow-duplicate-keys`"),
    ("turn off `namespaces`", "use `--no-namespaces`"),
    ("`namespaces` off", "`--no-namespaces`"),
    ("`namespace`", "`--ns PREFIX=URI`"),
    ("such as windows-1252; name it with `encoding`", "; name it, as in `--encoding windows-1252`"),
    ("`encoding`", "`--encoding`"),
    ("a `resolver`", "`--load-external`"),
    ("a `CatalogResolver`", "`--catalog`"),
    ("`dtd`", "`--dtd FILE`"),
    ("`html_entities`", "`--html-entities`"),
    ("`entity`", "`--entity NAME=TEXT`"),
    ("`lenient`", "`--lenient`"),
    ("a `Reader` with `many`", "`--many`"),
    ("`convert` adapts", "`convert` without `--strict` adapts"),
    ("`write` lays", "`convert` lays"),
    ("without `pretty`", "without `--pretty`"),
    ("parse the input into a `Document`", "leave out `--many`"),
    ("`Edition::Draft`", "`--edition draft`"),
    ("`Edition::One`", "`--edition 1`"),
    ("`Edition::Two`", "`--edition 2`"),
    ("`Edition::February2018`", "`--edition 2018`"),
    ("`Edition::V0_11`", "`--edition 0.11`"),
    ("`Edition::V1_0`", "`--edition 1.0`"),
];

pub fn with_flags(hint: &str) -> String {
    FLAGS
        .iter()
        .fold(hint.to_owned(), |hint, (option, flag)| hint.replace(option, flag))
        .replace(" ;", ";")
}
