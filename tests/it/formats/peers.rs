//! Generated and mutated texts, against PyPI's `abnf` and `llguidance` in the Python that `PRESTAR_PYTHON` names.

use fastrand::Rng;
use serde_json::json;

use super::verdicts;
use crate::common::*;

/// Short texts of the grammar, and each with one character dropped, doubled or changed.
fn texts_near(path: &str, count: usize) -> Vec<String> {
    const ODD: [char; 12] = ['\0', '\t', '\n', ' ', '"', '\\', '0', 'A', 'e', '\x7F', 'é', '𝜀'];
    let run = prestar(
        &[
            "generate",
            path,
            "--text",
            "--random",
            "--seed=1",
            "--max-length=24",
            "--format=json",
            &format!("--limit={count}"),
        ],
        "",
    );
    let mut rng = Rng::with_seed(14);
    let mut texts = Vec::new();
    for generated in run.json_lines() {
        let mut signs = Vec::from_iter(text(&generated).chars());
        texts.push(String::from_iter(&signs));
        match (rng.usize(..=signs.len()), rng.usize(..3)) {
            (at, 0) if at < signs.len() => _ = signs.remove(at),
            (at, 1) if at < signs.len() => signs.insert(at, signs[at]),
            (at, _) => signs.insert(at, ODD[rng.usize(..ODD.len())]),
        }
        texts.push(String::from_iter(signs));
    }
    assert!(texts.len() >= 2, "{path}: {}", run.stderr);
    texts
}

struct Job {
    tool: &'static str,
    /// The file that we read.
    path: String,
    /// What the tool reads.
    grammar: String,
}

impl Job {
    fn as_it_is(tool: &'static str, path: String) -> Self {
        Self { tool, grammar: std::fs::read_to_string(&path).unwrap(), path }
    }

    fn exported(path: String) -> Self {
        Self {
            tool: "llguidance",
            grammar: prestar(&["convert", "--to=gbnf", &path], "").stdout,
            path,
        }
    }
}

fn agree(jobs: &[Job], count: usize) {
    let count = std::env::var("PRESTAR_TEXTS").map_or(count, |count| count.parse().unwrap());
    let texts = Vec::from_iter(jobs.iter().map(|job| texts_near(&job.path, count)));
    let start =
        |job: &Job| prestar(&["info", &job.path, "--format=json"], "").json()["start"].clone();
    let input = Vec::from_iter(
        jobs.iter()
            .zip(&texts)
            .map(|(job, texts)| json!([job.tool, job.grammar, start(job), texts])),
    );
    let python = std::env::var_os("PRESTAR_PYTHON")
        .expect("PRESTAR_PYTHON names a Python with the test tools");
    let mut command = assert_cmd::Command::new(python);
    let run = command.args(["-c", include_str!("peers.py")]).write_stdin(json!(input).to_string());
    let theirs: Vec<Vec<bool>> =
        serde_json::from_slice(&run.assert().success().get_output().stdout).unwrap();
    let mut differences = Vec::new();
    for ((job, texts), theirs) in jobs.iter().zip(&texts).zip(theirs) {
        let ours = verdicts(&job.path, None, texts);
        assert!(ours.iter().step_by(2).all(|&accepted| accepted), "{}", job.path);
        let differing = (0..texts.len()).filter(|&index| ours[index] != theirs[index]);
        differences.extend(
            differing.take(3).map(|index| (job.tool, &job.path, &texts[index], ours[index])),
        );
    }
    assert!(differences.is_empty(), "{differences:#?}");
}

#[test]
#[ignore = "needs abnf and llguidance"]
fn real_tools_take_the_texts_of_the_examples() {
    let example = |name| format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"));
    let jobs = [
        Job::as_it_is("abnf", example("notes.abnf")),
        Job::as_it_is("llguidance", example("answer.gbnf")),
        Job::exported(example("json.cfg")),
        Job::exported(example("anbn.cfg")),
    ];
    agree(&jobs, 40);
}

#[test]
#[ignore = "needs abnf, llguidance and PRESTAR_CORPUS"]
fn other_tools_take_the_texts_of_the_corpus() {
    let abnf = ["json", "toml-1.0.0", "rfc/rfc3986"];
    // Not arithmetic.gbnf: the greedy lexer of llguidance lets `ws` swallow the line end that must follow it.
    let gbnf = ["json", "json_arr", "chess", "japanese", "list", "english"];
    let abnf = abnf.map(|name| Job::as_it_is("abnf", corpus(&format!("abnf/{name}.abnf"))));
    let gbnf = gbnf
        .map(|name| Job::as_it_is("llguidance", corpus(&format!("gbnf/llama.cpp/{name}.gbnf"))));
    let jobs = abnf.into_iter().chain(gbnf).chain([Job::exported(corpus("abnf/json.abnf"))]);
    agree(&Vec::from_iter(jobs), 25);
}
