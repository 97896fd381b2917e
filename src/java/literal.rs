//! The values of literals.

use super::declarations::Primitive;
use super::ir::{Constant, Name};

/// The value of a literal, and its type if that is primitive.
pub fn parse(text: &str) -> Option<(Constant, Option<Primitive>)> {
    match text.as_bytes() {
        b"null" => Some((Constant::Null, None)),
        b"true" | b"false" => Some((Constant::Bool(text == "true"), Some(Primitive::Boolean))),
        [b'"', b'"', b'"', ..] => Some((Constant::Text(unescape(&strip_indent(unquote(text, 3)?)?)), None)),
        [b'"', ..] => Some((Constant::Text(unescape(unquote(text, 1)?)), None)),
        [b'\'', ..] => Some((Constant::Int((*code_units(unquote(text, 1)?).first()?).into()), Some(Primitive::Char))),
        [b'0'..=b'9' | b'.', ..] => {
            let digits = text.replace('_', "").to_ascii_lowercase();
            integer(&digits).or_else(|| float(&digits)).map(|(value, ty)| (value, Some(ty)))
        }
        _ => None,
    }
}

fn unquote(text: &str, quotes: usize) -> Option<&str> {
    text.get(quotes..text.len().checked_sub(quotes)?)
}

fn integer(text: &str) -> Option<(Constant, Primitive)> {
    let digits = text.trim_end_matches('l');
    let value = match digits.split_at_checked(2) {
        Some(("0x", rest)) => u64::from_str_radix(rest, 16),
        Some(("0b", rest)) => u64::from_str_radix(rest, 2),
        _ => u64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }),
    };
    let value = value.ok()? as i64;
    Some(match digits.len() < text.len() {
        true => (Constant::Int(value), Primitive::Long),
        false => (Constant::Int((value as i32).into()), Primitive::Int),
    })
}

fn float(text: &str) -> Option<(Constant, Primitive)> {
    let digits = text.trim_end_matches(['f', 'd']);
    let value: f64 = match digits.strip_prefix("0x") {
        Some(hexadecimal) => hexadecimal_float(hexadecimal)?,
        None => digits.parse().ok()?,
    };
    Some(match text.ends_with('f') {
        true => (Constant::Float(f64::from(value as f32).to_bits()), Primitive::Float),
        false => (Constant::Float(value.to_bits()), Primitive::Double),
    })
}

fn hexadecimal_float(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once('p')?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = u128::from_str_radix(&format!("{whole}{fraction}"), 16).ok()?;
    let exponent = i32::from(exponent.parse::<i16>().ok()?) - 4 * fraction.len() as i32;
    // Two steps, so that the factor itself does not underflow.
    Some(digits as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2))
}

/// A text block without its first line, its common indentation and its trailing blanks.
fn strip_indent(block: &str) -> Option<String> {
    const BLANKS: [char; 3] = [' ', '\t', '\x0c'];
    let lines: Vec<&str> = block.split_once('\n')?.1.split('\n').collect();
    let significant = lines.iter().filter(|line| !line.trim_matches(BLANKS).is_empty()).chain(lines.last());
    let indent = significant.map(|line| line.len() - line.trim_start_matches(BLANKS).len()).min()?;
    let stripped: Vec<&str> =
        lines.iter().map(|line| line.get(indent..).unwrap_or("").trim_end_matches(BLANKS)).collect();
    Some(stripped.join("\n"))
}

fn unescape(text: &str) -> Name {
    if text.contains('\\') { String::from_utf16_lossy(&code_units(text)).into() } else { text.into() }
}

fn code_units(text: &str) -> Vec<u16> {
    let mut units = Vec::with_capacity(text.len());
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = escape_value(escape);
        units.extend(unit);
        rest = escape.get(length..).unwrap_or_default();
    }
    units.extend(rest.encode_utf16());
    units
}

/// The value and the length of what follows a backslash.
fn escape_value(escape: &str) -> (Option<u16>, usize) {
    let unit = match escape.bytes().next() {
        Some(b'u') => return unicode_escape(escape).map_or((None, 0), |(unit, length)| (Some(unit), length)),
        Some(first @ b'0'..=b'7') => {
            let most = if first <= b'3' { 3 } else { 2 };
            let length = escape.bytes().take(most).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
            return (u16::from_str_radix(&escape[..length], 8).ok(), length);
        }
        Some(b'\n') => return (None, 1),
        Some(b'b') => 8,
        Some(b'f') => 12,
        Some(b'n') => b'\n',
        Some(b'r') => b'\r',
        Some(b's') => b' ',
        Some(b't') => b'\t',
        Some(other) if other.is_ascii() => other,
        _ => return (None, 0),
    };
    (Some(unit.into()), 1)
}

/// The value and the length of the `u0041` that `escape` starts with.
pub fn unicode_escape(escape: &str) -> Option<(u16, usize)> {
    let digits = escape.strip_prefix('u')?.trim_start_matches('u');
    let value = digits.get(..4).filter(|digits| !digits.starts_with('+'))?;
    Some((u16::from_str_radix(value, 16).ok()?, escape.len() - digits.len() + 4))
}
