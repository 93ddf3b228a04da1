//! AIGER.

pub(super) fn write_binary(
    _: &crate::Formula,
    _: &mut dyn std::io::Write,
) -> Result<(), super::TranslateError> {
    Err(super::TranslateError::Unsupported("this target is not built yet".into()))
}

pub(super) fn write_ascii(
    _: &crate::Formula,
    _: &mut dyn std::io::Write,
) -> Result<(), super::TranslateError> {
    Err(super::TranslateError::Unsupported("this target is not built yet".into()))
}
