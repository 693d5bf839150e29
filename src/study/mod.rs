//! A study varies one scenario over return periods, options and uncertain values, and draws risk zones from the runs.
//!
//! Each run stands alone, and leaves one file. So they can be made anywhere and in any order, and merged at the end.

mod edits;
mod maps;
mod merge;
mod plan;
mod report;
mod result;
mod schema;

pub use merge::{Merged, Outcome};
pub use plan::{Plan, Run};
pub use report::Report;
pub use result::{Ticket, is_result_of};
pub use schema::Study;
