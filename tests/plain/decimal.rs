//! §9, "Numbers": what a number is, and how it is spelled.

use super::hashing::mix;

/// `magnitude` is below 64 and `form` below 224. A valid number has at most 31 digits.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Number {
    pub digits: u128,
    pub magnitude: u64,
    pub form: u64,
}

pub fn ten_to(power: i64) -> u128 {
    10u128.pow(power as u32)
}

/// The number of decimal digits of `x`. Zero has none.
pub fn decimal_digits(x: u128) -> i64 {
    x.checked_ilog10().map_or(0, |log| i64::from(log) + 1)
}

/// The magnitude of a fixed value above 0.
pub fn size(fixed: u128) -> i64 {
    decimal_digits(fixed) + 7
}

pub fn rough(x: Option<Number>) -> u64 {
    x.map_or(0, |x| 1 + 16 * x.magnitude + (x.digits / ten_to((x.count() - 1).max(0))) as u64)
}

impl Number {
    pub fn with_digits(self, digits: u128) -> Number {
        Number { digits, ..self }
    }

    pub fn count(self) -> i64 {
        (self.form % 32) as i64
    }

    fn style(self) -> u64 {
        self.form / 32
    }

    /// The power of ten of the first digit.
    fn power(self) -> i64 {
        if self.magnitude == 0 { 0 } else { self.magnitude as i64 - 32 }
    }

    /// The power of ten of the last digit.
    pub fn unit(self) -> i64 {
        self.power() + 1 - self.count()
    }

    pub fn has_valid_form(self) -> bool {
        self.count() > 0 && (self.style() > 0 || self.unit() <= 0)
    }

    pub fn is_valid(self) -> bool {
        self.has_valid_form()
            && (self.magnitude == 0 || decimal_digits(self.digits) == self.count())
    }

    /// The fixed value of 1 in the last place, if such numbers have fixed values.
    pub fn fixed_unit(self) -> Option<u128> {
        (self.unit() >= -24 && self.power() <= 12).then(|| ten_to(self.unit() + 24))
    }

    /// Below 10³⁷ for a valid number.
    pub fn fixed(self) -> u128 {
        self.fixed_unit().map_or(0, |u| self.digits * u)
    }

    pub fn hash(self) -> u64 {
        mix(self.digits as u64, (self.magnitude << 8) | self.form)
    }

    /// The text of a valid number.
    pub fn spelling(self) -> String {
        let (style, power) = (self.style(), self.power());
        let places = format!("{:0count$}", self.digits, count = self.count() as usize);
        let with_point = |after: usize| match places.split_at(after) {
            (whole, "") => whole.to_string(),
            (whole, fraction) => format!("{whole}.{fraction}"),
        };
        if style == 0 && power >= 0 {
            return with_point(power as usize + 1);
        }
        if style == 0 {
            return format!("0.{}{places}", "0".repeat((-power - 1) as usize));
        }
        let e = if style % 2 == 1 { 'e' } else { 'E' };
        let sign = match style {
            _ if power < 0 => "-",
            3 | 4 => "",
            _ => "+",
        };
        let width = if style <= 2 { 2 } else { 1 };
        format!("{}{e}{sign}{:0width$}", with_point(1), power.abs())
    }
}
