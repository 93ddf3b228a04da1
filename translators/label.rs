//! Users' names as text that no output format can mistake for its own syntax.

use std::fmt::Write;

/// `name` as one word of printable ASCII. Every other byte, and `%`, becomes `%` and two hex
/// digits, so distinct names keep distinct labels. The empty name is `%`.
pub(crate) fn label(name: &str) -> String {
    if name.is_empty() {
        return "%".into();
    }
    name.bytes().fold(String::new(), |mut label, byte| {
        if byte.is_ascii_graphic() && byte != b'%' {
            label.push(byte.into());
        } else {
            write!(label, "%{byte:02X}").expect("a string takes any text");
        }
        label
    })
}

#[test]
fn a_label_is_one_printable_word() {
    assert_eq!(label("x.1[3]"), "x.1[3]");
    assert_eq!(label("3rd try\n1 0 é%"), "3rd%20try%0A1%200%20%C3%A9%25");
    assert_eq!(label(""), "%");
}
