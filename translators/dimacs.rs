//! DIMACS.

pub(super) fn write(
    _: &crate::Formula,
    _: &mut dyn std::io::Write,
) -> Result<(), super::TranslateError> {
    Err(super::TranslateError::Unsupported("this target is not built yet".into()))
}
