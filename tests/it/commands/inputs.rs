//! Many files for `parse`, and words for tests from `generate --cover`.

use serde_json::json;

use crate::common::*;

#[test]
fn each_input_has_a_line_in_order_and_the_worst_decides() {
    let folder = Folder::new();
    folder.write("good", "ab\n");
    folder.write("bad", "a\nbb\n");
    let run = |files: &[&str], format: &str| {
        let inputs = files.iter().flat_map(|&file| ["--input", file]);
        let arguments =
            Vec::from_iter(["parse", "-", "--format", format].into_iter().chain(inputs));
        prestar_in(folder.path(), &arguments, "S -> aSb | ε")
    };
    assert_eq!([run(&["good", "good"], "text").code, run(&["bad", "good"], "text").code], [0, 1]);
    let all = run(&["bad", "gone", "good"], "text");
    let starts = Vec::from_iter(all.stdout.lines().map(|line| line.split(' ').next().unwrap()));
    assert_eq!((all.code, starts), (2, vec!["bad:2:2:", "gone:", "good:"]));
    let answers = run(&["bad", "gone", "good"], "json").json_lines();
    assert_eq!([&answers[0]["file"], &answers[0]["line"]], [&json!("bad"), &json!(2)]);
    assert!(answers[1]["accepted"].is_null() && answers[1]["error"].is_string());
    assert_eq!(answers[2], json!({"file": "good", "accepted": true}));
    assert_eq!(run(&["good"], "json").json(), json!({"accepted": true}));
}

#[test]
fn a_cover_has_each_alternative_and_one_member_of_a_class() {
    let grammar = "%scan tokens\n%token N /[0-9]+/\nS -> (\"+\" | \"-\") N T?\nT -> [a-z] | U\nU -> U \"!\"\n";
    let cover = |more: &[&str]| {
        prestar(&[&["generate", "-", "--cover", "--format=json"], more].concat(), grammar)
    };
    assert_eq!(cover(&[]).json_lines(), [json!(["+", "N"]), json!(["-", "N", "a"])]);
    assert_eq!(cover(&["--start", "T"]).json_lines(), [json!(["a"])]);
    let spelt = cover(&["--text"]).json_lines();
    assert_eq!(accepts(grammar, &Vec::from_iter(spelt.iter().map(text))), [true, true]);
    assert_eq!(cover(&["--random"]).code, 2);
}
