//! The state of an SMT-LIB script: scopes, options and responses.

mod query;
mod response;
mod session;
mod stack;

pub use response::Response;
pub use session::Script;
