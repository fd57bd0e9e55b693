//! Dates, times and durations, and their partial orders.

use std::cmp::Ordering;

use super::Builtin;
use super::decimal::is_digits;

/// Time is counted in units so small that further digits of a second do not matter.
const FRACTION_DIGITS: usize = 18;
const SECOND: i128 = 10i128.pow(FRACTION_DIGITS as u32);
const MINUTE: i128 = 60 * SECOND;
const HOUR: i128 = 60 * MINUTE;
const DAY: i128 = 24 * HOUR;
/// Fields end here, so that no sum overflows.
const LARGEST_FIELD: i128 = 1_000_000_000_000;

/// The start of a date or time. The fields that its type lacks are those of a day in a leap year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Moment {
    time: i128,
    zoned: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Duration {
    months: i128,
    time: i128,
}

impl Moment {
    pub fn parse(base: Builtin, text: &str) -> Option<Moment> {
        let layout = match base {
            Builtin::DateTime => "Y-M-DTh:m:s",
            Builtin::Date => "Y-M-D",
            Builtin::Time => "h:m:s",
            Builtin::GYearMonth => "Y-M",
            Builtin::GYear => "Y",
            Builtin::GMonthDay => "--M-D",
            Builtin::GDay => "---D",
            _ => "--M",
        };
        let mut rest = Cursor(text);
        let (mut year, mut month, mut day, mut time) = (2000, 1, 1, 0);
        let mut ends_day = false;
        for field in layout.chars() {
            match field {
                'Y' => year = rest.year()?,
                'M' => month = rest.two_digits(1, 12)?,
                'D' => day = rest.two_digits(1, days_before(year, month + 1) - days_before(year, month))?,
                'h' => {
                    time = rest.two_digits(0, 24)? * HOUR;
                    ends_day = time == DAY;
                }
                'm' => time += rest.two_digits(0, 59)? * MINUTE,
                's' => time += rest.two_digits(0, 60)? * SECOND + rest.fraction().unwrap_or(0),
                mark => rest.eat(mark).then_some(())?,
            }
        }
        if ends_day && time != DAY {
            return None;
        }
        if ends_day && base == Builtin::Time {
            time = 0;
        }
        let zoned = !rest.0.is_empty();
        // A zone can move a time into another day, where it stays: 20:00-08:00 is later than 10:00-08:00.
        let time = (days_before(year, month) + day - 1) * DAY + time - if zoned { rest.zone()? } else { 0 };
        Some(Moment { time, zoned })
    }

    pub fn is_zoned(self) -> bool {
        self.zoned
    }

    /// A time without a zone may be anywhere within 14 hours.
    pub fn compare(self, other: Moment) -> Option<Ordering> {
        (self.zoned == other.zoned || (self.time - other.time).abs() > 14 * HOUR)
            .then(|| self.time.cmp(&other.time))
    }
}

impl Duration {
    pub fn parse(text: &str) -> Option<Duration> {
        let mut rest = Cursor(text);
        let sign = if rest.eat('-') { -1 } else { 1 };
        if !rest.eat('P') || text.ends_with(['P', 'T']) {
            return None;
        }
        let months = rest.field('Y') * 12 + rest.field('M');
        let mut time = rest.field('D') * DAY;
        if rest.eat('T') {
            time += rest.field('H') * HOUR + rest.field('M') * MINUTE;
            if rest.0.contains(|c: char| c.is_ascii_digit()) {
                time += number(rest.digits()) * SECOND + rest.fraction().unwrap_or(0);
                rest.eat('S').then_some(())?;
            }
        }
        rest.0.is_empty().then_some(Duration { months: sign * months, time: sign * time })
    }

    /// Its length in whole days, with 365 for a year and 30 for a further month.
    pub fn days(self) -> i128 {
        (self.months / 12 * 365 + self.months % 12 * 30 + self.time / DAY).abs()
    }

    /// Months differ in length, so XSD compares the ends from four starting points, which must agree.
    pub fn compare(self, other: Duration) -> Option<Ordering> {
        let orders = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)].map(|(year, month)| {
            let end = |duration: Duration| days_before(year, month + duration.months) * DAY + duration.time;
            end(self).cmp(&end(other))
        });
        orders.iter().all(|&order| order == orders[0]).then_some(orders[0])
    }
}

/// The number of the day on which a month starts. The month may lie outside 1 to 12.
fn days_before(year: i128, month: i128) -> i128 {
    // With years that start in March, the leap day comes last.
    let months = year * 12 + month - 3;
    let (year, month) = (months.div_euclid(12), months.rem_euclid(12));
    year * 365 + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5
}

fn number(digits: &str) -> i128 {
    digits.bytes().fold(0, |sum, digit| (sum * 10 + i128::from(digit - b'0')).min(LARGEST_FIELD))
}

struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    fn eat(&mut self, mark: char) -> bool {
        self.0.strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn digits(&mut self) -> &'a str {
        let (digits, rest) = self.0.split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        self.0 = rest;
        digits
    }

    fn two_digits(&mut self, least: i128, most: i128) -> Option<i128> {
        let (digits, rest) = self.0.split_at_checked(2).filter(|(digits, _)| is_digits(digits))?;
        self.0 = rest;
        Some(number(digits)).filter(|value| (least..=most).contains(value))
    }

    fn year(&mut self) -> Option<i128> {
        let sign = if self.eat('-') { -1 } else { 1 };
        let digits = self.digits();
        let well_formed = digits.len() == 4 || digits.len() > 4 && !digits.starts_with('0');
        Some(sign * number(digits)).filter(|&year| well_formed && year != 0 && year.abs() < 1 << 31)
    }

    fn fraction(&mut self) -> Option<i128> {
        let digits = self.eat('.').then(|| self.digits())?;
        format!("{digits:0<FRACTION_DIGITS$.FRACTION_DIGITS$}").parse().ok()
    }

    /// The offset of a time zone that ends the text.
    fn zone(&mut self) -> Option<i128> {
        if self.0 == "Z" {
            return Some(0);
        }
        let sign = if self.eat('+') { 1 } else { self.eat('-').then_some(-1)? };
        let hours = self.two_digits(0, 14)?;
        let minutes = self.eat(':').then(|| self.two_digits(0, if hours == 14 { 0 } else { 59 }))??;
        self.0.is_empty().then_some(sign * (hours * HOUR + minutes * MINUTE))
    }

    /// The number before `unit`, or zero if another field comes next.
    fn field(&mut self, unit: char) -> i128 {
        let mut ahead = Cursor(self.0);
        let digits = ahead.digits();
        if digits.is_empty() || !ahead.eat(unit) {
            return 0;
        }
        *self = ahead;
        number(digits)
    }
}
