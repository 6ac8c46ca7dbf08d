//! `diagram`

use crate::common::*;

const GRAMMAR: &str = "Sum -> Sum \"+\" Sum | Item\nItem -> \"n\" | \"</svg><script>\"*";

/// The values of an attribute in the picture that the arguments ask for.
fn attribute_values(arguments: &[&str], name: &str) -> Vec<String> {
    let run = prestar(&[&["diagram", "-"], arguments].concat(), GRAMMAR);
    let document = roxmltree::Document::parse(&run.stdout).unwrap();
    assert!(document.descendants().all(|node| !node.has_tag_name("script")));
    document.descendants().filter_map(|node| node.attribute(name)).map(String::from).collect()
}

#[test]
fn it_draws_every_variable_or_one() {
    assert_eq!(attribute_values(&[], "data-variable"), ["Sum", "Sum", "Sum", "Item", "Item"]);
    assert_eq!(attribute_values(&["--variable=Item"], "data-variable"), ["Item"]);
    assert_eq!(prestar(&["diagram", "-", "--variable=Nothing"], GRAMMAR).code, 2);
}

#[test]
fn it_draws_the_tree_of_a_word_and_two_of_an_ambiguous_one() {
    assert_eq!(attribute_values(&["--word=n"], "data-variable"), ["Sum", "Item"]);
    assert_eq!(attribute_values(&["--word=n", "--variable=Item"], "data-variable"), ["Item"]);
    assert_eq!(attribute_values(&["--word=n+n+n"], "data-highlight").len(), 2);
}

#[test]
fn a_rejected_word_has_no_picture() {
    let run = prestar(&["diagram", "-", "--word=nn"], GRAMMAR);
    assert_eq!((run.code, &*run.stdout), (1, ""));
    assert!(run.stderr.contains("is not derivable"));
}
