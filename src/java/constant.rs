//! Arithmetic on compile-time values, with Java's widths and conversions.

use std::cmp::Ordering;

use super::declarations::Primitive;
use super::ir::{Constant, Operator};

/// Constants that double each other would otherwise fill the memory. A class file holds none this long.
const MAX_TEXT_BYTES: usize = 1 << 16;

/// A value, and its type if that is primitive.
pub type Operand<'a> = (&'a Constant, Option<Primitive>);

fn as_float(value: &Constant) -> Option<f64> {
    match *value {
        Constant::Int(value) => Some(value as f64),
        Constant::Float(bits) => Some(f64::from_bits(bits)),
        _ => None,
    }
}

/// What a cast to `target` gives.
pub fn convert(value: &Constant, target: Primitive) -> Option<Constant> {
    let whole = match (value, target) {
        (Constant::Bool(_), Primitive::Boolean) => return Some(value.clone()),
        (_, Primitive::Boolean | Primitive::Void) => return None,
        (_, Primitive::Double) => return Some(Constant::Float(as_float(value)?.to_bits())),
        (_, Primitive::Float) => return Some(Constant::Float(f64::from(as_float(value)? as f32).to_bits())),
        (Constant::Int(value), _) => *value,
        (_, Primitive::Long) => as_float(value)? as i64,
        _ => (as_float(value)? as i32).into(),
    };
    Some(Constant::Int(match target {
        Primitive::Byte => (whole as i8).into(),
        Primitive::Short => (whole as i16).into(),
        Primitive::Char => (whole as u16).into(),
        Primitive::Int => (whole as i32).into(),
        _ => whole,
    }))
}

pub fn unary(symbol: &str, value: &Constant, result: Primitive) -> Option<Constant> {
    let value = match (symbol, value) {
        ("!", Constant::Bool(value)) => Constant::Bool(!value),
        ("~", Constant::Int(value)) => Constant::Int(!value),
        ("-", Constant::Int(value)) => Constant::Int(value.wrapping_neg()),
        ("-", Constant::Float(bits)) => Constant::Float((-f64::from_bits(*bits)).to_bits()),
        ("+", _) => value.clone(),
        _ => return None,
    };
    convert(&value, result)
}

/// `result` is the type of the whole operation if that is primitive.
pub fn binary(left: Operand, operator: Operator, right: Operand, result: Option<Primitive>) -> Option<Constant> {
    let Some(result) = result else {
        let is_text = matches!(left.0, Constant::Text(_)) || matches!(right.0, Constant::Text(_));
        let text = (is_text && operator == Operator::Add).then(|| Some(as_text(left)? + &as_text(right)?))??;
        return (text.len() <= MAX_TEXT_BYTES).then(|| Constant::Text(text.into()));
    };
    let value = match (left.0, right.0) {
        (Constant::Bool(a), Constant::Bool(b)) => Constant::Bool(match operator {
            Operator::And | Operator::BitAnd => a & b,
            Operator::Or | Operator::BitOr => a | b,
            Operator::Other("^") => a ^ b,
            _ => compare(operator, a.cmp(b))?,
        }),
        (Constant::Int(a), Constant::Int(b)) if result == Primitive::Boolean => {
            Constant::Bool(compare(operator, a.cmp(b))?)
        }
        (Constant::Int(a), Constant::Int(b)) => Constant::Int(integral(*a, operator, *b, result == Primitive::Long)?),
        (a, b) => floating(as_float(a)?, operator, as_float(b)?)?,
    };
    convert(&value, result)
}

fn compare(operator: Operator, order: Ordering) -> Option<bool> {
    Some(match operator {
        Operator::Equal => order.is_eq(),
        Operator::NotEqual => order.is_ne(),
        Operator::Less => order.is_lt(),
        Operator::LessOrEqual => order.is_le(),
        Operator::Greater => order.is_gt(),
        Operator::GreaterOrEqual => order.is_ge(),
        _ => return None,
    })
}

fn integral(a: i64, operator: Operator, b: i64, is_long: bool) -> Option<i64> {
    let distance = b & if is_long { 63 } else { 31 };
    Some(match operator {
        Operator::Add => a.wrapping_add(b),
        Operator::Subtract => a.wrapping_sub(b),
        Operator::BitAnd => a & b,
        Operator::BitOr => a | b,
        Operator::Other("^") => a ^ b,
        Operator::Other("*") => a.wrapping_mul(b),
        Operator::Other("/") if b != 0 => a.wrapping_div(b),
        Operator::Other("%") if b != 0 => a.wrapping_rem(b),
        Operator::Other("<<") => a << distance,
        Operator::Other(">>") => a >> distance,
        Operator::Other(">>>") if is_long => (a as u64 >> distance) as i64,
        Operator::Other(">>>") => (a as u32 >> distance).into(),
        _ => return None,
    })
}

fn floating(a: f64, operator: Operator, b: f64) -> Option<Constant> {
    let value = match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Other("*") => a * b,
        Operator::Other("/") => a / b,
        Operator::Other("%") => a % b,
        _ => return compare(operator, a.partial_cmp(&b)?).map(Constant::Bool),
    };
    Some(Constant::Float(value.to_bits()))
}

fn as_text((value, ty): Operand) -> Option<String> {
    Some(match value {
        Constant::Text(text) => text.to_string(),
        Constant::Bool(value) => value.to_string(),
        Constant::Int(unit) if ty == Some(Primitive::Char) => char::from_u32(*unit as u32)?.to_string(),
        Constant::Int(value) => value.to_string(),
        // Outside this range Java switches to a notation of its own.
        Constant::Float(_) => {
            match as_float(value).filter(|value| *value == 0.0 || (1e-3..1e7).contains(&value.abs()))? {
                value if ty == Some(Primitive::Float) => format!("{:?}", value as f32),
                value => format!("{value:?}"),
            }
        }
        Constant::Null | Constant::Class(_) => return None,
    })
}
