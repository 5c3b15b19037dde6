//! Dates and times of RFC 3339.

use nom::IResult;

use super::input::{Checked, byte_at, run_end, slice, split};
use super::{Cause, Source, TokenError, failure, mismatch};

/// Which forms [`date_time`] accepts. Start from [`RFC_3339`](Self::RFC_3339) and add to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DateTimeSyntax {
    local_forms: bool,
    space: bool,
    optional_seconds: bool,
}

impl DateTimeSyntax {
    /// `1979-05-27T07:32:00.5Z`, or with an offset such as `-07:00`. `T` and `Z` may be in lower case.
    pub const RFC_3339: Self = Self { local_forms: false, space: false, optional_seconds: false };

    /// Also accepts a date and a time without an offset, a date alone and a time alone.
    pub const fn local_forms(self) -> Self {
        Self { local_forms: true, ..self }
    }

    /// Also accepts a space in place of the `T`.
    pub const fn space(self) -> Self {
        Self { space: true, ..self }
    }

    /// Also accepts a time without seconds.
    pub const fn optional_seconds(self) -> Self {
        Self { optional_seconds: true, ..self }
    }
}

/// A day of the Gregorian calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    /// From 0 to 9999.
    pub year: u16,
    /// From 1.
    pub month: u8,
    /// From 1.
    pub day: u8,
}

/// A time of day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time<'a> {
    /// From 0 to 23.
    pub hour: u8,
    /// From 0 to 59.
    pub minute: u8,
    /// From 0 to 60, which is a leap second.
    pub second: u8,
    /// All the digits after the point, or none.
    pub fraction: &'a str,
}

/// A date, a time or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DateTime<'a> {
    /// `None` for a time alone.
    pub date: Option<Date>,
    /// `None` for a date alone.
    pub time: Option<Time<'a>>,
    /// The minutes ahead of UTC, or `None` for a local form.
    pub offset: Option<i16>,
    /// All of it, as written.
    pub text: &'a str,
}

/// Whether the input at `at` looks like `pattern`, in which `0` stands for any digit.
fn fits<'a, I: Source<'a>, E>(input: &I, at: usize, pattern: &str) -> Checked<bool, E> {
    for (at, wanted) in (at..).zip(pattern.bytes()) {
        if !byte_at(input, at)?
            .is_some_and(|byte| byte == wanted || (wanted == b'0' && byte.is_ascii_digit()))
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The two digits at `at`, which must be in `range`.
fn field<'a, I: Source<'a>, E: TokenError<I>>(
    input: &I,
    at: usize,
    range: core::ops::RangeInclusive<u8>,
    problem: &'static str,
) -> Checked<u8, E> {
    if !fits(input, at, "00")? {
        return Err(failure(input.take_from(at), Cause::Expected("two digits")));
    }
    let value = 10 * (input.unread_bytes()[at] - b'0') + (input.unread_bytes()[at + 1] - b'0');
    if range.contains(&value) {
        Ok(value)
    } else {
        Err(failure(input.take_from(at), Cause::Invalid(problem)))
    }
}

/// The same, after a colon at `at`.
fn after_colon<'a, I: Source<'a>, E: TokenError<I>>(
    input: &I,
    at: usize,
    max: u8,
    problem: &'static str,
) -> Checked<u8, E> {
    if !fits(input, at, ":")? {
        return Err(failure(input.take_from(at), Cause::ExpectedSymbol(":")));
    }
    field(input, at + 1, 0..=max, problem)
}

fn date<'a, I: Source<'a>, E: TokenError<I>>(input: &I) -> Checked<Date, E> {
    let year =
        100 * u16::from(field(input, 0, 0..=99, "")?) + u16::from(field(input, 2, 0..=99, "")?);
    let month = field(input, 5, 1..=12, "there is no such month")?;
    let days = match month {
        2 => 28 + u8::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    Ok(Date { year, month, day: field(input, 8, 1..=days, "there is no such day in that month")? })
}

/// The hour and the minute at `at`.
fn clock<'a, I: Source<'a>, E: TokenError<I>>(input: &I, at: usize) -> Checked<(u8, u8), E> {
    Ok((
        field(input, at, 0..=23, "there is no such hour")?,
        after_colon(input, at + 2, 59, "there is no such minute")?,
    ))
}

/// The end and the value of the time at `at`.
fn time<'a, I: Source<'a>, E: TokenError<I>>(
    input: &I,
    at: usize,
    syntax: DateTimeSyntax,
) -> Checked<(usize, Time<'a>), E> {
    let (hour, minute) = clock(input, at)?;
    let mut end = at + 5;
    let mut time = Time { hour, minute, second: 0, fraction: "" };
    if !syntax.optional_seconds || fits(input, end, ":")? {
        time.second = after_colon(input, end, 60, "there is no such second")?;
        end += 3;
        if fits(input, end, ".0")? {
            let start = end + 1;
            end = run_end(input, start, |byte| byte.is_ascii_digit())?;
            time.fraction = slice(input, start, end)?;
        }
    }
    Ok((end, time))
}

/// Reads a date and a time, and checks them against the calendar. It does not match unless the input
/// starts like `0000-00-00`, or for a local time like `00:00`, so it can go before [`number`](super::number).
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::{DateTimeSyntax, date_time};
///
/// let read = date_time::<_, Error<_>>(DateTimeSyntax::RFC_3339);
/// let (_, moment) = read("2024-02-29T12:00:00-07:00").unwrap();
/// assert_eq!((moment.date.unwrap().day, moment.offset), (29, Some(-420)));
/// assert!(matches!(read("2023-02-29T12:00:00Z"), Err(nom::Err::Failure(_))));
/// ```
pub fn date_time<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: DateTimeSyntax,
) -> impl Fn(I) -> IResult<I, DateTime<'a>, E> + Copy {
    move |input: I| {
        let finish = |end: usize, date, time, offset| {
            split(&input, end).map(|(rest, text)| (rest, DateTime { date, time, offset, text }))
        };
        if syntax.local_forms && fits(&input, 0, "00:00")? {
            let (end, time) = time(&input, 0, syntax)?;
            return finish(end, None, Some(time), None);
        }
        if !fits(&input, 0, "0000-00-00")? {
            return mismatch(input, Cause::Expected("a date"));
        }
        let date = Some(date(&input)?);
        let has_time = matches!(byte_at(&input, 10)?, Some(b'T' | b't'))
            || (syntax.space && fits(&input, 10, " 00:")?);
        if !has_time {
            return if syntax.local_forms {
                finish(10, date, None, None)
            } else {
                Err(failure(input.take_from(10), Cause::Expected("`T` and a time")))
            };
        }
        let (end, time) = time(&input, 11, syntax)?;
        let (end, offset) = match byte_at(&input, end)? {
            Some(b'Z' | b'z') => (end + 1, Some(0)),
            Some(sign @ (b'+' | b'-')) => {
                let (hours, minutes) = clock(&input, end + 1)?;
                let minutes = 60 * i16::from(hours) + i16::from(minutes);
                (end + 6, Some(if sign == b'-' { -minutes } else { minutes }))
            }
            _ if syntax.local_forms => (end, None),
            _ => return Err(failure(input.take_from(end), Cause::Expected("`Z` or an offset"))),
        };
        finish(end, date, Some(time), offset)
    }
}
