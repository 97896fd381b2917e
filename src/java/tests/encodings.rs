//! Files as people save them.

use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1252};

use super::{parse, test_method};
use crate::java::{Position, decode};

#[test]
fn unicode_with_and_without_marks() {
    let text = "class Größe {} // 表示\n";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    for marked in [text.to_owned(), format!("\u{feff}{text}")] {
        for bytes in [marked.clone().into_bytes(), utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes)] {
            assert_eq!(decode(&bytes).unwrap(), text);
        }
    }
}

#[test]
fn legacy_code_pages() {
    let cases = [
        (WINDOWS_1252, "// Größe, café – “naïve”\nString s = \"é\\\"\";"),
        (WINDOWS_1252, "char c = 'é'; // Müller"),
        (WINDOWS_1252, "String s = \"é\\n\";"),
        (SHIFT_JIS, "// 接続を閉じる\nString s = \"ソート機能\";"),
        (SHIFT_JIS, "String s = \"表\";"),
        (GBK, "// 关闭连接\nString s = \"乗\";"),
        (GBK, "/* 读取文件 */"),
    ];
    for (encoding, text) in cases {
        assert_eq!(decode(&encoding.encode(text).0).unwrap(), text);
    }
}

#[test]
fn one_damaged_byte_does_not_spoil_utf8() {
    assert_eq!(decode(&["größer süß über ".as_bytes(), b"\xff"].concat()).unwrap(), "größer süß über \u{fffd}");
}

#[test]
fn line_ends() {
    assert_eq!(decode(b"a\r\nb\rc\n\r\n").unwrap(), "a\nb\nc\n\n");
}

#[test]
fn binary_data_is_refused_but_a_stray_nul_is_not() {
    assert!(decode(b"\xca\xfe\xba\xbe\0\0\0\x41\0\x0d\x0a\0\x02\0\x03\x07").unwrap_err().reason.contains("binary"));
    assert!(decode(format!("// \0 {}", "text ".repeat(20)).as_bytes()).is_ok());
}

#[test]
fn unicode_escapes_are_code_but_keep_their_place() {
    let code = "void test(String größe) { // \\u000a gr\\u00f6ße.\\uu0074rim();\n \\u0067röße.concat(\\u0022\\ud83d\\ude00\"); }\nvoid next() {}";
    assert_eq!(test_method(code).code, "größe.trim(); größe.concat(\"😀\")");
    let file = parse(code);
    assert_eq!(file.text(), code);
    assert_eq!(file.position(file.methods()[1].name_span.start), Position { line: 3, column: 6 });
}
