//! The tagged JSON of toml-test.

use tagnom::combinators::{Cause, Date, DateTime, Fault, Time};
use tagnom::{Array, Document, Error, Object, nom};

use super::parse::{Table, Value, parse};

pub fn from_bytes(bytes: &[u8]) -> Result<String, Error> {
    let text = str::from_utf8(bytes).map_err(|error| {
        let fault = Fault::new(&bytes[error.valid_up_to()..], Cause::InvalidUtf8);
        Error::from_nom_bytes(bytes, nom::Err::Failure(fault))
    })?;
    tagnom::json::write_pretty(&table(&parse(text)?))
}

fn table(table: &Table<'_>) -> Document<'static> {
    Object::from_iter(table.iter().map(|(key, (inner, _))| (key, value(inner)))).into()
}

fn value(inner: &Value<'_>) -> Document<'static> {
    let (kind, text) = match inner {
        Value::String(text) => ("string", text.to_string()),
        Value::Integer(number) => ("integer", number.to_string()),
        Value::Float(number) => ("float", format!("{number:?}").to_lowercase()),
        Value::Bool(flag) => ("bool", flag.to_string()),
        Value::DateTime(moment) => date_time(moment),
        Value::Array(items) => return Array::from_iter(items.iter().map(value)).into(),
        Value::Tables(tables) => return Array::from_iter(tables.iter().map(table)).into(),
        Value::Table(entries, _) => return table(entries),
    };
    Object::new().entry("type", kind).entry("value", text).into()
}

fn date_time(moment: &DateTime<'_>) -> (&'static str, String) {
    let date =
        moment.date.map(|Date { year, month, day }| format!("{year:04}-{month:02}-{day:02}"));
    let time = moment.time.map(|Time { hour, minute, second, fraction }| {
        format!("{hour:02}:{minute:02}:{second:02}.{fraction}").trim_end_matches('.').to_owned()
    });
    let offset = moment.offset.map(|minutes| match minutes {
        0 => "Z".into(),
        _ => format!(
            "{}{:02}:{:02}",
            if minutes < 0 { '-' } else { '+' },
            minutes.abs() / 60,
            minutes.abs() % 60
        ),
    });
    match (date, time, offset) {
        (Some(date), Some(time), Some(offset)) => ("datetime", format!("{date}T{time}{offset}")),
        (Some(date), Some(time), None) => ("datetime-local", format!("{date}T{time}")),
        (Some(date), None, _) => ("date-local", date),
        (None, time, _) => ("time-local", time.unwrap_or_default()),
    }
}
