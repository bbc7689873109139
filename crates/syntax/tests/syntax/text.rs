//! Decoding, and lines and columns.

use expect_test::expect;
use tenon_syntax::{Encoding, ErrorCode, LineColumn, LineIndex, MAX_FILE_BYTES, Unit, decode, encode, parse};

#[test]
fn each_encoding_gives_the_same_text() {
    let text = "def 𝔸 = \"é\"";
    let marked = format!("\u{feff}{text}");
    let cases = [
        (text.as_bytes().to_vec(), Encoding::Utf8),
        (marked.as_bytes().to_vec(), Encoding::Utf8WithMark),
        (marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), Encoding::Utf16LittleEndian),
        (marked.encode_utf16().flat_map(u16::to_be_bytes).collect(), Encoding::Utf16BigEndian),
    ];
    for (bytes, encoding) in cases {
        assert_eq!(encode(text, encoding), bytes);
        let decoded = decode(bytes).unwrap();
        assert_eq!((decoded.text.as_str(), decoded.encoding), (text, encoding));
    }
    assert_eq!(parse(&marked).errors(), [], "an editor may leave the mark in its buffer");
}

#[test]
fn unreadable_bytes_name_the_cause_and_the_place() {
    let cases: [&[u8]; 5] =
        [b"a\r\n-- caf\xe9 ", b"\xff\xfea\0\0\xd8b\0", b"\xfe\xff\0a\0", b"d\0e\0", b"\xff\xfe\0\0"];
    let errors = cases.map(|bytes| decode(bytes).unwrap_err());
    assert!(errors.iter().all(|error| error.code == ErrorCode::Encoding));
    expect![[r#"
        "a\r\n-- caf" the byte 0xE9 at line 2, column 7 is not UTF-8; the file may be in a legacy code page such as Windows-1252, so save it as UTF-8
        "a" this UTF-16 file has half a character at line 1, column 2
        "a" this UTF-16 file has half a character at line 1, column 2
        "" this file looks like UTF-16 without a byte-order mark; save it as UTF-8
        "" this file is in UTF-32; save it as UTF-8
    "#]].assert_eq(&errors.map(|error| format!("{:?} {}\n", error.readable_prefix, error.message)).concat());
}

#[test]
fn a_file_has_a_largest_size() {
    assert!(decode(vec![b' '; MAX_FILE_BYTES]).is_ok());
    assert_eq!(decode(vec![b' '; MAX_FILE_BYTES + 1]).unwrap_err().code, ErrorCode::TooLarge);
    assert_eq!(parse(&" ".repeat(2 * MAX_FILE_BYTES)).errors()[0].code, ErrorCode::TooLarge);
}

#[test]
fn columns_in_each_unit() {
    let index = LineIndex::new("é\ra\r\né𝔸x\n");
    for (unit, column) in [(Unit::Utf8, 6), (Unit::Utf16, 3), (Unit::Character, 2)] {
        assert_eq!(index.position(12, unit), LineColumn { line: 2, column });
        assert_eq!(index.offset(LineColumn { line: 2, column }, unit), 12);
    }
    assert_eq!((index.line_count(), index.line_range(1), index.line_range(4)), (4, Some(3..4), None));
}

#[test]
fn impossible_positions_move_back() {
    let index = LineIndex::new("a𝔸\r\nb");
    let offset = |line, column| index.offset(LineColumn { line, column }, Unit::Utf16);
    assert_eq!([offset(0, 2), offset(0, u32::MAX), offset(9, 0)], [1, 5, 8]);
    let positions = [3, 6, 99].map(|offset| index.position(offset, Unit::Utf16)).map(|at| (at.line, at.column));
    assert_eq!(positions, [(0, 1), (0, 3), (1, 1)]);
}
