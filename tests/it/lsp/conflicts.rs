//! The conflicts of a Bison file, as they are published.

use serde_json::json;

use super::client::*;

#[test]
fn a_small_file_has_its_conflicts_at_once_and_a_large_one_in_a_second_message() {
    let mut client = Client::start(json!({"capabilities": modern()}));
    client.open_as("file:///small.y", "%%\ne: e '+' e | 'n' ;");
    assert_eq!(client.loud_codes(), ["parser-conflict"]);
    client.open_as("file:///large.y", &format!("%%\ne: e '+' e | {} ;", "'n' ".repeat(10_000)));
    assert_eq!(client.loud_codes(), [""; 0]);
    assert_eq!(client.loud_codes(), ["parser-conflict"]);
}
