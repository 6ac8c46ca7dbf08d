//! A diagnostic as a workflow command of GitHub Actions.

use crate::document::check::Finding;
use crate::document::places::Region;
use crate::syntax::Severity;
use crate::syntax::print::visible;

pub(crate) fn annotation(finding: &Finding) -> String {
    let level = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "notice",
    };
    // In a property, these would end it.
    let file = escaped(&finding.file).replace(':', "%3A").replace(',', "%2C");
    let Region { line, column, end_line, end_column } = finding.region;
    let (title, message) = (finding.code.name(), escaped(&finding.message));
    format!(
        "::{level} file={file},line={line},col={column},endLine={end_line},endColumn={end_column},title={title}::{message}"
    )
}

fn escaped(text: &str) -> String {
    visible(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}
