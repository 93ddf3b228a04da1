//! epr
